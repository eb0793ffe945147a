import { ChangelogMode } from '@millrace/core';
import { describe, expect, test } from 'vitest';
import { settle } from '../support/manual-clock.js';
import { TestBed } from '../support/test-bed.js';

/** Joins hand-fed orders to a table of names. With `manual`, each call waits until the test answers it. */
async function lookupJoin({ hint, join = 'JOIN', on = '', manual, cache, maxBatchSize, changelogMode, settings } = {}) {
  const bed = new TestBed(settings);
  const [orders] = await bed.source('orders (n INT, customer INT, pt AS PROCTIME())', { changelogMode });
  const names = new Map([
    [1, ['Ann']],
    [2, ['Bo']],
    [3, ['Cy', 'Cyd']],
  ]);
  const calls = [];
  const waiting = new Map();
  const reader = {
    maxBatchSize,
    isClosed: false,
    async lookup(keys) {
      calls.push(keys.flat());
      if (manual) await new Promise((resolve) => waiting.set(keys[0][0], resolve));
      return keys.map(([id]) => (names.get(id) ?? []).map((name) => [name, id]));
    },
    close() {
      reader.isClosed = true;
    },
  };
  const open = (keyColumns) => {
    expect(keyColumns).toEqual([1]);
    return reader;
  };
  await bed.table('customers (name STRING, id INT, loud AS UPPER(name))', {
    createSource: () => ({ lookup: { cache, open } }),
  });
  const hints = hint === undefined ? '' : `/*+ LOOKUP('table' = 'c', ${hint}) */`;
  const query = await bed.query(`SELECT ${hints} n, loud FROM orders o
    ${join} customers FOR SYSTEM_TIME AS OF o.pt AS c ON o.customer = c.id ${on}`);
  let count = 0;
  return {
    ...query,
    clock: bed.clock,
    orders,
    names,
    reader,
    /** Sends one batch of orders, numbered from 1. */
    order: (...customers) => orders.insert(...customers.map((customer) => [++count, customer])),
    takeCalls: () => calls.splice(0),
    answer(id) {
      waiting.get(id)();
      return settle();
    },
  };
}

test('each row meets what the table holds at that moment, and a NULL key is not looked up', async () => {
  const job = await lookupJoin();
  await job.order(1, null, 3, 9);
  job.names.set(1, ['Anna']);
  await job.order(1);
  expect(job.take()).toEqual(['+I[1, ANN]', '+I[3, CY]', '+I[3, CYD]', '+I[5, ANNA]']);
  expect(job.takeCalls()).toEqual([[1], [3], [9], [1]]);
  await job.orders.end();
  await job.done;
  expect([job.reader.isClosed, job.clock.pending]).toEqual([true, 0]);
});

test('a left join pads where the key or the further condition finds nothing', async () => {
  const job = await lookupJoin({ join: 'LEFT JOIN', on: 'AND CHAR_LENGTH(c.name) > o.n' });
  await job.order(1, 3, 2, null, 9);
  expect(job.take()).toEqual(['+I[1, ANN]', '+I[2, CYD]', '+I[3, null]', '+I[4, null]', '+I[5, null]']);
});

test('the rows of a batch share calls, as large as the source takes', async () => {
  const job = await lookupJoin({ maxBatchSize: 2 });
  await job.order(1, 2, 1, 9, 2);
  expect(job.takeCalls()).toEqual([[1, 2], [9]]);
  expect(job.take()).toEqual(['+I[1, ANN]', '+I[2, BO]', '+I[3, ANN]', '+I[5, BO]']);
});

test.each([
  ['IO', /customers.* failed: no route/, () => Promise.reject(new Error('no route'))],
  ['PLUGIN', /customers.* did not give a list of rows for each key/, async () => []],
])('a broken look-up fails the job with %s, and names the table', async (code, message, lookup) => {
  const job = await lookupJoin();
  job.reader.lookup = lookup;
  await job.order(1);
  await expect(job.done).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  expect([job.reader.isClosed, job.clock.pending]).toEqual([true, 0]);
});

