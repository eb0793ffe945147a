import { ScalarFunction } from '@millrace/table';
import { expect, it } from 'vitest';
import { BATCH, environment } from '../../support/statements.js';
import { generated, joinsOf, planOf, sortedRowsOf } from './support.js';

const TWICE = { name: 'twice', variables: { s: 'STRING' }, match: 'UPPER(UPPER(s))', replacement: 'UPPER(s)' };
const TEXTS = "CREATE VIEW t AS SELECT CAST(a_id AS STRING) || 'x' AS s FROM a";

it('replaces what matches, inside other expressions too, and nothing else', async () => {
  const env = await environment({}, generated('a', 2), TEXTS);
  await env.addOptimizerRule(TWICE);
  const query = "SELECT UPPER(UPPER(UPPER(s || 'y'))) || LOWER(LOWER(s)) FROM t";
  const plan = await planOf(env, query);
  expect([plan.match(/UPPER/g).length, plan.match(/LOWER/g).length]).toEqual([1, 2]);
  expect(await sortedRowsOf(env, query)).toEqual(['+I[1XY1x]', '+I[2XY2x]']);
});

it('gives the built-in rules what it has made, such as a key for a join', async () => {
  const env = await environment(BATCH, generated('a', 3), generated('b', 2));
  const query = 'SELECT a_id FROM a, b WHERE a_id - b_id = 0';
  expect((await joinsOf(env, query))[0]).toMatch(/^NestedLoopJoin/);
  await env.addOptimizerRule({
    name: 'key',
    variables: { x: 'INT', y: 'INT' },
    match: 'x - y = 0',
    replacement: 'x = y',
  });
  expect((await joinsOf(env, query))[0]).toMatch(/^HashJoin/);
  expect(await sortedRowsOf(env, query)).toEqual(['+I[1]', '+I[2]']);
  expect((await joinsOf(env, 'SELECT a_id FROM a, b WHERE a_id - b_id = 1'))[0]).toMatch(/^NestedLoopJoin/);
});

it('matches a repeated variable only to equal, stable expressions of its type', async () => {
  const env = await environment({}, generated('a', 2));
  await env.addOptimizerRule({ name: 'same', variables: { x: 'INT' }, match: 'GREATEST(x, x)', replacement: 'x' });
  expect(await planOf(env, 'SELECT GREATEST(a_id + 1, a_id + 1) FROM a')).not.toContain('GREATEST');
  for (const args of ['a_id, a_ref', 'RAND_INTEGER(9), RAND_INTEGER(9)', 'a_id * 1.5, a_id * 1.5'])
    expect(await planOf(env, `SELECT GREATEST(${args}) FROM a`)).toContain('GREATEST');
});

it("matches the application's functions, and rests while one is missing", async () => {
  const env = await environment({}, generated('a', 2));
  await env.createTemporarySystemFunction(
    'plus_one',
    ScalarFunction.of(['INT NOT NULL'], 'INT', (n) => n + 1),
  );
  await env.addOptimizerRule({ name: 'inline', variables: { n: 'INT' }, match: 'plus_one(n)', replacement: 'n + 1' });
  expect(await planOf(env, 'SELECT plus_one(a_id) FROM a')).not.toMatch(/plus_one/i);
  expect(await sortedRowsOf(env, 'SELECT plus_one(a_id) FROM a')).toEqual(['+I[2]', '+I[3]']);
  await env.dropTemporarySystemFunction('plus_one');
  expect(await sortedRowsOf(env, 'SELECT a_id FROM a')).toEqual(['+I[1]', '+I[2]']);
});

it.each([
  [{ replacement: 'CHAR_LENGTH(s)' }, 'type STRING by one of type INT'],
  [{ match: 's' }, 'must match a call'],
  [{ match: 'MAX(s)', replacement: 'MIN(s)' }, 'neither aggregates nor sub-queries'],
  [{ replacement: "(SELECT 'a')" }, 'neither aggregates nor sub-queries'],
  [{ variables: { s: 'STRING', t: 'STRING' }, replacement: 't' }, "uses 't'"],
  [{ match: 'UPPER(nope)' }, 'nope'],
  [{ variables: { s: 'TEXTUAL' } }, 'TEXTUAL'],
  [{ variables: undefined }, 'takes { name'],
])('refuses %o', async (change, message) => {
  const env = await environment({});
  await expect(async () => env.addOptimizerRule({ ...TWICE, ...change })).rejects.toThrow(message);
});
