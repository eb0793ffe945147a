import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';
import { openTerminal } from './support.js';
import { Keys } from './terminal.js';

const { UP, LEFT, HOME, END, BACKSPACE, CTRL_C, CTRL_D, CTRL_R, CTRL_W } = Keys;
// biome-ignore lint/suspicious/noControlCharactersInRegex: it finds escape sequences.
const COLOUR = /\x1b\[[\d;]*m/;

test('edits a statement of several lines, and goes on after an error', async () => {
  const terminal = openTerminal();
  await terminal.ready();
  terminal.type(`SELECT 1 AS wrong\r, 'a;\rb' AS s;${UP}${UP}${END}${CTRL_W}n\r`);
  await terminal.shows("millrace> SELECT 1 AS n\n     ...> , 'a;\n     ...> b' AS s;\n n │ s\n");
  await terminal.shows(' 1 │ a;\\nb\n1 row\n');

  terminal.type(`ELECT '日本👩‍👩‍👧' AS s;${LEFT.repeat(7)}${BACKSPACE}${HOME}S\r`);
  await terminal.shows(' s\n ────\n 日本\n1 row');

  const failed = await terminal.enter('SELECT nothing; SELECT 2;');
  expect(failed).toContain("Error [VALIDATION]: There is no column 'nothing'");
  expect(failed).toContain('Skipped 1 later statement.');
  terminal.type(`SELECT 3${CTRL_C}`);
  await terminal.shows(/millrace> SELECT 3\^C\nmillrace>$/);
  expect(await terminal.enter('help')).toContain('SHOW JOBS');
  terminal.type('quit;\r');
  expect(await terminal.exitCode).toBe(0);
  expect(terminal.emulator.modes.bracketedPasteMode).toBe(false);
});

test('takes a paste as text, however long and wide', async () => {
  const terminal = openTerminal({ columns: 40, rows: 10 });
  await terminal.ready();
  const terms = Array.from({ length: 30 }, (_, i) => `\t+ ${i + 1}`);
  terminal.paste(`SELECT 1;\nSELECT CHAR_LENGTH('${'x'.repeat(100)}\x1b]0;title\x07')\n${terms.join('\n')} AS total;`);
  await terminal.shows('+ 30 AS total;');
  expect(terminal.text).not.toContain('1 row');
  terminal.type('\r');
  // 110 characters, and the sum of 1 to 30.
  await terminal.shows(' total\n ─────\n   575\n');
  expect(terminal.text.match(/\+ \d+/g)).toEqual(terms.map((term) => term.trim()));
  expect(terminal.raw).not.toContain('\x1b]');
});

test('keeps a history that has no secrets', async () => {
  const directory = temporaryDirectory();
  const first = openTerminal({ directory });
  await first.enter("SELECT 'needle'\nAS found;");
  await first.enter("CREATE TABLE t (a INT) WITH ('password' = 'hunter2', 'url' = 'db://me:swordfish@127.0.0.1/x');");
  await first.enter("CREAT TABLE 'password' = 'mistyped';");
  first.type(CTRL_D);
  expect(await first.exitCode).toBe(0);
  const path = join(directory, '.local/state/millrace/history');
  expect(readFileSync(path, 'utf8')).not.toMatch(/hunter2|swordfish|mistyped/);
  expect(statSync(path).mode & 0o777).toBe(0o600);

  const second = openTerminal({ directory });
  await second.ready();
  second.type(UP + UP);
  await second.shows("millrace> CREATE TABLE t (a INT) WITH ('password' = '******'");
  second.type(`${CTRL_R}need\r`);
  await second.shows(' found\n ──────\n needle\n');
});

test('completes keywords, tables, columns, options and settings', async () => {
  const init = "CREATE TABLE orders (amount INT, `my note` STRING, area STRING) WITH ('connector' = 'datagen');";
  const terminal = openTerminal({ directory: temporaryDirectory({ 'init.sql': init }), args: ['-i', 'init.sql'] });
  for (const [typed, shown] of [
    ['sel\t * FROM or\t WHERE my\t', 'select * FROM orders WHERE `my note`'],
    [`SELECT o.am FROM orders AS o${LEFT.repeat(17)}\t`, 'SELECT o.amount FROM orders AS o'],
    ['SELECT * FROM default_d\t.\t', 'SELECT * FROM default_database.orders'],
    ['SELECT CHAR_L\t', 'SELECT CHAR_LENGTH'],
    ['SELECT * FROM orders o WHERE o.a\t', 'SELECT * FROM orders o WHERE o.a\namount  area'],
    ['SELECT * FROM orders o WHERE o.a\t\t\t', 'SELECT * FROM orders o WHERE o.area\namount  area'],
    [
      "CREATE TABLE t WITH (\t = 'files\t, 'form\t = 'cs\t, 'csv.field-d\t",
      "CREATE TABLE t WITH ('connector' = 'filesystem', 'format' = 'csv', 'csv.field-delimiter'",
    ],
    ["SET 'sql-client.execution.r\t = 'c\t", "SET 'sql-client.execution.result-mode' = 'changelog'"],
  ]) {
    await terminal.ready();
    terminal.type(typed);
    await expect.poll(() => terminal.text.split('millrace> ').at(-1), { timeout: 30_000 }).toBe(shown);
    terminal.type(CTRL_C);
  }
});

test('highlights, unless NO_COLOR is set', async () => {
  const [coloured, plain] = [openTerminal(), openTerminal({ env: { NO_COLOR: '1' } })];
  for (const terminal of [coloured, plain]) await terminal.enter("SELECT 'text', nothing;");
  const line = coloured.emulator.buffer.active.getLine(0);
  const colours = ['SELECT', 'text', 'nothing'].map((word) =>
    line.getCell(line.translateToString().indexOf(word)).getFgColor(),
  );
  expect(new Set(colours).size).toBe(3);
  expect(plain.raw).not.toMatch(COLOUR);
});

test('works on a terminal that cannot move its cursor', async () => {
  const terminal = openTerminal({ env: { TERM: 'dumb' } });
  expect(await terminal.enter('SELECT 6 * 7\nAS answer;')).toContain('| +I |          42 |');
  terminal.type(CTRL_D);
  expect(await terminal.exitCode).toBe(0);
  expect(terminal.raw).not.toContain('\x1b');
});

test('does not open after an init script that fails', async () => {
  const terminal = openTerminal({
    directory: temporaryDirectory({ 'init.sql': '\nUSE nowhere;' }),
    args: ['-i', 'init.sql'],
  });
  expect(await terminal.exitCode).toBe(1);
  expect(terminal.text).toMatch(/NOT_FOUND[\s\S]*init\.sql/);
  expect(terminal.text).not.toContain('millrace>');
});
