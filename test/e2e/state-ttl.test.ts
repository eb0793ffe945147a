import { ChangelogMode } from '@millrace/core';
import { describe, expect, it } from 'vitest';
import { temporaryDirectory } from '../support/directories.js';
import { TestBed } from '../support/test-bed.js';
import { checkpointsIn, Ledger, ledgerTable, RESULTS, SALES, TOTALS } from './recovery/ledger.js';

const SECOND = 1000;
const TTL = { 'table.exec.state.ttl': '10 s' };
const keysIn = async ({ result }) =>
  (await result.getJobClient().getMetrics()).operators.reduce((sum, { stateKeys }) => sum + stateKeys, 0);

async function over(sql, settings = TTL) {
  const bed = new TestBed(settings);
  const [l] = await bed.source('l (k STRING, v INT, pt AS PROCTIME())');
  const [r] = await bed.source('r (k STRING, w INT)');
  return { clock: bed.clock, l, r, job: await bed.query(sql) };
}

it('a group starts anew once it has not been written for the TTL', async () => {
  const { clock, l, job } = await over('SELECT k, SUM(v) FROM l GROUP BY k');
  await l.insert(['a', 1], ['b', 1]);
  await clock.advance(10 * SECOND - 1);
  await l.insert(['a', 1]);
  await clock.advance(1);
  await l.insert(['a', 1], ['b', 5]);
  expect(job.take()).toEqual(['+I[a, 1]', '+I[b, 1]', '-U[a, 1]', '+U[a, 2]', '-U[a, 2]', '+U[a, 3]', '+I[b, 5]']);
});

it('an unchanged result is sent again, so that the state below does not expire first', async () => {
  const { l, job } = await over('SELECT k, MAX(v) FROM l GROUP BY k');
  await l.insert(['a', 2], ['a', 1]);
  expect(job.take()).toEqual(['+I[a, 2]', '-U[a, 2]', '+U[a, 2]']);
});

it("a join's rows expire one by one, though their key stays busy", async () => {
  const { clock, l, r, job } = await over('SELECT v, w FROM l JOIN r ON l.k = r.k');
  for (const v of [1, 2, 3]) {
    await l.insert(['a', v]);
    await clock.advance(4 * SECOND);
  }
  await r.insert(['a', 9]);
  expect(job.take()).toEqual(['+I[2, 9]', '+I[3, 9]']);
});

it('keeping the first row lets a key through again', async () => {
  const { clock, l, job } = await over('SELECT k, v FROM l QUALIFY ROW_NUMBER() OVER (PARTITION BY k ORDER BY pt) = 1');
  for (const v of [1, 2, 3]) {
    await l.insert(['a', v]);
    await clock.advance(6 * SECOND);
  }
  expect(job.take()).toEqual(['+I[a, 1]', '+I[a, 3]']);
});

it('a row that waits for the watermark does not expire', async () => {
  const bed = new TestBed(TTL);
  const [events] = await bed.source("events (v INT, t TIMESTAMP(3), WATERMARK FOR t AS t - INTERVAL '1' SECOND)");
  const job = await bed.query('SELECT SUM(v) OVER (ORDER BY t) FROM events');
  await events.insert([1, 1000]);
  await bed.clock.advance(60 * SECOND);
  await events.insert([2, 5000]);
  await events.end();
  expect(job.take()).toEqual(['+I[1]', '+I[3]']);
});

it.each([
  'SELECT k, COUNT(DISTINCT v) FROM l GROUP BY k',
  'SELECT v, w FROM l FULL JOIN r ON l.k = r.k',
  'SELECT v FROM l WHERE k NOT IN (SELECT k FROM r)',
  'SELECT k, v FROM l QUALIFY ROW_NUMBER() OVER (PARTITION BY k ORDER BY v) <= 2',
  'SELECT k, v FROM l QUALIFY ROW_NUMBER() OVER (PARTITION BY k ORDER BY v) = 1',
  'SELECT k, v FROM l QUALIFY ROW_NUMBER() OVER (PARTITION BY k ORDER BY pt DESC) = 1',
  'SELECT * FROM (SELECT k, v, COUNT(*) n FROM l GROUP BY k, v) QUALIFY RANK() OVER (PARTITION BY k ORDER BY n DESC) < 3',
  'SELECT SUM(v) OVER (PARTITION BY k ORDER BY pt) FROM l',
  'SELECT SUM(v) OVER (PARTITION BY k ORDER BY v DESC) FROM l',
])('state is freed with no further input: %s', async (sql) => {
  const { clock, l, r, job } = await over(sql);
  await l.insert(['a', 1], ['a', 2], ['b', 3]);
  await r.insert(['c', 1]);
  await clock.advance(9 * SECOND);
  expect(await keysIn(job)).toBeGreaterThan(0);
  await clock.advance(7 * SECOND);
  expect(await keysIn(job)).toBe(0);
});

