// Runs the unmarked `sql` blocks of the manual through the command. The blocks of a page share one session.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { REPOSITORY_ROOT } from '../paths.js';
import { millrace } from '../support/client.js';
import { temporaryDirectory } from '../support/directories.js';
import { blocksOf, PAGES, refuseShownAddresses } from './manual.js';

/** What a page's examples read and write without defining it. */
const STAND_INS = {
  bids: "(auction BIGINT) WITH ('connector' = 'datagen', 'number-of-rows' = '1')",
  orders:
    "(id INT, shop INT, amount INT, currency STRING, proc_time AS PROCTIME()) WITH ('connector' = 'datagen', 'number-of-rows' = '1')",
  shops: "(shop INT, town STRING) WITH ('connector' = 'datagen', 'number-of-rows' = '1')",
  enriched: "(id INT, town STRING) WITH ('connector' = 'blackhole')",
};

const pages = PAGES.map((page) => [
  page,
  blocksOf(page).filter(({ language, mark }) => language === 'sql' && mark === ''),
]).filter(([, blocks]) => blocks.length > 0);

function workingDirectory() {
  const directory = temporaryDirectory();
  cpSync(join(REPOSITORY_ROOT, 'examples/data'), join(directory, 'examples/data'), { recursive: true });
  cpSync(join(REPOSITORY_ROOT, 'examples/functions'), directory, { recursive: true });
  return directory;
}

function run(args, script) {
  const standIns = Object.entries(STAND_INS)
    .filter(([name]) => !new RegExp(`CREATE \\w+ ${name}\\b`).test(script))
    .map(([name, definition]) => `CREATE TABLE ${name} ${definition};\n`);
  return millrace([...args, `--execute=${standIns.join('')}${script}`], { cwd: workingDirectory() });
}

/** Creating a table does not check its options, and using it does. */
function usesOfTables(script) {
  const definitions = script.matchAll(/CREATE TABLE (\w+)[^;]*'connector' = '([\w.-]+)'/g);
  return [...definitions].map(([, name, connector]) =>
    /print|blackhole/.test(connector) ? `INSERT INTO ${name} VALUES (NULL, NULL);` : `SELECT * FROM ${name};`,
  );
}

it.each(pages)('%s', async (_, blocks) => {
  const script = blocks.map(({ code }) => code).join('');
  refuseShownAddresses(script);
  await run(['check'], [script, ...usesOfTables(script)].join('\n'));
  // The check has run what only defines things.
  if (!/^(SELECT|INSERT|EXECUTE|EXPLAIN)/m.test(script)) return;
  expect(await run(['--output', 'rows'], script)).toBe(blocks.map(({ output = '' }) => output).join(''));
});
