// Tables past the sizes at which they take further pages and split their index.
import { Types } from '@millrace/core';
import { expect, it } from 'vitest';
import { HeapState } from '../src/state/heap-state.js';

const KEYS = 150_000;

const differences = (actual, expected) =>
  [...expected].filter(([key, value]) => actual.get(key) !== value).length + Math.abs(actual.size - expected.size);

it.each([1, 2, 3, 5])('a table with %i key columns holds what a Map holds, and its changes rebuild it', (width) => {
  const state = new HeapState(new Array(width).fill(Types.INT), true);
  const keyOf = (n) => Array.from({ length: width }, (_, i) => n + i);
  const [expected, saved] = [new Map(), new Map()];
  let seed = width;
  const random = (limit) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % limit;
  };
  for (const [round, deletions] of [1, 1, 8, 3, 0].entries()) {
    let wrong = 0;
    for (let step = 0; step < KEYS; step++) {
      const n = random(KEYS);
      if (state.byKey.peek(keyOf(n)) !== expected.get(n)) wrong++;
      if (random(10) < deletions) {
        state.byKey.delete(keyOf(n));
        expected.delete(n);
      } else {
        state.byKey.set(keyOf(n), step);
        expected.set(n, step);
      }
    }
    const all = round === 3;
    if (all) saved.clear();
    for (const [[n], value] of state.takeChanges(all)) {
      if (value === undefined) saved.delete(n);
      else saved.set(n, value);
    }
    const held = new Map([...state.entries()].map(([[n], value]) => [n, value]));
    expect([wrong, state.size, differences(held, expected), differences(saved, expected)]).toEqual([
      0,
      expected.size,
      0,
      0,
    ]);
    expect([...state.takeChanges(false)]).toEqual([]);
  }
  expect(state.size).toBeGreaterThan(2 ** 16);
});

it('a large table keeps the order of its entries, and gives them up in that order', () => {
  const state = new HeapState([Types.INT]);
  for (let n = 0; n < KEYS; n++) state.byKey.set([n], n);
  expect([...state.entries()].findIndex(([[n]], i) => n !== i)).toBe(-1);
  const taken = [...state.takeSome(100_000), ...state.takeSome(KEYS)];
  expect([taken.length, taken.findIndex(([[n]], i) => n !== i), state.size]).toEqual([KEYS, -1, 0]);
});

it('the size of a large table is estimated from all of its pages', () => {
  const state = new HeapState([Types.INT]);
  const text = 'x'.repeat(2000);
  for (let n = 0; n < KEYS; n++) state.byKey.set([n], n < KEYS / 2 ? 0 : text);
  expect(state.heapBytes() / ((KEYS / 2) * text.length)).toBeCloseTo(1, 0);
});
