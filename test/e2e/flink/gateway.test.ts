import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import {
  $,
  call,
  DataTypes,
  lit,
  Over,
  ScalarFunction,
  Schema,
  TableDescriptor,
  TableEnvironment,
  Tumble,
} from '@millrace/table';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { applyChanges } from '../../conformance/answers.js';
import { CASES, findCaseFiles, readCaseFile } from '../../conformance/case-file.js';
import { checkOnFlink } from '../../conformance/on-flink.js';
import { CLIENT, REPOSITORY_ROOT, TEST_ROOT } from '../../paths.js';
import { describeWith, JAVA, programs } from '../../services/availability.js';
import { FlinkProcess } from '../../services/flink/process.js';
import { freePort } from '../../services/free-port.js';
import { temporaryDirectory } from '../../support/directories.js';
import { rowsOf } from '../../support/statements.js';
import { manual } from './manual.js';
import { proxyTo, secureProxyTo } from './proxy.js';
import {
  committedLines,
  committedNumbers,
  copies,
  jobsCalled,
  numbers,
  onFlink,
  PATIENTLY,
  untilStatus,
  upTo,
} from './support.js';

/** `check.js --flink` runs them all. */
const EVERY_NTH_CASE = 90;
const ENDLESS = "CREATE TABLE dice (pips INT) WITH ('connector' = 'datagen', 'rows-per-second' = '50')";

vi.setConfig({ testTimeout: 600_000, hookTimeout: 900_000 });

