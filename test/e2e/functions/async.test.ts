import { AsyncScalarFunction, AsyncTableFunction, ScalarFunction, TableFunction } from '@millrace/table';
import { expect, test } from 'vitest';
import { settle } from '../../support/manual-clock.js';
import { BATCH } from '../../support/statements.js';
import { TestBed } from '../../support/test-bed.js';
import { Joined, run, withFunctions } from './support.js';

/** Runs a query over `numbers (n)` with a function `f`, whose calls wait in `calls` for the test to settle them. */
async function manual(sql, settings = {}, kind = AsyncScalarFunction, changelogMode?) {
  const bed = new TestBed(settings);
  const calls = [];
  const fn = kind.of(['INT'], 'INT', (n) => new Promise((resolve, reject) => calls.push({ n, resolve, reject })));
  const life = { signal: undefined, closed: 0 };
  Object.assign(fn, { open: ({ signal }) => Object.assign(life, { signal }), close: () => life.closed++ });
  await bed.env.createTemporarySystemFunction('f', fn);
  const [numbers] = await bed.source('numbers (n INT)', { changelogMode });
  const answer = (index, value) => {
    calls[index][value instanceof Error ? 'reject' : 'resolve'](value);
    return settle();
  };
  return { bed, calls, life, numbers, answer, query: await bed.query(sql) };
}

const SCALAR = 'SELECT n, f(n) FROM numbers';
const TABLE = 'SELECT * FROM numbers LEFT JOIN LATERAL TABLE(f(n)) ON TRUE';

test('keeps to its capacity, and sends rows in order as soon as it can', async () => {
  const { calls, numbers, answer, query } = await manual(SCALAR, { 'table.exec.async-scalar.buffer-capacity': '2' });
  await numbers.insert([1], [2], [3], [4]);
  expect(calls.map(({ n }) => n)).toEqual([1, 2]);
  await answer(1, 20);
  expect([calls.length, query.take()]).toEqual([3, []]);
  await answer(0, 10);
  expect([calls.length, query.take()]).toEqual([4, ['+I[1, 10]', '+I[2, 20]']]);
  await answer(3, null);
  await answer(2, 30);
  expect(query.take()).toEqual(['+I[3, 30]', '+I[4, null]']);
});

test('keeps the two halves of an update together', async () => {
  const { numbers, answer, query } = await manual(SCALAR, {}, AsyncScalarFunction, ['+I', '-U', '+U', '-D']);
  await numbers.change(['+I', 1], ['-U', 1], ['+U', 2]);
  await answer(0, 10);
  await answer(1, 10);
  expect(query.take()).toEqual(['+I[1, 10]']);
  await answer(2, 20);
  expect(query.take()).toEqual(['-U[1, 10]', '+U[2, 20]']);
});

test('a table function joins its rows in order, and is not asked again for having none', async () => {
  const settings = { 'table.exec.async-table.max-concurrent-operations': '2' };
  const { calls, numbers, answer, query } = await manual(TABLE, settings, AsyncTableFunction);
  await numbers.insert([1], [2], [3]);
  expect(calls).toHaveLength(2);
  await answer(1, []);
  await answer(2, new Set([30]));
  await answer(0, [10, 11]);
  expect([calls.length, query.take()]).toEqual([3, ['+I[1, 10]', '+I[1, 11]', '+I[2, null]', '+I[3, 30]']]);
});

// Flink 2.2.1 also makes four calls under the default of 3.
test.each([
  [SCALAR, AsyncScalarFunction],
  [TABLE, AsyncTableFunction],
])('repeats a call that fails three times, each after a pause: %s', async (sql, kind) => {
  const { bed, calls, numbers, answer, query } = await manual(sql, {}, kind);
  await numbers.insert([7]);
  for (let attempt = 0; attempt < 4; attempt++) {
    await answer(attempt, new Error('busy'));
    await bed.clock.advance(99);
    expect(calls).toHaveLength(attempt + 1);
    await bed.clock.advance(1);
  }
  await expect(query.done).rejects.toThrow("The function 'f' failed 4 times on the row (7): busy");
  expect(bed.clock.pending).toBe(0);
});

test('a retry can succeed, but there is none under NO_RETRY or for a wrong result', async () => {
  const patient = await manual(SCALAR);
  await patient.numbers.insert([7]);
  await patient.answer(0, new Error('busy'));
  await patient.bed.clock.advance(100);
  await patient.answer(1, 70);
  expect(patient.query.take()).toEqual(['+I[7, 70]']);
  await patient.numbers.insert([8]);
  await patient.answer(2, 'x');
  await expect(patient.query.done).rejects.toThrow("'f' gave a wrong result on the row (8)");

  const hasty = await manual(SCALAR, { 'table.exec.async-scalar.retry-strategy': 'NO_RETRY' });
  await hasty.numbers.insert([1], [2]);
  await hasty.answer(1, new Error('busy'));
  await expect(hasty.query.done).rejects.toThrow("The function 'f' failed on the row (2): busy");
});

