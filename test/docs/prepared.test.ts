// The manual's examples that need something first: a file, a table, a running job or a socket. Those that need a
// server are in that server's suite, in test/e2e.
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { splitScript } from '@millrace/sql';
import { $, TableEnvironment } from '@millrace/table';
import { expect, it, onTestFinished } from 'vitest';
import { checkpointsIn, Ledger, TOTALS } from '../e2e/recovery/ledger.js';
import { REPOSITORY_ROOT } from '../paths.js';
import { millrace, runInClient } from '../support/client.js';
import { temporaryDirectory } from '../support/directories.js';
import { rowsOf } from '../support/statements.js';
import { exampleOf, read } from './manual.js';

const statementsOf = (script) => splitScript(script).map(({ start, end }) => script.slice(start, end));

async function runAll(env, script) {
  const results = [];
  for (const statement of statementsOf(script)) results.push(await rowsOf(env.executeSql(statement)));
  return results;
}

it('reads the lines of a socket', async () => {
  const server = createServer((socket) => socket.end('ada,3\nben,5\n')).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const table = exampleOf('connectors/socket/README.md', 'sql', {
    localhost: '127.0.0.1',
    9999: String(server.address().port),
  });
  expect(await runInClient(`${table} SELECT * FROM scores`)).toEqual(['+I[ada, 3]', '+I[ben, 5]']);
});

it('infers the table that is shown, and reads it', async () => {
  const cwd = temporaryDirectory({ 'sales.csv': 'Ort;Preis;Tag\nKöln;12,50;31.01.2025\nUlm;3,25;28.02.2025\n' });
  const table = exampleOf('docs/files.md', 'sql', { '/data': cwd });
  expect((await millrace(['infer', 'sales.csv'], { cwd })).replace(/^--.*\n/gm, '')).toBe(table);
  expect(await runInClient(`${table} SELECT * FROM sales`)).toEqual([
    '+I[Köln, 12.50, 2025-01-31]',
    '+I[Ulm, 3.25, 2025-02-28]',
  ]);
});

it('analyzes a table, and some partitions', async () => {
  const env = TableEnvironment.create();
  const path = temporaryDirectory({
    'country=NL/day=1/a.csv': 'home,ada\nhome,ben\n',
    'country=BE/day=1/a.csv': 'cart,cy\n',
  });
  await runAll(
    env,
    `CREATE TABLE orders (id INT) WITH ('connector' = 'datagen', 'number-of-rows' = '7');
    CREATE TABLE visits (page STRING, visitor STRING, country STRING, \`day\` INT) PARTITIONED BY (country, \`day\`)
      WITH ('connector' = 'filesystem', 'path' = '${path}', 'format' = 'csv');
    ALTER TABLE visits ADD PARTITION (country = 'NL', \`day\` = 1) PARTITION (country = 'BE', \`day\` = 1);
    ${exampleOf('docs/optimizer.md', 'sql')}`,
  );
  const catalog = await env.getCatalog('default_catalog');
  const [orders, visits] = ['orders', 'visits'].map((name) => ({ database: 'default_database', name }));
  expect(await catalog.getTableStatistics(orders)).toEqual({ rowCount: 7 });
  expect(await catalog.getPartitionColumnStatistics(visits, { country: 'NL', day: '1' })).toMatchObject({
    page: { distinctCount: 1 },
    visitor: { distinctCount: 2 },
  });
  expect(await catalog.getPartitionColumnStatistics(visits, { country: 'BE', day: '1' })).toEqual({});
});

it('stops a job with a savepoint, and goes on from there', async () => {
  const ledger = new Ledger();
  const env = ledger.environment({ ...checkpointsIn(temporaryDirectory()), 'pipeline.name': 'totals' });
  await ledger.run(env, ...TOTALS);
  await ledger.feed(['a', 1]);
  const script = exampleOf('docs/recovery.md', 'sql', {
    '/var/lib/shop': temporaryDirectory(),
    'id or name': 'totals',
  });
  const [stopping, later] = script.split(/-- Later.*/);
  const [, jobs, [savepoint]] = await runAll(env, stopping);
  expect(jobs).toEqual([expect.stringContaining('totals, RUNNING')]);

  const resuming = later.replace(/savepoint-[\w-]+/, /savepoint-[\w-]+/.exec(savepoint)[0]);
  await ledger.run(checkpointsIn(temporaryDirectory()), resuming, ...TOTALS);
  await ledger.feed(['a', 10]);
  expect(ledger.committed()).toEqual(['+I[a, 1]', '-U[a, 1]', '+U[a, 11]']);
});

it('joins a temporal table function', async () => {
  const env = TableEnvironment.create();
  const directory = temporaryDirectory({
    orders: '2,EUR,2025-01-01 10:00:00\n2,EUR,2025-01-01 12:00:00\n',
    history: '110,EUR,2025-01-01 09:00:00\n120,EUR,2025-01-01 11:00:00\n1,JPY,2025-01-01 11:30:00\n',
  });
  for (const [name, column] of Object.entries({ orders: 'amount', history: 'rate' })) {
    await env.executeSql(`
      CREATE TABLE ${name} (${column} INT, currency STRING, rowtime TIMESTAMP(3), WATERMARK FOR rowtime AS rowtime)
      WITH ('connector' = 'filesystem', 'path' = '${join(directory, name)}', 'format' = 'csv')`);
  }
  const rates = env.from('history').createTemporalTableFunction($('rowtime'), $('currency'));
  await env.createTemporarySystemFunction('rates', rates);
  expect(await runAll(env, exampleOf('docs/user-functions.md', 'sql'))).toEqual([['+I[220]', '+I[240]']]);
});

it("finds core's smallest connector by its manifest", async () => {
  const manifest = JSON.parse(exampleOf('packages/core/README.md', 'json'));
  const cwd = temporaryDirectory({
    'package.json': JSON.stringify({ dependencies: { countdown: '1.0.0' } }),
    'node_modules/countdown/package.json': JSON.stringify({
      name: 'countdown',
      type: 'module',
      exports: './index.js',
      ...manifest,
    }),
    'node_modules/countdown/index.js': exampleOf('packages/core/README.md', 'js'),
  });
  symlinkSync(join(REPOSITORY_ROOT, 'test/node_modules'), join(cwd, 'node_modules/countdown/node_modules'));
  const [table] = /CREATE TABLE t [^`]*/.exec(read('packages/core/README.md'));
  expect(await runInClient(`${table}; SELECT * FROM t`, { cwd })).toEqual(['+I[3]', '+I[2]', '+I[1]']);
});
