import { expect, test } from 'vitest';
import { TestBed } from '../support/test-bed.js';

async function start(sql, { zone = 'UTC', at = 0 } = {}) {
  const bed = new TestBed({ 'table.local-time-zone': zone });
  await bed.clock.advance(at);
  const [ticks] = await bed.source('ticks (k STRING, v INT, pt AS PROCTIME())');
  return { ...(await bed.query(sql)), ticks, clock: bed.clock };
}

const sumOver = (frame) => `SELECT v, SUM(v) OVER (PARTITION BY k ORDER BY pt ${frame}) FROM ticks`;

test('a ROWS frame answers at once, however long ago its rows came', async () => {
  const { ticks, clock, take } = await start(sumOver('ROWS 1 PRECEDING'));
  await ticks.insert(['a', 1], ['b', 2], ['a', 4]);
  expect(take()).toEqual(['+I[1, 1]', '+I[2, 2]', '+I[4, 5]']);
  await clock.advance(86_400_000);
  await ticks.insert(['a', 8]);
  expect(take()).toEqual(['+I[8, 12]']);
});

test('a RANGE frame waits for the peers of a millisecond, includes its lower bound, and then rests', async () => {
  const { ticks, clock, take } = await start(sumOver("RANGE INTERVAL '10' SECOND PRECEDING"));
  await ticks.insert(['a', 1]);
  await ticks.insert(['a', 2]);
  expect(take()).toEqual([]);
  await clock.advance(10_000);
  expect(take()).toEqual(['+I[1, 3]', '+I[2, 3]']);
  await ticks.insert(['a', 4]);
  await clock.advance(1);
  await ticks.insert(['a', 8]);
  await clock.advance(20_000);
  expect(take()).toEqual(['+I[4, 7]', '+I[8, 12]']);
  expect(clock.pending).toBe(0);
});

test('a RANGE frame counts real time when the clocks go back, and the end of the input sends what waits', async () => {
  const options = { zone: 'Europe/Berlin', at: Date.parse('2024-10-27T02:30+02:00') };
  const { ticks, clock, take, done } = await start(sumOver("RANGE INTERVAL '45' MINUTE PRECEDING"), options);
  await ticks.insert(['a', 1]);
  await clock.advance(40 * 60_000);
  await ticks.insert(['a', 2]);
  await clock.advance(20 * 60_000);
  await ticks.insert(['a', 4]);
  await Promise.all([ticks.end(), done]);
  expect(take()).toEqual(['+I[1, 1]', '+I[2, 3]', '+I[4, 6]']);
});

test.each([
  ['ASC', ['+I[a, 1]', '+I[b, 2]']],
  ['DESC', ['+I[a, 1]', '+I[b, 2]', '-U[a, 1]', '+U[a, 3]', '-U[a, 3]', '+U[a, 4]']],
])('deduplication in %s order goes by arrival, within a millisecond too', async (direction, expected) => {
  const { ticks, clock, take } = await start(
    `SELECT k, v FROM ticks QUALIFY ROW_NUMBER() OVER (PARTITION BY k ORDER BY pt ${direction}) = 1`,
  );
  await ticks.insert(['a', 1], ['b', 2]);
  await clock.advance(5);
  await ticks.insert(['b', 2], ['a', 3], ['a', 4]);
  expect(take()).toEqual(expected);
});

test('a sort orders the rows of each millisecond by its further keys', async () => {
  const { ticks, clock, take } = await start('SELECT v FROM ticks ORDER BY pt, v DESC');
  await ticks.insert(['a', 1], ['a', 3]);
  await ticks.insert(['a', 2]);
  await clock.advance(1);
  await ticks.insert(['a', 9]);
  expect(take()).toEqual(['+I[3]', '+I[2]', '+I[1]']);
  await clock.advance(1);
  expect(take()).toEqual(['+I[9]']);
});

const matching = (pattern) => `SELECT * FROM ticks MATCH_RECOGNIZE (PARTITION BY k ORDER BY pt
  MEASURES A.v AS a, LAST(B.v) AS b AFTER MATCH SKIP PAST LAST ROW
  PATTERN (${pattern}) WITHIN INTERVAL '10' SECOND DEFINE A AS A.v < 0, B AS B.v > 0)`;

test('a match must take less than WITHIN on the clock', async () => {
  const { ticks, clock, take } = await start(matching('A B'));
  await ticks.insert(['quick', -1], ['slow', -2]);
  await clock.advance(9999);
  await ticks.insert(['quick', 1]);
  expect(take()).toEqual(['+I[quick, -1, 1]']);
  await clock.advance(1);
  await ticks.insert(['slow', 2]);
  await clock.advance(1);
  expect(take()).toEqual([]);
  expect(clock.pending).toBe(0);
});

test('a greedy end is sent when a row breaks it off, or when its time is up', async () => {
  const { ticks, clock, take } = await start(matching('A B+'));
  await ticks.insert(['a', -1], ['a', 1], ['a', 2], ['a', -2], ['a', 3]);
  expect(take()).toEqual(['+I[a, -1, 2]']);
  await clock.advance(10_001);
  expect(take()).toEqual(['+I[a, -2, 3]']);
});

test('LIMIT ends a job whose source has no end', async () => {
  const { ticks, take, done } = await start('SELECT v FROM ticks LIMIT 2 OFFSET 1');
  await ticks.insert(['a', 1], ['a', 2]);
  await Promise.all([ticks.insert(['a', 3], ['a', 4]), done]);
  expect(take()).toEqual(['+I[2]', '+I[3]']);
});
