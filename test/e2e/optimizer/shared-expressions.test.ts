import { ScalarFunction } from '@millrace/table';
import { expect, it } from 'vitest';
import { TestBed } from '../../support/test-bed.js';

async function callsFor(sql, deterministic = true) {
  const bed = new TestBed();
  const seen = [];
  class Twice extends ScalarFunction {
    resultType = 'INT';
    isDeterministic() {
      return deterministic;
    }
    eval(v) {
      seen.push(v);
      return 2 * v;
    }
  }
  await bed.env.createTemporarySystemFunction('twice', Twice);
  const [l] = await bed.source('l (v INT)');
  const job = await bed.query(sql);
  await l.insert([1], [2]);
  return { seen, rows: job.take() };
}

it('a call that the filter and the projection repeat is made once for a row', async () => {
  expect(await callsFor('SELECT twice(v), twice(v) + 1 FROM l WHERE twice(v) > 2')).toEqual({
    seen: [1, 2],
    rows: ['+I[4, 5]'],
  });
});

it('a CASE still guards a repeated call', async () => {
  const { seen } = await callsFor('SELECT CASE WHEN v > 1 THEN twice(v) + twice(v) END FROM l');
  expect(seen).toEqual([2]);
});

it('a function that is not deterministic is called each time', async () => {
  expect((await callsFor('SELECT twice(v) + twice(v) FROM l', false)).seen).toEqual([1, 1, 2, 2]);
});
