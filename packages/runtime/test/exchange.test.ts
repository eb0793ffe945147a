import { Types } from '@millrace/core';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Exchange } from '../src/parallel/exchange.js';
import { broadcast, compileRouting } from '../src/parallel/routing.js';

const SEEDED = { seed: 1, numRuns: 200 };
const fields = [
  { name: 'key', type: Types.INT },
  { name: 'text', type: Types.STRING },
];

/** Thread 0 sends the elements. Gives what each thread passes on, and the receipts that came back. */
function exchanged(elements, receivers, routing, batchSize) {
  let [parcels, receipts] = [0, 0];
  const exchanges = Array.from({ length: receivers }, (_, thread) => {
    const send = (message, to) => {
      if (typeof message === 'number') return void receipts++;
      parcels++;
      exchanges[to].onParcel(structuredClone(message), thread);
    };
    return new Exchange({ fields, thread, senders: 1, receivers, routing, batchSize }, { endpoints: [], send });
  });
  for (const element of elements) exchanges[0].receive(element);
  exchanges[0].flush();
  const outputs = exchanges.map(({ vertex }) => {
    const output = [];
    vertex.out.connect({ wantsInput: true, receive: (element) => output.push(element) }, 0);
    while (vertex.hasWork) vertex.step();
    return output;
  });
  expect(receipts).toBe(parcels);
  return outputs;
}

const flattened = (elements) =>
  elements.flatMap((each) => each.rows?.map((row, i) => [each.kinds?.[i] ?? '+I', ...row]) ?? [each]);

const change = fc.tuple(fc.nat(9), fc.option(fc.string()), fc.constantFrom(['+I'], ['-D'], ['-U', '+U']));
const batch = fc.array(change, { maxLength: 30, size: 'max' }).map((changes) => ({
  rows: changes.flatMap(([key, text, kinds]) => kinds.map(() => [key, text])),
  kinds: changes.flatMap(([, , kinds]) => kinds),
}));
const inserts = batch.map(({ rows }) => ({ rows }));
const stream = fc
  .array(fc.oneof(batch, inserts, fc.constant('watermark')))
  .map((elements) => elements.map((each, i) => (each === 'watermark' ? i : each)));
const sizes = fc.integer({ min: 1, max: 5 });

it('gives each thread its rows and every watermark in order, and keeps an update in one batch', () => {
  fc.assert(
    fc.property(stream, sizes, sizes, (elements, receivers, batchSize) => {
      const routing = compileRouting(([key]) => key % receivers, receivers);
      for (const [thread, output] of exchanged(elements, receivers, routing, batchSize).entries()) {
        const isOwn = (each) => typeof each === 'number' || each[1] % receivers === thread;
        expect(flattened(output)).toEqual(flattened(elements).filter(isOwn));
        for (const { rows = [], kinds } of output) {
          expect(kinds?.at(-1)).not.toBe('-U');
          if (thread > 0) expect(rows.length).toBeLessThanOrEqual(batchSize + 1);
        }
      }
    }),
    SEEDED,
  );
});

it('gives every thread all rows of a broadcast', () => {
  fc.assert(
    fc.property(stream, sizes, sizes, (elements, receivers, batchSize) => {
      for (const output of exchanged(elements, receivers, broadcast(receivers), batchSize))
        expect(flattened(output)).toEqual(flattened(elements));
    }),
    SEEDED,
  );
});
