import { $, call } from '@millrace/table';
import { expect, test } from 'vitest';
import { BATCH, rowsOf } from '../../support/statements.js';
import { TestBed } from '../../support/test-bed.js';
import { run, withFunctions } from './support.js';

const TIMES = 'ts TIMESTAMP(3), arrived AS PROCTIME(), WATERMARK FOR ts AS ts';

async function bedWithRates(time, changelogMode?) {
  const bed = new TestBed({ 'pipeline.auto-watermark-interval': '0' });
  const [orders] = await bed.source(`orders (amount INT, unit STRING, ${TIMES})`);
  const [rates] = await bed.source(`history (currency STRING, rate INT, ${TIMES})`, { changelogMode });
  await bed.env.createTemporarySystemFunction(
    'rates',
    bed.env.from('history').createTemporalTableFunction($(time), $('currency')),
  );
  return { bed, orders, rates };
}

test('in event time, a row meets the version of its own time, whenever that arrives', async () => {
  const { bed, orders, rates } = await bedWithRates('ts');
  const query = await bed.query(
    'SELECT amount * rate FROM orders o, LATERAL TABLE(rates(o.ts)) WHERE rates.currency = o.unit',
  );
  await orders.insert([1, 'EUR', 500], [2, 'EUR', 1000], [3, 'EUR', 2999], [4, 'EUR', 3000], [5, 'YEN', 3000]);
  expect(query.take()).toEqual([]);
  await rates.insert(['EUR', 10, 1000], ['EUR', 100, 3000], ['EUR', 7, 4000]);
  expect(query.take()).toEqual(['+I[20]', '+I[30]', '+I[400]']);
});

test('in processing time, a row meets the last version that has come, and later ones change nothing', async () => {
  const { bed, orders, rates } = await bedWithRates('arrived', ['+I', '-U', '+U', '-D']);
  const query = await bed.query(
    'SELECT amount, r.rate FROM orders o LEFT JOIN LATERAL TABLE(rates(o.arrived)) r ON r.currency = o.unit',
  );
  await orders.insert([1, 'EUR', 0]);
  await rates.insert(['EUR', 10, 9], ['EUR', 11, 0], [null, 1, 0]);
  await orders.insert([2, 'EUR', 0], [3, null, 0]);
  await rates.change(['-U', 'EUR', 11, 0], ['+U', 'EUR', 12, 0]);
  await orders.insert([4, 'EUR', 0]);
  await rates.change(['-D', 'EUR', 12, 0]);
  await orders.insert([5, 'EUR', 0]);
  expect(query.take()).toEqual(['+I[1, null]', '+I[2, 11]', '+I[3, null]', '+I[4, 12]', '+I[5, null]']);
});

test('a filter on the versions does not bring an older one back', async () => {
  const { bed, orders, rates } = await bedWithRates('arrived');
  const query = await bed.query(
    'SELECT amount FROM orders o, LATERAL TABLE(rates(o.arrived)) r WHERE currency = UPPER(unit) AND rate < 20',
  );
  await rates.insert(['EUR', 10, 0], ['YEN', 10, 0], ['EUR', 30, 0]);
  await orders.insert([1, 'eur', 0], [2, 'yen', 0]);
  expect(query.take()).toEqual(['+I[2]']);
});

test('works inline in joinLateral, and in batch mode', async () => {
  const env = await withFunctions({}, BATCH);
  const at = (second) => `TIMESTAMP '2024-01-01 00:00:0${second}'`;
  const history = env.sqlQuery(
    `SELECT * FROM (VALUES ('EUR', 100, ${at(3)}), ('EUR', 10, ${at(1)})) AS t(currency, rate, since)`,
  );
  const orders = env.sqlQuery(
    `SELECT * FROM (VALUES ('EUR', ${at(0)}), ('EUR', ${at(2)}), ('EUR', ${at(4)})) AS t(unit, ts)`,
  );
  const rates = history.createTemporalTableFunction($('since'), $('currency'));
  const joined = orders.joinLateral(call(rates, $('ts')), $('unit').isEqual($('currency')));
  expect(await rowsOf(joined.select($('rate')).execute())).toEqual(['+I[10]', '+I[100]']);
  await expect((await withFunctions()).createTemporarySystemFunction('rates', rates)).rejects.toThrow(
    'another TableEnvironment',
  );
});

test.each([
  [
    'ts',
    'orders o, LATERAL TABLE(rates(o.ts))',
    "must equate the whole primary key of the versioned table: 'currency'",
  ],
  ['ts', 'orders o, LATERAL TABLE(rates(o.ts, 1))', 'takes one time attribute'],
  [
    'ts',
    'orders o, LATERAL TABLE(rates(o.amount))',
    'A temporal table function takes a time attribute of the left table',
  ],
  ['ts', 'TABLE(rates(1))', 'only stand on the right side of a join'],
  ['ts', 'orders o RIGHT JOIN LATERAL TABLE(rates(o.ts)) ON TRUE', 'cannot have a temporal table function'],
  ['arrived', 'orders o, LATERAL TABLE(rates(o.ts)) WHERE currency = unit', 'lacks an event-time attribute'],
  ['rate', 'orders o, LATERAL TABLE(rates(o.ts)) WHERE currency = unit', "'rate' is none"],
])('by %s, refuses FROM %s', async (time, from, message) => {
  const { bed } = await bedWithRates(time);
  await expect(run(bed.env, `SELECT 1 FROM ${from}`)).rejects.toThrow(message);
});
