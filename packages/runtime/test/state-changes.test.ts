import { Types } from '@millrace/core';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compileRowPacking } from '../src/parallel/row-packing.js';
import { HeapState } from '../src/state/heap-state.js';
import { TimerHeap } from '../src/state/timer-heap.js';

const SEEDED = { seed: 6, numRuns: 300 };
const steps = (...actions) => fc.array(fc.tuple(fc.constantFrom(...actions), fc.nat(12)), { size: 'large' });

it('the changes of keyed state, applied in order, rebuild it', () => {
  fc.assert(
    fc.property(steps('set', 'set', 'change', 'delete', 'delete', 'save', 'save all'), (actions) => {
      const state = new HeapState([Types.INT], true);
      const saved = new Map();
      for (const [action, key] of [...actions, ['save']]) {
        if (action === 'set') state.byKey.set([key], [0]);
        else if (action === 'change') state.byKey.get([key])?.push(1);
        else if (action === 'delete') state.byKey.delete([key]);
        if (!action.startsWith('save')) continue;
        if (action === 'save all') saved.clear();
        for (const [[each], value] of state.takeChanges(action === 'save all')) {
          if (value === undefined) saved.delete(each);
          else saved.set(each, [...value]);
        }
        expect(saved).toEqual(new Map([...state.entries()].map(([[each], value]) => [each, value])));
        expect([...state.takeChanges(false)]).toEqual([]);
      }
    }),
    SEEDED,
  );
});

it('the changes of timers, applied in order, rebuild them', () => {
  fc.assert(
    fc.property(steps('add', 'add', 'add', 'poll', 'poll', 'save', 'save all'), (actions) => {
      const timers = new TimerHeap(true);
      const saved = new Map();
      let serial = 0;
      for (const [action, time] of [...actions, ['save']]) {
        if (action === 'add') timers.add(time % 4, [serial++]);
        else if (action === 'poll') timers.poll(time % 4);
        if (!action.startsWith('save')) continue;
        if (action === 'save all') saved.clear();
        for (const [at, replaces, keys] of timers.takeChanges(action === 'save all')) {
          saved.set(at, [...(replaces ? [] : (saved.get(at) ?? [])), ...keys]);
        }
      }
      for (const [time, keys] of [...saved].sort(([a], [b]) => a - b)) {
        for (const key of keys) expect(timers.poll(Infinity)).toEqual({ time, key });
      }
      expect(timers.next).toBe(Infinity);
    }),
    SEEDED,
  );
});

it('rows cross threads unchanged', () => {
  const columns = [
    [Types.STRING, fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('\ud83d', '\ude00', 'x'.repeat(9000)))],
    [Types.BIGINT, fc.oneof(fc.maxSafeInteger(), fc.constant(2n ** 62n))],
    [Types.DOUBLE, fc.oneof(fc.double(), fc.constantFrom(Number.NaN, -0))],
    [Types.BOOLEAN, fc.boolean()],
    [Types.BYTES, fc.uint8Array()],
    [Types.map(Types.STRING, Types.array(Types.INT)), fc.constant(new Map([['a', [1, null]]]))],
  ];
  const { add, unpack } = compileRowPacking(columns.map(([type], i) => ({ name: `c${i}`, type })));
  const crossed = (given) => {
    const packed = { count: 0, numbers: new Float64Array(given.length * columns.length), text: '', others: [] };
    const indexes = Int32Array.from(given.keys());
    for (const half of [indexes.subarray(0, 2), indexes.subarray(2)]) add(packed, given, half);
    const [arrived, cursor] = [structuredClone(packed), { numbers: 0, text: 0, others: 0 }];
    return given.flatMap(() => unpack(arrived, cursor, 1));
  };
  const rows = fc.array(fc.tuple(...columns.map(([, values]) => fc.option(values))));
  fc.assert(
    fc.property(rows, (given) => void expect(crossed(given)).toEqual(given)),
    SEEDED,
  );
});