describeWith([JAVA, programs('OpenSSL', 'openssl')], 'jobs on Flink', () => {
  let flink: FlinkProcess;
  beforeAll(async () => {
    flink = await FlinkProcess.start('all');
    process.chdir(TEST_ROOT);
  });
  afterAll(() => flink?.stop());

  it('a sample of the conformance cases gives the recorded answers', async () => {
    const results = [];
    let seen = 0;
    const isSampled = ({ kind }) => ++seen % (kind === 'expression' ? 3 * EVERY_NTH_CASE : EVERY_NTH_CASE / 2) === 0;
    for (const file of findCaseFiles(CASES).map(readCaseFile))
      for await (const [{ name }, problem] of checkOnFlink(flink.url, file, isSampled))
        results.push(problem && `${name}: ${problem}`);
    expect(results.length).toBeGreaterThan(20);
    expect(results.filter(Boolean)).toEqual([]);
  });

  it('values come back exactly, as the same types', async () => {
    const query = `SELECT 9223372036854775807 AS big, CAST('12345678901234567890.12345' AS DECIMAL(30, 7)) AS wide, CAST('NaN' AS DOUBLE) AS nan, x'00ff' AS raw_bytes,
      TIMESTAMP '2024-02-29 01:02:03.123456789' AS moment, TO_TIMESTAMP_LTZ(1, 3) AS instant, 'a"1": \\ 😀' AS text,
      MAP['2', ARRAY[1, CAST(NULL AS INT)]] AS nested`;
    for (const sql of [query, `${query}, MAP[7, DATE '2024-01-01'] AS by_number`]) {
      const zone = { 'table.local-time-zone': 'Asia/Shanghai' };
      const [[there], [here]] = await Promise.all(
        [onFlink(flink.url, zone), TableEnvironment.create(zone)].map(async (env) => {
          const rows = [];
          for await (const row of env.executeSql(sql).collect()) rows.push(row.toObject());
          return rows;
        }),
      );
      expect(there.big).toBe(9223372036854775807n);
      expect(there).toEqual(here);
    }
  });

  it('a Table API program gives the same results as here', async () => {
    const schema = Schema.newBuilder()
      .column('product', DataTypes.STRING())
      .column('user', DataTypes.INT())
      .column('price', DataTypes.DECIMAL(6, 2))
      .column('at', DataTypes.TIMESTAMP(3))
      .watermark('at', "`at` - INTERVAL '5' MINUTE")
      .build();
    const path = join(REPOSITORY_ROOT, 'examples/data/orders.csv');
    async function program(env) {
      const orders = env.from(
        TableDescriptor.forConnector('filesystem').schema(schema).option('path', path).format('csv').build(),
      );
      await env.createTemporaryView(
        'kinds',
        env.fromValues({ name: 'coffee', kind: 'drink' }, { name: 'tea', kind: 'drink' }),
      );
      const tables = [
        orders
          .leftOuterJoin(env.from('kinds'), $('product').isEqual($('name')))
          .groupBy($('kind'))
          .select($('kind'), $('user').sum().as('n')),
        orders
          .window(Tumble.over(lit(1).hours()).on($('at')).as('w'))
          .groupBy($('w'))
          .select($('w').start(), $('price').max()),
        orders
          .window(Over.partitionBy($('product')).orderBy($('at')).as('w'))
          .select($('product').upperCase(), $('user').sum().over($('w'))),
      ];
      const results = [];
      for (const table of tables) results.push(applyChanges(await rowsOf(table.execute())));
      return results;
    }
    const here = await program(TableEnvironment.create({ 'table.local-time-zone': 'UTC' }));
    expect(here.every((rows) => rows.length > 1)).toBe(true);
    expect(await program(onFlink(flink.url))).toEqual(here);
  });

  it('sends a statement set with its views, and puts lenient SQL right', async () => {
    const directory = temporaryDirectory();
    const env = onFlink(flink.url, { 'table.exec.batch-size': 7, 'pipeline.operator-chaining.enabled': false });
    for (const statement of ['CREATE DATABASE shop', 'USE shop', numbers(2), copies(directory, 'user STRING, n INT')])
      await env.executeSql(statement);
    await env.executeSql("CREATE VIEW named AS SELECT 'b' AS user, n FROM numbers WHERE n != 1");
    await env
      .createStatementSet()
      .addInsertSql("INSERT INTO copies VALUES ('a', NULL)")
      .addInsertSql('INSERT INTO copies SELECT * FROM named')
      .execute()
      .await();
    expect(committedLines(directory).sort()).toEqual(['a,', 'b,2']);
  });

  it('reads many pages, though replies are lost', async () => {
    let pages = 0;
    const url = await proxyTo(flink.url, ({ url }) =>
      url.includes('/result/') && ++pages % 4 === 0 ? 'lose reply' : undefined,
    );
    const env = onFlink(url);
    await env.executeSql(numbers(12_000));
    expect(await rowsOf(env.executeSql('SELECT n FROM numbers'))).toEqual(upTo(12_000).map((n) => `+I[${n}]`));
    expect(pages).toBeGreaterThan(4);
  });

  it.each(['lose reply', 'lose request'])('an INSERT is sent once: %s', async (fault) => {
    const directory = temporaryDirectory();
    let statements = 0;
    const url = await proxyTo(flink.url, ({ url }) =>
      url.endsWith('/statements') && ++statements === 1 ? fault : undefined,
    );
    const env = onFlink(url, {
      'pipeline.name': fault,
      ...(fault === 'lose request' && { 'flink.gateway.timeout': '10 s' }),
    });
    for (const statement of [numbers(3), copies(directory)]) await env.executeSql(statement);
    const inserting = env.executeSql('INSERT INTO copies SELECT n FROM numbers').await();
    await (fault === 'lose reply'
      ? inserting
      : expect(inserting).rejects.toThrow('may have been submitted, and was not sent again'));
    expect(await jobsCalled(flink.url, fault)).toHaveLength(fault === 'lose reply' ? 1 : 0);
    expect(committedNumbers(directory)).toEqual(fault === 'lose reply' ? [1, 2, 3] : []);
  });

  it('stops with a savepoint, and resumes from it', async () => {
    const [directory, savepoints] = [temporaryDirectory(), temporaryDirectory()];
    const env = onFlink(flink.url, {
      'pipeline.name': 'copy',
      'execution.checkpointing.interval': '200 ms',
      'execution.checkpointing.savepoint-dir': savepoints,
    });
    for (const statement of [numbers(3000, 20), copies(directory)]) await env.executeSql(statement);
    const first = await env.executeSql('INSERT INTO copies SELECT n FROM numbers');
    await vi.waitFor(() => expect(committedNumbers(directory)).not.toEqual([]), PATIENTLY);
    const [stopped] = await rowsOf(env.executeSql("STOP JOB 'copy' WITH SAVEPOINT"));
    await first.await();
    expect(committedNumbers(directory).length).toBeLessThan(3000);
    await env.executeSql(`SET 'execution.state-recovery.path' = '${stopped.slice(3, -1)}'`);
    await env
      .executeSql("INSERT INTO copies SELECT n FROM numbers /*+ OPTIONS('rows-per-second' = '100000') */")
      .await();
    expect(committedNumbers(directory)).toEqual(upTo(3000));
  });

  it('leaving the rows, or cancelling, ends the job', async () => {
    const env = onFlink(flink.url, { 'pipeline.name': 'left' });
    await env.executeSql(ENDLESS);
    for await (const _ of env.executeSql('SELECT * FROM dice').collect()) break;
    await untilStatus(flink.url, 'left', 'CANCELED');

    await env.executeSql("CREATE TABLE nowhere (pips INT) WITH ('connector' = 'blackhole')");
    const insert = await env.executeSql('INSERT INTO nowhere SELECT * FROM dice');
    expect(await insert.getJobClient().getJobStatus()).toBe('RUNNING');
    await insert.getJobClient().cancel();
    await expect(insert.await()).rejects.toMatchObject({ code: 'CANCELLED' });
  });

  it('Ctrl-C in the client cancels the job', async () => {
    const args = [
      '--target',
      'flink',
      '--gateway',
      flink.url,
      '--output',
      'rows',
      '-e',
      `SET 'pipeline.name' = 'dice'; ${ENDLESS}; SELECT * FROM dice`,
    ];
    const client = spawn(process.execPath, [CLIENT, ...args], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    expect(String(await once(client.stdout, 'data'))).toMatch(/^\+I\[-?\d+\]/);
    client.kill('SIGINT');
    client.stdout.resume();
    expect(await once(client, 'exit')).toEqual([0, null]);
    await untilStatus(flink.url, 'dice', 'CANCELED');
  });

  it('goes through TLS, with an authorization header', async () => {
    const { url, certificate } = await secureProxyTo(flink.url, 'Bearer sesame');
    const run = (settings) => rowsOf(onFlink(url, settings).executeSql('SELECT 1'));
    const trusting = { 'flink.gateway.ca-file': certificate };
    await expect(run({})).rejects.toThrow('certificate');
    await expect(run(trusting)).rejects.toThrow("Check 'flink.gateway.authorization'");
    const login = { ...trusting, 'flink.gateway.authorization': 'Bearer sesame' };
    expect(await run(login)).toEqual(['+I[1]']);
    expect(String(await rowsOf(onFlink(url, login).executeSql('SET')))).not.toContain('sesame');
  });

  describe('the manual', () => manual(() => flink.url));

  describe('errors', () => {
    it("are cut down to Flink's cause, with the trace on request", async () => {
      const failure = (settings) =>
        onFlink(flink.url, settings)
          .executeSql('SELECT nope FROM (VALUES (1))')
          .catch((error) => error);
      const error = await failure();
      expect(error.code).toBe('VALIDATION');
      expect(error.message).toMatch(/^Flink says: Column 'nope' not found in any table\n/);
      expect(error.message).not.toContain('org.apache');
      expect((await failure({ 'flink.full-trace': true })).message).toContain('at org.apache.flink');
    });

    it('say why a job failed', async () => {
      const env = onFlink(flink.url);
      await env.executeSql("CREATE TABLE nowhere (n INT) WITH ('connector' = 'blackhole')");
      const inserting = env
        .executeSql("INSERT INTO nowhere SELECT CAST(t AS INT) FROM (VALUES ('1'), ('x')) AS v (t)")
        .await();
      await expect(inserting).rejects.toMatchObject({
        code: 'EVALUATION',
        message: expect.stringContaining("For input string: 'x'"),
      });
    });

    it('name a gateway that is not there, and a function that cannot leave', async () => {
      const port = await freePort();
      const env = onFlink(`http://127.0.0.1:${port}`);
      await expect(env.executeSql('SELECT 1')).rejects.toThrow(`gateway at 127.0.0.1:${port}`);
      const twice = ScalarFunction.of(['INT'], 'INT', (n) => 2 * n);
      await expect(
        env
          .fromValues(1)
          .select(call(twice, $('f0')))
          .execute(),
      ).rejects.toThrow('is written in JavaScript');
    });
  });
});
