import { ChangelogMode } from '@millrace/core';
import { expect, test } from 'vitest';
import { TestBed } from '../support/test-bed.js';

async function intervalJoin(type, time) {
  const bed = new TestBed();
  const [asks] = await bed.source(`asks (id INT, item STRING, ${time})`);
  const [bids] = await bed.source(`bids (id INT, item STRING, ${time})`);
  const query = await bed.query(`SELECT a.id, b.id FROM asks a ${type} JOIN bids b
    ON a.item = b.item AND b.ts BETWEEN a.ts - INTERVAL '2' SECOND AND a.ts + INTERVAL '5' SECOND`);
  return { ...query, asks, bids, clock: bed.clock };
}

test('a processing-time interval join matches up to each bound, and no further', async () => {
  const { asks, bids, clock, take } = await intervalJoin('INNER', 'ts AS PROCTIME()');
  await asks.insert([1, 'tea']);
  await clock.advance(5000);
  await bids.insert([10, 'tea'], [11, 'rye']);
  await clock.advance(1);
  await bids.insert([12, 'tea']);
  expect(take()).toEqual(['+I[1, 10]']);
  await clock.advance(2000);
  await asks.insert([2, 'tea']);
  expect(take()).toEqual(['+I[2, 12]']);
});

test('a processing-time outer join pads when the time is up, or the input ends, and then waits for nothing', async () => {
  const { asks, bids, clock, take, done } = await intervalJoin('FULL', 'ts AS PROCTIME()');
  await asks.insert([1, 'tea'], [2, 'oat']);
  await bids.insert([10, 'rye'], [11, 'oat']);
  await clock.advance(2000);
  expect(take()).toEqual(['+I[2, 11]']);
  await clock.advance(1);
  expect(take()).toEqual(['+I[null, 10]']);
  await clock.advance(3000);
  expect(take()).toEqual(['+I[1, null]']);
  expect(clock.pending).toBe(0);
  await asks.insert([3, 'tea']);
  await Promise.all([asks.end(), bids.end(), done]);
  expect(take()).toEqual(['+I[3, null]']);
});

test('an event-time interval join lets go of a row once both watermarks have passed its interval', async () => {
  const { asks, bids, take } = await intervalJoin('INNER', 'ts TIMESTAMP(3), WATERMARK FOR ts AS ts');
  await asks.insert([1, 'tea', 10_000]);
  await bids.insert([10, 'rye', 60_000], [11, 'tea', 12_000]);
  expect(take()).toEqual(['+I[1, 11]']);
  await asks.insert([2, 'oat', 16_000]);
  await bids.insert([12, 'tea', 12_000]);
  expect(take()).toEqual([]);
});

test('the padding of an interval join is in time for a window above it', async () => {
  const bed = new TestBed();
  const [asks] = await bed.source('asks (item STRING, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)');
  const [bids] = await bed.source('bids (item STRING, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)');
  await bed.env.executeSql(`CREATE VIEW joined AS SELECT a.ts FROM asks a LEFT JOIN bids b
    ON a.item = b.item AND b.ts BETWEEN a.ts AND a.ts + INTERVAL '5' SECOND`);
  const { take } = await bed.query(`SELECT COUNT(*) FROM TUMBLE(TABLE joined, DESCRIPTOR(ts), INTERVAL '10' SECOND)
    GROUP BY window_start, window_end`);
  await bids.insert(['rye', 60_000]);
  await asks.insert(['tea', 1000], ['tea', 9999], ['tea', 14_999]);
  expect(take()).toEqual([]);
  await asks.insert(['tea', 16_000]);
  expect(take()).toEqual(['+I[2]']);
});

/** A temporal join to an upsert table. */
async function ordersWithPrices() {
  const bed = new TestBed();
  const time = 'ts TIMESTAMP(3), WATERMARK FOR ts AS ts';
  const [orders] = await bed.source(`orders (id INT, item STRING, ${time})`);
  const [prices] = await bed.source(`prices (item STRING, price INT, ${time}, PRIMARY KEY (item) NOT ENFORCED)`, {
    changelogMode: ChangelogMode.UPSERT,
  });
  const { take } = await bed.query(`SELECT id, price FROM orders o
    LEFT JOIN prices FOR SYSTEM_TIME AS OF o.ts AS p ON o.item = p.item`);
  return { orders, prices, take };
}

test('a temporal join waits for the watermark of an upsert table, and follows its deletes', async () => {
  const { orders, prices, take } = await ordersWithPrices();
  await orders.insert([1, 'tea', 2000], [2, 'tea', 4000], [3, 'tea', 6000]);
  await prices.change(['+U', 'tea', 5, 1000]);
  expect(take()).toEqual([]);
  await prices.change(['+U', 'tea', 6, 3000]);
  expect(take()).toEqual(['+I[1, 5]']);
  await prices.change(['-D', 'tea', null, 5000], ['+U', 'tea', 7, 7000]);
  expect(take()).toEqual(['+I[2, 6]', '+I[3, null]']);
});

test('a delete that holds only its key has no time, and so ends no version', async () => {
  const { orders, prices, take } = await ordersWithPrices();
  await orders.insert([1, 'tea', 2000], [2, 'tea', 4000]);
  await prices.change(['+U', 'tea', 5, 1000], ['+U', 'tea', 6, 3000], ['-D', 'tea', null, null]);
  await prices.change(['-D', 'rum', null, null], ['+U', 'tea', 7, 7000]);
  expect(take()).toEqual(['+I[1, 5]', '+I[2, 6]']);
});
