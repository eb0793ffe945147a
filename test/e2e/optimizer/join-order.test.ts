import { expect, it } from 'vitest';
import { BATCH, environment } from '../../support/statements.js';
import { generated, joinsOf, planOf, REORDER, sortedRowsOf } from './support.js';

const TABLES = [generated('a', 1e6), generated('b', 1e5), generated('c', 10)];
const keysOf = async (env, query) =>
  (await joinsOf(env, query)).map((join) => /on=\[(.*?)\]/.exec(join)?.[1].split(' = ').sort().join());
const CHAIN = 'FROM a JOIN b ON a_ref = b_id JOIN c ON b_ref = c_id';

it('joins tables as written, but none before it has a key', async () => {
  const env = await environment(BATCH, ...TABLES);
  expect(await keysOf(env, `SELECT * ${CHAIN}`)).toEqual(['b_ref,c_id', 'a_ref,b_id']);
  expect(await keysOf(env, 'SELECT * FROM a, c, b WHERE a_ref = b_id AND b_ref = c_id')).toEqual([
    'b_ref,c_id',
    'a_ref,b_id',
  ]);
});

it.each([BATCH, {}])('joins the smallest first when asked to, with %o', async (mode) => {
  const env = await environment({ ...mode, ...REORDER }, ...TABLES);
  expect(await keysOf(env, `SELECT * ${CHAIN}`)).toEqual(['a_ref,b_id', 'b_ref,c_id']);
});

it('leaves hinted joins where they are', async () => {
  const batch = await environment({ ...BATCH, ...REORDER }, ...TABLES);
  expect(await keysOf(batch, `SELECT /*+ SHUFFLE_MERGE(a) */ * ${CHAIN}`)).toEqual(['b_ref,c_id', 'a_ref,b_id']);
  const stream = await environment(REORDER, ...TABLES);
  expect(await keysOf(stream, `SELECT /*+ STATE_TTL('a' = '1 h') */ * ${CHAIN}`)).toEqual(['b_ref,c_id', 'a_ref,b_id']);
});

it('keeps an interval join', async () => {
  const timed = (name) =>
    `CREATE TABLE ${name} (k INT, t TIMESTAMP(3), WATERMARK FOR t AS t) WITH ('connector' = 'datagen')`;
  const env = await environment(REORDER, timed('x'), timed('y'), generated('c', 10));
  const query =
    "SELECT x.k FROM x JOIN y ON x.k = y.k AND x.t BETWEEN y.t AND y.t + INTERVAL '1' SECOND JOIN c ON y.k = c_id";
  expect(await planOf(env, query)).toContain('IntervalJoin');
});

it.each([BATCH, { ...BATCH, ...REORDER }, REORDER])('keeps columns and conditions, with %o', async (settings) => {
  const env = await environment(settings, generated('a', 30), generated('b', 20), generated('c', 3), generated('d', 2));
  const from = 'FROM a, c, d, b WHERE a_id = b_id + 1 AND b_id = c_id AND a_id + c_id + d_id > 4';
  expect(await sortedRowsOf(env, `SELECT a_id, b_id, c_id, d_id ${from} AND d_id = 2`)).toEqual([
    '+I[2, 1, 1, 2]',
    '+I[3, 2, 2, 2]',
    '+I[4, 3, 3, 2]',
  ]);
  expect(await sortedRowsOf(env, `SELECT a_id ${from} AND 1 = 0`)).toEqual([]);
});

it('finds a key, and a filter for each table, in the branches of an OR', async () => {
  const env = await environment(BATCH, generated('a', 30), generated('b', 20));
  const query =
    'SELECT a_id FROM a, b WHERE (a_id = b_id AND a_id < 3 AND b_id > 1) OR (a_id = b_id AND a_id > 18 AND b_id < 20)';
  expect(await keysOf(env, query)).toEqual(['a_id,b_id']);
  expect((await planOf(env, query)).match(/Calc\(.*where=.* OR /g)).toHaveLength(2);
  expect(await sortedRowsOf(env, query)).toEqual(['+I[19]', '+I[2]']);
});

it('tests an IN before a join that multiplies rows, and after one that removes them', async () => {
  const env = await environment(BATCH, ...TABLES);
  const typesOf = async (where) =>
    (await joinsOf(env, `SELECT * FROM a, b WHERE a_ref = b_id AND ${where}`)).map(
      (join) => /joinType=\[(\w+)/.exec(join)[1],
    );
  expect(await typesOf('b_ref IN (SELECT c_id FROM c)')).toEqual(['inner', 'semi']);
  expect(await typesOf('b_ref = 1 AND a_id IN (SELECT c_id FROM c)')).toEqual(['semi', 'inner']);
});
