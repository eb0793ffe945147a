import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConnector, option } from '@millrace/core';
import { $, call, PlanReference, ScalarFunction, TableEnvironment } from '@millrace/table';
import { describe, expect, it } from 'vitest';
import { temporaryDirectory } from '../support/directories.js';
import { TestBed } from '../support/test-bed.js';

const JOIN = "INSERT INTO pairs SELECT v, w FROM l JOIN r ON l.k = r.k WHERE l.k <> 'never'";

async function bedWithTables(settings) {
  const bed = new TestBed(settings);
  const [l] = await bed.source('l (k STRING, v INT)');
  const [r] = await bed.source('r (k STRING, w INT)');
  const pairs = await bed.sink('pairs (v INT, w INT)');
  return { bed, env: bed.env, l, r, pairs, file: join(temporaryDirectory(), 'plans/job.json') };
}

it("a TTL that is edited in the file holds for one input, and the session's does not", async () => {
  const { bed, env, l, r, pairs, file } = await bedWithTables({ 'table.exec.state.ttl': '1 min' });
  await env.executeSql(`COMPILE PLAN '${file}' FOR ${JOIN}`);
  const plan = JSON.parse(readFileSync(file, 'utf8'));
  const { state } = plan.nodes.find((node) => node.state !== undefined);
  expect(state).toEqual([
    { index: 0, ttl: '60000 ms', name: 'leftState' },
    { index: 1, ttl: '60000 ms', name: 'rightState' },
  ]);
  state[0].ttl = '1000 ms';
  writeFileSync(file, `\ufeff${JSON.stringify(plan)}\r\n`);
  for (const statement of ['DROP TABLE l', 'DROP TABLE pairs', "SET 'table.exec.state.ttl' = '1 ms'"])
    await env.executeSql(statement);

  await bed.start(`EXECUTE PLAN '${file}'`);
  await l.insert(['a', 1]);
  await r.insert(['b', 2]);
  await bed.clock.advance(1000);
  await r.insert(['a', 3]);
  await l.insert(['b', 4]);
  expect(pairs.take()).toEqual(['+I[4, 2]']);
});

it('a file is replaced only when asked', async () => {
  const { env, file } = await bedWithTables();
  const other = 'INSERT INTO pairs VALUES (1, 2)';
  await env.executeSql(`COMPILE PLAN '${file}' FOR ${JOIN}`);
  await expect(env.executeSql(`COMPILE PLAN '${file}' FOR ${other}`)).rejects.toThrow('exists');
  await env.executeSql(`COMPILE PLAN '${file}' IF NOT EXISTS FOR ${other}`);
  expect(readFileSync(file, 'utf8')).toContain('leftState');
  env.getConfig().set('table.plan.force-recompile', true);
  await env.executeSql(`COMPILE PLAN '${file}' FOR ${other}`);
  expect(readFileSync(file, 'utf8')).not.toContain('leftState');
});

it('is compiled, stored, loaded and executed from code', async () => {
  const { env, pairs, file } = await bedWithTables();
  await (await env.compilePlanSql('INSERT INTO pairs VALUES (1, 2)')).writeToFile(file);
  await (await env.loadPlan(PlanReference.fromFile(file))).execute().await();
  const set = await env.createStatementSet().addInsertSql('INSERT INTO pairs VALUES (3, 4)').compilePlan();
  await env.executePlan(PlanReference.fromJsonString(set.asJsonString())).await();
  await env.executeSql(`COMPILE AND EXECUTE PLAN '${file}' FOR INSERT INTO pairs VALUES (5, 6)`).await();
  expect(pairs.take()).toEqual(['+I[1, 2]', '+I[3, 4]', '+I[1, 2]']);
});

it('names a function, and leaves its code to the session', async () => {
  const { env, pairs } = await bedWithTables();
  const times = (factor) => ScalarFunction.of(['INT'], 'INT', (n) => n * factor);
  await env.createTemporarySystemFunction('scale', times(2));
  const plan = await env.compilePlanSql('INSERT INTO pairs SELECT n, scale(n) FROM (VALUES (7)) AS t (n)');
  await env.dropTemporarySystemFunction('scale');
  await expect(plan.execute()).rejects.toThrow("calls the function 'scale', which does not exist");
  await env.createTemporarySystemFunction('scale', times(3));
  await plan.execute().await();
  expect(pairs.take()).toEqual(['+I[7, 21]']);

  const inline = env
    .from('l')
    .select($('v'), call(times(4), $('v')))
    .insertInto('pairs');
  await expect(inline.compilePlan()).rejects.toThrow('which has no name');
});

it('holds no password, and takes it back only from the same table', async () => {
  const table = (user) =>
    `CREATE TABLE t (n INT) WITH ('connector' = 'vault', 'user' = '${user}', 'password' = 'hunter2')`;
  const seen = [];
  const vault = defineConnector({
    identifier: 'vault',
    options: { user: option.string({ description: '' }), password: option.string({ description: '' }) },
    createSink: ({ password }) => ({ open: () => ({ write: () => void seen.push(password) }) }),
  });
  const session = async (...statements) => {
    const env = TableEnvironment.create();
    env.registerFactory(vault);
    for (const statement of statements) await env.executeSql(statement);
    return env;
  };
  const json = (await (await session(table('ann'))).compilePlanSql('INSERT INTO t VALUES (1)')).asJsonString();
  expect(json).not.toContain('hunter2');
  const run = async (...statements) =>
    (await session(...statements)).executePlan(PlanReference.fromJsonString(json)).await();
  await expect(run()).rejects.toThrow("leaves out 'password'");
  await expect(run(table('bob'))).rejects.toThrow("leaves out 'password'");
  await run(table('ann'));
  expect(seen).toEqual(['hunter2']);
});

describe('a file that is not as it should be', () => {
  const load = async (edit) => {
    const { env } = await bedWithTables();
    return env.loadPlan(PlanReference.fromJsonString(edit((await env.compilePlanSql(JOIN)).asJsonString())));
  };

  it.each([
    ['is not valid JSON', (json) => json.slice(0, -9)],
    ['was compiled by Flink', () => '{"flinkVersion": "2.2", "nodes": []}'],
    ['is not a compiled plan', () => 'null'],
    ['has format version 2', (json) => json.replace('"version": 1', '"version": 2')],
    ['state.0.ttl', (json) => json.replace('"0 ms"', '"soon"')],
    ['has been changed at node', (json) => json.replace('never', 'ever')],
    ['reach no sink', (json) => JSON.stringify({ ...JSON.parse(json), nodes: JSON.parse(json).nodes.slice(0, -1) })],
    [
      'nests deeper than',
      (json) => json.replace('"functions": {}', `"functions": ${'['.repeat(1e5)}${']'.repeat(1e5)}`),
    ],
  ])('%s', (message, edit) => expect(load(edit)).rejects.toThrow(message));

  it('is refused by its schema wherever text stands for a number, a flag or a fixed word', async () => {
    const { env } = await bedWithTables();
    const json = (await env.compilePlanSql(JOIN)).asJsonString();
    const places = [...json.matchAll(/(?<=": |^ +)(?:\d+|true|false)(?=,?$)|(?<="(?:kind|type)": )"[\w-]+"/gm)];
    expect(places.length).toBeGreaterThan(50);
    for (const { 0: old, index } of places) {
      const edited = `${json.slice(0, index)}"0]; throw 1; [0"${json.slice(index + old.length)}`;
      await expect(env.loadPlan(PlanReference.fromJsonString(edited))).rejects.toThrow('is not valid at');
    }
  });
});