describe('the LOOKUP hint', () => {
  test.each([
    [{}, [[1], [2], [3]], []],
    [{ hint: "'async' = 'true', 'capacity' = '2'" }, [[1], [2]], [[3]]],
    [{ settings: { 'table.exec.async-lookup.buffer-capacity': '2' } }, [[1], [2]], [[3]]],
    [{ hint: "'async' = 'false'" }, [[1]], [[2]]],
  ])('%j limits the calls under way', async (options, atFirst, afterOneAnswer) => {
    const job = await lookupJoin({ ...options, manual: true });
    await job.order(1, 2, 3);
    expect(job.takeCalls()).toEqual(atFirst);
    await job.answer(1);
    expect(job.takeCalls()).toEqual(afterOneAnswer);
    expect(job.take()).toEqual(['+I[1, ANN]']);
  });

  test.each([
    [{}, [], ['+I[1, ANN]', '+I[2, BO]']],
    [{ hint: "'output-mode' = 'allow_unordered'" }, ['+I[2, BO]'], ['+I[1, ANN]']],
    [{ settings: { 'table.exec.async-lookup.output-mode': 'ALLOW_UNORDERED' } }, ['+I[2, BO]'], ['+I[1, ANN]']],
  ])('%j decides whether a quick answer overtakes a slow one', async (options, early, late) => {
    const job = await lookupJoin({ ...options, manual: true });
    await job.order(1, 2);
    await job.answer(2);
    expect(job.take()).toEqual(early);
    await job.answer(1);
    expect(job.take()).toEqual(late);
  });

  test('changes keep their kinds and their order, even where disorder is allowed', async () => {
    const hint = "'output-mode' = 'allow_unordered'";
    const job = await lookupJoin({ hint, manual: true, changelogMode: ChangelogMode.ALL });
    await job.orders.change(['+I', 7, 1], ['-U', 7, 1], ['+U', 7, 2]);
    await job.answer(2);
    expect(job.take()).toEqual([]);
    await job.answer(1);
    expect(job.take()).toEqual(['+I[7, ANN]', '-U[7, ANN]', '+U[7, BO]']);
  });

  test('a call that passes the time-out fails the job', async () => {
    const job = await lookupJoin({ hint: "'timeout' = '5s'", manual: true });
    await job.order(1);
    await job.clock.advance(4999);
    await job.answer(1);
    expect(job.take()).toEqual(['+I[1, ANN]']);
    await job.order(2);
    await job.clock.advance(5000);
    await expect(job.done).rejects.toThrow(/customers.* took more than 5000 ms/);
  });

  const RETRY = `'retry-predicate' = 'lookup_miss', 'retry-strategy' = 'fixed_delay',
    'fixed-delay' = '10s', 'max-attempts' = '2'`;

  test('only the keys that miss are asked for again, until they appear or the attempts run out', async () => {
    const job = await lookupJoin({ hint: RETRY, join: 'LEFT JOIN', maxBatchSize: 10 });
    await job.order(1, 8, 9);
    job.names.set(8, ['Hal']);
    await job.clock.advance(9999);
    expect(job.take()).toEqual(['+I[1, ANN]']);
    await job.clock.advance(1);
    expect(job.take()).toEqual(['+I[2, HAL]']);
    await job.clock.advance(10_000);
    expect(job.take()).toEqual(['+I[3, null]']);
    expect(job.takeCalls()).toEqual([[1, 8, 9], [8, 9], [9]]);
  });

  test('the time-out covers the retries', async () => {
    const job = await lookupJoin({ hint: `${RETRY}, 'timeout' = '15s'` });
    await job.order(9);
    await job.clock.advance(15_000);
    await expect(job.done).rejects.toThrow('retries included');
    expect(job.clock.pending).toBe(0);
  });

  test('a job that waits to retry can be cancelled at once', async () => {
    const job = await lookupJoin({ hint: RETRY });
    await job.order(9);
    await job.result.getJobClient().cancel();
    expect([job.reader.isClosed, job.clock.pending]).toEqual([true, 0]);
  });
});

describe('the cache', () => {
  test.each([
    [true, [[1], [9]]],
    [false, [[1], [9], [9]]],
  ])('with cacheMissingKey %s', async (cacheMissingKey, calls) => {
    const job = await lookupJoin({ cache: { cacheMissingKey } });
    await job.order(1, 9);
    job.names.set(1, ['Anna']);
    await job.order(1, 9);
    expect(job.takeCalls()).toEqual(calls);
    expect(job.take()).toEqual(['+I[1, ANN]', '+I[3, ANN]']);
  });

  test('drops the least recently used keys to stay within its rows', async () => {
    const job = await lookupJoin({ cache: { maxRows: 3, cacheMissingKey: true } });
    for (const customer of [1, 2, 1, 3, 1, 2, 3]) await job.order(customer);
    expect(job.takeCalls()).toEqual([[1], [2], [3], [2], [3]]);
  });

  test.each([
    ['expireAfterWrite', [1, 0, 1, 1]],
    ['expireAfterAccess', [1, 0, 0, 1]],
  ])('forgets by %s', async (setting, expected) => {
    const job = await lookupJoin({ cache: { [setting]: 1000, cacheMissingKey: true } });
    const calls = [];
    for (const pause of [0, 999, 1, 1000]) {
      await job.clock.advance(pause);
      await job.order(1);
      calls.push(job.takeCalls().length);
    }
    expect(calls).toEqual(expected);
  });
});