it('an upsert whose key has expired is an insert', async () => {
  const bed = new TestBed(TTL);
  const [rates] = await bed.source('rates (k STRING PRIMARY KEY NOT ENFORCED, v INT)', {
    changelogMode: ChangelogMode.UPSERT,
  });
  const job = await bed.query('SELECT * FROM rates');
  await rates.change(['+U', 'a', 1]);
  await bed.clock.advance(10 * SECOND);
  await rates.change(['+U', 'a', 2]);
  expect(job.take()).toEqual(['+I[a, 1]', '+I[a, 2]']);
});

describe('the STATE_TTL hint', () => {
  it('gives each side of a join its own lifetime, by name or alias', async () => {
    const sql =
      "SELECT /*+ STATE_TTL('x' = '1 s', 'r' = '1 h') */ v, w FROM l AS x JOIN r ON UPPER(x.k) = UPPER(r.k) WHERE v > 0";
    const { clock, l, r, job } = await over(sql);
    await l.insert(['a', 1]);
    await r.insert(['b', 2]);
    await clock.advance(2 * SECOND);
    await r.insert(['a', 3]);
    await clock.advance(60 * SECOND);
    await l.insert(['b', 4]);
    expect(job.take()).toEqual(['+I[4, 2]']);
  });

  it('applies to an aggregation', async () => {
    const { clock, l, job } = await over("SELECT /*+ STATE_TTL('l' = '1s') */ k, COUNT(*) FROM l GROUP BY k", {});
    await l.insert(['a', 1]);
    await clock.advance(SECOND);
    await l.insert(['a', 1]);
    expect(job.take()).toEqual(['+I[a, 1]', '+I[a, 1]']);
  });

  it.each([
    ["STATE_TTL('m' = '1 s')", "reads no table 'm'"],
    ["STATE_TTL('l' = 'soon')", "'soon' is no duration"],
    ['STATE_TTL(l)', 'gives no lifetime'],
  ])('refuses %s', async (hint, message) => {
    await expect(over(`SELECT /*+ ${hint} */ k, COUNT(*) FROM l GROUP BY k`)).rejects.toThrow(message);
  });
});

describe('across restores', () => {
  const JOIN = [
    SALES,
    RESULTS,
    ledgerTable('others (shop STRING, amount INT)'),
    'INSERT INTO results SELECT s.shop, s.amount + o.amount FROM sales s JOIN others o ON s.shop = o.shop AND s.amount < o.amount',
  ];

  it.each([
    [
      'an aggregation',
      TOTALS,
      ['+I[a, 1]', '-U[a, 1]', '+U[a, 11]', '-U[a, 11]', '+U[a, 111]', '-U[a, 111]', '+U[a, 1111]'],
    ],
    ['a join', JOIN, [11, 101, 110, 1001, 1010, 1100].map((sum) => `+I[a, ${sum}]`)],
  ])('%s keeps its state when the TTL is turned on and off', async (_, script, expected) => {
    const settings = checkpointsIn(temporaryDirectory());
    const ledger = new Ledger();
    for (const [i, ttl] of ['0 ms', '1 h', '0 ms', '2 h'].entries()) {
      const job = await ledger.run({ ...settings, 'table.exec.state.ttl': ttl }, ...script);
      await ledger.feed(['a', 10 ** i]);
      await ledger.feed(['b', null]);
      await job.getJobClient().stop();
    }
    expect(ledger.committed().filter((row) => row.includes('[a'))).toEqual(expected);
  });
});
