import { expect, test } from 'vitest';
import { TestBed } from '../support/test-bed.js';

const HOUR = 3_600_000;

async function start(sql, { zone = 'UTC', at = 0 } = {}) {
  const bed = new TestBed({ 'table.local-time-zone': zone });
  await bed.clock.advance(at);
  const [sales] = await bed.source('sales (k STRING, v INT, pt AS PROCTIME())');
  return { ...(await bed.query(sql)), sales, clock: bed.clock };
}

const BOUNDS = 'EXTRACT(SECOND FROM window_start), EXTRACT(SECOND FROM window_end)';
const totalsOf = (windows, bounds = BOUNDS) =>
  `SELECT ${bounds}, SUM(v) FROM ${windows} GROUP BY window_start, window_end`;
const seconds = (count) => `INTERVAL '${count}' SECOND`;

test('TUMBLE closes on the millisecond, and the end of the input sends what is open', async () => {
  const { sales, clock, take, done } = await start(totalsOf(`TUMBLE(TABLE sales, DESCRIPTOR(pt), ${seconds(10)})`));
  await sales.insert(['a', 1]);
  await clock.advance(9999);
  await sales.insert(['a', 2]);
  expect(take()).toEqual([]);
  await clock.advance(1);
  expect(take()).toEqual(['+I[0, 10, 3]']);
  await sales.insert(['a', 4]);
  await Promise.all([sales.end(), done]);
  expect(take()).toEqual(['+I[10, 20, 4]']);
  expect(clock.pending).toBe(0);
});

test.each([
  ['HOP', `HOP(TABLE sales, DESCRIPTOR(pt), ${seconds(5)}, ${seconds(10)})`, ['55, 5, 1', '0, 10, 3', '5, 15, 2']],
  [
    'CUMULATE',
    `CUMULATE(TABLE sales, DESCRIPTOR(pt), ${seconds(5)}, ${seconds(15)})`,
    ['0, 5, 1', '0, 10, 3', '0, 15, 3'],
  ],
  [
    'TUMBLE with an offset',
    `TUMBLE(TABLE sales, DESCRIPTOR(pt), ${seconds(5)}, ${seconds(2)})`,
    ['57, 2, 1', '7, 12, 2'],
  ],
  ['SESSION', `SESSION(TABLE sales, DESCRIPTOR(pt), ${seconds(7)})`, ['1, 14, 3']],
  ['SESSION with a short gap', `SESSION(TABLE sales, DESCRIPTOR(pt), ${seconds(5)})`, ['1, 6, 1', '7, 12, 2']],
])('%s sends each window as the clock passes it, and then rests', async (_, windows, expected) => {
  const { sales, clock, take } = await start(totalsOf(windows), { at: 61_000 });
  await sales.insert(['a', 1]);
  await clock.advance(6000);
  await sales.insert(['a', 2]);
  await clock.advance(8000);
  expect(take()).toEqual(expected.map((row) => `+I[${row}]`));
  expect(clock.pending).toBe(0);
});

test.each([
  ['TUMBLE', seconds(5), ['a, 0, 5, 1', 'b, 0, 5, 2', 'a, 5, 10, 4']],
  ['HOP', `${seconds(10)}, ${seconds(10)}`, ['a, 0, 10, 5', 'b, 0, 10, 2']],
  ['SESSION', seconds(6), ['b, 1, 7, 2', 'a, 1, 12, 5']],
])('GROUP BY %s takes processing time', async (kind, sizes, expected) => {
  const bound = (name) => `EXTRACT(SECOND FROM ${kind}_${name}(pt, ${sizes}))`;
  const sql = `SELECT k, ${bound('START')}, ${bound('END')}, SUM(v) FROM sales GROUP BY k, ${kind}(pt, ${sizes})`;
  const { sales, clock, take } = await start(sql, { at: 1000 });
  await sales.insert(['a', 1], ['b', 2]);
  await clock.advance(5000);
  await sales.insert(['a', 4]);
  await clock.advance(6000);
  expect(take()).toEqual(expected.map((row) => `+I[${row}]`));
});

test('TUMBLE_PROCTIME feeds a second window, which the results enter as they arrive', async () => {
  const { sales, clock, take } = await start(`SELECT COUNT(*), SUM(part) FROM (
    SELECT TUMBLE_PROCTIME(pt, ${seconds(2)}) AS t, SUM(v) AS part FROM sales GROUP BY TUMBLE(pt, ${seconds(2)}))
    GROUP BY TUMBLE(t, ${seconds(10)})`);
  await sales.insert(['a', 1], ['a', 2]);
  await clock.advance(3000);
  await sales.insert(['a', 4]);
  await clock.advance(7000);
  expect(take()).toEqual(['+I[2, 7]']);
});

test('window Top-N ranks the sums of a window in the moment that it closes', async () => {
  const { sales, clock, take } = await start(`SELECT k, total, rn FROM (
    SELECT *, ROW_NUMBER() OVER (PARTITION BY window_start, window_end ORDER BY total DESC) AS rn FROM (
      SELECT window_start, window_end, k, SUM(v) AS total FROM TUMBLE(TABLE sales, DESCRIPTOR(pt), ${seconds(10)})
      GROUP BY window_start, window_end, k)) WHERE rn <= 2`);
  await sales.insert(['a', 3], ['b', 4], ['c', 6], ['a', 2]);
  await clock.advance(10_000);
  expect(take()).toEqual(['+I[c, 6, 1]', '+I[a, 5, 2]']);
});

