import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';
import { openTerminal, wordsTable } from './support.js';
import { Keys } from './terminal.js';

const MODE = 'sql-client.execution.result-mode';
const COUNT = 'SELECT word, COUNT(*) AS n FROM words GROUP BY word;\r';
const NUMBERS = `CREATE TABLE numbers (n INT)
  WITH ('connector' = 'datagen', 'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '100');`;

async function openWith(init, args = [], options = {}) {
  const directory = temporaryDirectory({ 'init.sql': init });
  const terminal = openTerminal({ directory, args: ['-i', 'init.sql', ...args], ...options });
  await terminal.ready();
  return terminal;
}

test('table mode shows the current result, and Ctrl-C cancels only the query', async () => {
  const words = await wordsTable();
  const terminal = await openWith(words.ddl);
  terminal.type(COUNT);
  await words.send('a\nb\n');
  await terminal.shows(/› a {4}│ 1\n {2}b {4}│ 1\n+Running · .* · 2 rows/);
  await words.send('a\n');
  await terminal.shows(/› a {4}│ 2\n {2}b {4}│ 1\n+Running/);
  terminal.type(Keys.CTRL_C);
  await terminal.shows(' a    │ 2\n b    │ 1\n2 rows\nThe query was cancelled.');
  expect(terminal.isFullScreen).toBe(false);
  expect(await terminal.enter('SHOW JOBS;')).toContain('CANCELED');
});

test('changelog mode shows every change', async () => {
  const words = await wordsTable();
  const terminal = await openWith(words.ddl, ['-D', `${MODE}=changelog`]);
  terminal.type(COUNT);
  await words.send('a\na\n');
  await terminal.shows('  +I │ a    │ 1\n  -U │ a    │ 1\n› +U │ a    │ 2\n');
  terminal.type('q');
  await terminal.shows('3 rows\nThe query was cancelled.');
});

test("tableau mode prints Flink's layout as the rows come", async () => {
  const words = await wordsTable();
  const terminal = await openWith(`${words.ddl} SET 'table.display.max-column-width' = '8';`);
  await terminal.enter(`SET '${MODE}' = 'tableau';`);
  terminal.type('SELECT * FROM words;\r');
  await words.send('日本\nab\n');
  await terminal.shows(/\| \+I \| {5}日本 \|\n\| \+I \| {7}ab \|\nRunning · .* · 2 rows read/);
  terminal.type(Keys.CTRL_C);
  await terminal.shows('ab |\n+----+----------+\n2 rows in set\nThe query was cancelled.\n\nmillrace>');
});

test('pages through a result that is too long and too wide', async () => {
  const terminal = await openWith(NUMBERS, [], { columns: 60, rows: 14 });
  terminal.type("SELECT n, REPEAT('x', 40) AS xs, REPEAT('y', 30) AS ys FROM numbers;\r");
  await terminal.shows('Finished · 1 to 10 of 100 rows · 1 more column');
  expect(terminal.text).toContain(` 1 │ ${'x'.repeat(29)}…`);
  terminal.type(Keys.PAGE_DOWN);
  await terminal.shows(/› +11 │[\s\S]*11 to 20 of 100/);
  terminal.type(`${Keys.END}\r`);
  await terminal.shows(`n\n  100\nxs\n  ${'x'.repeat(40)}\n`);
  terminal.type(`q${Keys.RIGHT}${Keys.RIGHT}`);
  await terminal.shows(`› ${'y'.repeat(30)}`);
  terminal.resize(60, 24);
  await terminal.shows('81 to 100 of 100 rows');
  terminal.type('q');
  await terminal.ready();
  expect(terminal.text).not.toContain('cancelled');
});

test('keeps only the newest rows past the limit', async () => {
  const terminal = await openWith(NUMBERS, ['-D', 'sql-client.execution.max-table-result.rows=3']);
  for (const query of ['SELECT n FROM numbers;', 'SELECT MAX(n) FROM numbers GROUP BY n;']) {
    expect(await terminal.enter(query)).toMatch(/─\n +98\n +99\n +100\n3 rows · 97 older not kept/);
  }
});

test('lets no data drive the terminal, in any mode', async () => {
  const directory = temporaryDirectory({ 'in.csv': '\x1b]0;owned\x07\u009b2J\n' });
  const terminal = openTerminal({ directory });
  await terminal.enter(
    "CREATE TABLE t (s STRING) WITH ('connector' = 'filesystem', 'path' = 'in.csv', 'format' = 'csv');",
  );
  for (const mode of ['table', 'changelog', 'tableau']) {
    expect(await terminal.enter(`SET '${MODE}' = '${mode}'; TABLE t;`)).toContain('\\u001b]0;owned\\u0007\\u009b2J');
  }
  expect(await terminal.enter('SELECT CAST(s AS INT) FROM t;')).toContain('Error [');
  await terminal.enter("CREATE TABLE p (s STRING) WITH ('connector' = 'print'); SET 'table.dml-sync' = 'true';");
  expect(await terminal.enter('INSERT INTO p TABLE t;')).toContain('owned');
  for (const sequence of ['\x1b]', '\x07', '\u009b']) expect(terminal.raw).not.toContain(sequence);
});

test('sends results alone to a redirected stdout', async () => {
  const directory = temporaryDirectory();
  const terminal = openTerminal({ directory, args: ['-o', 'csv'], redirect: '> out.csv' });
  await terminal.enter('SET a = b; SELECT 1 AS n;');
  terminal.type('EXIT\r');
  expect(await terminal.exitCode).toBe(0);
  expect(readFileSync(join(directory, 'out.csv'), 'utf8')).toBe('n\n1\n');
});