test('a time-out fails the job, and aborts the calls under way', async () => {
  const { bed, life, numbers, query } = await manual(SCALAR, { 'table.exec.async-scalar.timeout': '2 s' });
  await numbers.insert([7]);
  await bed.clock.advance(1999);
  expect(life.signal.aborted).toBe(false);
  await bed.clock.advance(1);
  await expect(query.done).rejects.toThrow(/'f' took more than 2000 ms on the row \(7\).*async-scalar\.timeout/s);
  expect([life.signal.aborted, life.closed, bed.clock.pending]).toEqual([true, 1, 0]);
});

test('cancelling does not wait for a call', async () => {
  const { bed, life, numbers, query } = await manual(SCALAR);
  await numbers.insert([7]);
  await query.result.getJobClient().cancel();
  expect([life.signal.aborted, life.closed, bed.clock.pending]).toEqual([true, 1, 0]);
});

const twice = (n) => (n === null ? null : 2 * n);
const upTo = (n) => Array.from({ length: n % 4 }, (_, i) => i);

test.each([
  'SELECT f(f(points) + 1), f(points), team FROM scores WHERE f(points) > 2 AND points < 5',
  'SELECT f(1)',
  'SELECT * FROM scores WHERE f(points) > 4 OR f(f(points)) = 4',
  'SELECT f(points) > 4, SUM(f(points)), joined(points) FILTER (WHERE f(points) < 9) FROM scores GROUP BY f(points) > 4',
  'SELECT team, f(SUM(points)) FROM scores GROUP BY team HAVING f(SUM(points)) > 2',
  'SELECT team, SUM(f(points)) OVER (PARTITION BY team ORDER BY points), points FROM scores',
  'SELECT points FROM scores ORDER BY f(points) DESC LIMIT 2',
  'SELECT * FROM scores a, scores b WHERE f(a.points) = b.points',
  'SELECT * FROM scores a FULL JOIN scores b ON f(a.points) = f(b.points) + 4 AND a.team = b.team',
  'SELECT * FROM scores a JOIN scores b ON a.team = b.team AND f(a.points + b.points) > 12',
  'SELECT * FROM scores a WHERE EXISTS (SELECT * FROM scores b WHERE f(b.points) = a.points)',
  'SELECT * FROM scores LEFT JOIN LATERAL TABLE(g(f(points) + 1)) AS t(i) ON i + 1 < points',
  'SELECT team, SUM(f(points)) FROM scores GROUP BY ROLLUP (team)',
])('gives the changes of its synchronous twin in %s', async (sql) => {
  const sync = { f: ScalarFunction.of(['INT'], 'INT', twice), g: TableFunction.of(['INT'], 'INT', upTo) };
  const async = {
    f: AsyncScalarFunction.of(['INT'], 'INT', async (n) => twice(n)),
    g: AsyncTableFunction.of(['INT'], 'INT', async function* (n) {
      yield* upTo(n);
    }),
  };
  for (const settings of [BATCH, { ...BATCH, 'table.optimizer.enabled': false }, {}]) {
    const changes = async (functions) => run(await withFunctions({ ...functions, joined: Joined }, settings), sql);
    const expected = await changes(sync);
    expect(expected).not.toEqual([]);
    expect(await changes(async)).toEqual(expected);
  }
});

test.each([
  "SELECT f(points), f(points) FROM scores WHERE f(points) > 0 AND team = 'a'",
  "SELECT n, n + 1 FROM (SELECT team, f(points) AS n, f(-points) FROM scores) WHERE n > 0 AND team = 'a'",
])('calls once for each row that is left in %s', async (sql) => {
  const asked = [];
  await run(await withFunctions({ f: AsyncScalarFunction.of(['INT'], 'INT', async (n) => asked.push(n)) }), sql);
  expect(asked).toEqual([3, 5, 2]);
});

test('keeps event time for a window after it', async () => {
  const bed = new TestBed({ 'pipeline.auto-watermark-interval': '0' });
  await bed.env.createTemporarySystemFunction(
    'f',
    AsyncScalarFunction.of(['INT'], 'INT', async (n) => twice(n)),
  );
  const [events] = await bed.source('events (n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)');
  const query = await bed.query(`SELECT SUM(f(n)) FROM TUMBLE(TABLE events, DESCRIPTOR(ts), INTERVAL '1' SECOND)
    GROUP BY window_start, window_end`);
  await events.insert([1, 0], [2, 500], [3, 1500]);
  expect(query.take()).toEqual(['+I[6]']);
});

test.each([
  ['SELECT * FROM scores a LEFT JOIN scores b ON f(a.points + b.points) > 1', 'in the condition of this join'],
  ['SELECT * FROM computed', 'in a computed column'],
])('refuses %s while planning', async (sql, place) => {
  const env = await withFunctions({ f: AsyncScalarFunction.of(['INT'], 'INT', async (n) => n) });
  await env.executeSql("CREATE TABLE computed (n INT, m AS f(n)) WITH ('connector' = 'datagen')");
  await expect(env.executeSql(sql)).rejects.toThrow(`The async function 'f' cannot be used ${place}`);
});