test('window deduplication keeps the last row to arrive', async () => {
  const { sales, clock, take } = await start(`SELECT k, v FROM (
    SELECT *, ROW_NUMBER() OVER (PARTITION BY window_start, window_end, k ORDER BY pt DESC) AS rn
    FROM TUMBLE(TABLE sales, DESCRIPTOR(pt), ${seconds(10)})) WHERE rn = 1`);
  await sales.insert(['a', 1], ['b', 2], ['b', 3]);
  await clock.advance(4000);
  await sales.insert(['a', 4]);
  await clock.advance(6000);
  expect(take()).toEqual(['+I[a, 4]', '+I[b, 3]']);
});

// Berlin's clocks go from 02:00 to 03:00 on 31 March 2024, and from 03:00 back to 02:00 on 27 October.
const SPRING = { zone: 'Europe/Berlin', at: Date.parse('2024-03-31T00:30+01:00') };
const AUTUMN = { zone: 'Europe/Berlin', at: Date.parse('2024-10-27T00:30+02:00') };
const HOURS = 'HOUR(window_start), HOUR(window_end)';
const HOURLY = "TUMBLE(TABLE sales, DESCRIPTOR(pt), INTERVAL '1' HOUR)";
const SLIDING = "HOP(TABLE sales, DESCRIPTOR(pt), INTERVAL '1' HOUR, INTERVAL '2' HOUR)";
const GROWING = "CUMULATE(TABLE sales, DESCRIPTOR(pt), INTERVAL '2' HOUR, INTERVAL '1' DAY)";

test.each([
  ['TUMBLE skips an hour', HOURLY, SPRING, ['0, 1, 1', '1, 2, 2', '3, 4, 4', '4, 5, 8']],
  ['TUMBLE holds a repeated hour open', HOURLY, AUTUMN, ['0, 1, 1', '1, 2, 2', '', '2, 3, 12']],
  ['HOP skips an hour', SLIDING, SPRING, ['23, 1, 1', '0, 2, 3 | 1, 3, 2', '2, 4, 4', '3, 5, 12']],
  ['HOP holds a repeated hour open', SLIDING, AUTUMN, ['23, 1, 1', '0, 2, 3', '', '1, 3, 14']],
  ['CUMULATE takes a short step', GROWING, SPRING, ['', '0, 2, 3', '0, 4, 7', '']],
])('when the clocks change, %s', async (_, windows, options, sentEachHour) => {
  const { sales, clock, take } = await start(totalsOf(windows, HOURS), options);
  const sent = [];
  for (const value of [1, 2, 4, 8]) {
    await sales.insert(['a', value]);
    await clock.advance(HOUR);
    sent.push(
      take()
        .map((row) => row.slice(3, -1))
        .join(' | '),
    );
  }
  expect(sent).toEqual(sentEachHour);
});

test.each([
  [23, SPRING, '2024-03-31T00:00'],
  [25, AUTUMN, '2024-10-27T00:00'],
])('the Top-N of a day comes after %i hours', async (hours, options, day) => {
  const sql = `SELECT window_start, v FROM (
    SELECT *, ROW_NUMBER() OVER (PARTITION BY window_start, window_end ORDER BY v DESC) AS rn
    FROM TUMBLE(TABLE sales, DESCRIPTOR(pt), INTERVAL '1' DAY)) WHERE rn = 1`;
  const { sales, clock, take } = await start(sql, options);
  await sales.insert(['a', 1]);
  await clock.advance((hours - 0.5) * HOUR - 1);
  await sales.insert(['a', 2]);
  expect(take()).toEqual([]);
  await clock.advance(1);
  expect(take()).toEqual([`+I[${day}, 2]`]);
});

// The bounds are those that Flink gives for the same instants in event time.
test.each([
  ['forward', SPRING, 85, ['01:55, 02:10, 1', '03:00, 03:15, 2', '03:45, 04:00, 4']],
  ['back', AUTUMN, 145, ['02:00, 02:15, 2', '02:45, 03:10, 5']],
])('sessions are cut on the wall clock when it goes %s', async (_, options, minutes, expected) => {
  const bounds = "DATE_FORMAT(window_start, 'HH:mm'), DATE_FORMAT(window_end, 'HH:mm')";
  const sql = totalsOf("SESSION(TABLE sales, DESCRIPTOR(pt), INTERVAL '15' MINUTE)", bounds);
  const { sales, clock, take } = await start(sql, { ...options, at: options.at + minutes * 60_000 });
  await sales.insert(['a', 1]);
  await clock.advance(5 * 60_000);
  await sales.insert(['a', 2]);
  await clock.advance(45 * 60_000);
  await sales.insert(['a', 4]);
  await clock.advance(25 * 60_000);
  expect(take()).toEqual(expected.map((row) => `+I[${row}]`));
});
