import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';
import { openTerminal, wordsTable } from './support.js';
import { Keys } from './terminal.js';

const SINKS = `
  CREATE TABLE shown (word STRING) WITH ('connector' = 'print');
  CREATE TABLE saved (word STRING) WITH ('connector' = 'filesystem', 'path' = 'out', 'format' = 'csv');`;
const INSERT_BOTH = `EXECUTE STATEMENT SET BEGIN
  INSERT INTO saved TABLE words;
  INSERT INTO shown TABLE words;
END;`;

async function open(args = []) {
  const words = await wordsTable();
  const directory = temporaryDirectory({ 'init.sql': words.ddl + SINKS });
  const saved = () =>
    readdirSync(join(directory, 'out'))
      .filter((name) => !name.startsWith('.'))
      .map((name) => readFileSync(join(directory, 'out', name), 'utf8'))
      .join('');
  return { words, saved, terminal: openTerminal({ directory, args: ['-i', 'init.sql', ...args] }) };
}

test.each([
  ['QUIT', (terminal) => terminal.type(`${Keys.CTRL_C}QUIT\r`), 0],
  ['SIGTERM', (terminal) => terminal.kill('SIGTERM'), 143],
  ['a closed window', (terminal) => terminal.hangUp(), 129],
])('an INSERT runs in the background, prints above the editor, and commits at %s', async (_, end, exitCode) => {
  const { words, saved, terminal } = await open();
  expect(await terminal.enter(INSERT_BOTH)).toMatch(/Job \w{32} runs in the background/);
  terminal.type('SELECT half');
  await terminal.shows('millrace> SELECT half');
  await words.send('one\n');
  await terminal.shows(/background.\n\n\+I\[one\]\nmillrace> SELECT half$/);
  end(terminal);
  expect(await terminal.exitCode).toBe(exitCode);
  expect(saved()).toBe('one\n');
});

test('reports a job that fails in the background, and one that is stopped', async () => {
  const { words, terminal } = await open();
  await terminal.enter('INSERT INTO shown SELECT CAST(CAST(word AS INT) AS STRING) FROM words;');
  await words.send('seven\n');
  await terminal.shows(/Job \w+ failed.\nError \[EVALUATION\]: .*seven/);
  const [, id] = /Job (\w+) runs/.exec(await terminal.enter('INSERT INTO shown TABLE words;'));
  terminal.type(`STOP JOB '${id}';\r`);
  await terminal.shows(new RegExp(`Job ${id} (has ended|was cancelled)`));
});

test('waits for an INSERT that has an end if more follows, and for any under table.dml-sync', async () => {
  const { words, saved, terminal } = await open();
  expect(await terminal.enter("INSERT INTO saved VALUES ('first'); TABLE saved;")).toContain(' first\n1 row');
  terminal.type("SET 'table.dml-sync' = 'true'; INSERT INTO saved TABLE words;\r");
  await words.send('second\n');
  await terminal.shows(/Running · .* · 1 row read/);
  terminal.type(Keys.CTRL_C);
  await terminal.ready();
  expect(saved().split('\n').sort()).toEqual(['', 'first', 'second']);
});

test('a script shows its progress on a terminal, and leaves no trace of it', async () => {
  const { words, terminal } = await open(['-e', 'INSERT INTO shown TABLE words']);
  await words.send('a\nb\n');
  await terminal.shows(/^\+I\[a\]\n\+I\[b\]\nRunning · \d+ s · 2 rows read · \d+\/s$/);
  await words.send('c\n');
  await terminal.shows(/^\+I\[a\]\n\+I\[b\]\n\+I\[c\]\nRunning · \d+ s · 3 rows read/);
  terminal.type(Keys.CTRL_C);
  expect(await terminal.exitCode).toBe(0);
  expect(terminal.text).toBe('+I[a]\n+I[b]\n+I[c]');
});
