import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BatchBuilder } from '../src/values/batch.js';

const step = fc.oneof(fc.constantFrom('+I', '+I', '+I', '-U', '+U', '-D', 'take'), fc.nat(3));

it('a batch holds just what was added and not taken back, whatever the size of those before it', () => {
  fc.assert(
    fc.property(fc.array(step, { size: 'large' }), (steps) => {
      const builder = new BatchBuilder();
      const batches = [];
      let changes = [];
      for (const [n, each] of [...steps, 'take'].entries()) {
        if (each === 'take') {
          batches.push([builder.take(), changes]);
          changes = [];
        } else if (typeof each === 'number') {
          changes = changes.slice(0, Math.max(changes.length - each, 0));
          builder.truncate(changes.length);
        } else {
          builder.add([n], each);
          changes.push([[n], each]);
        }
        expect(builder.size).toBe(changes.length);
      }
      for (const [{ rows, kinds = rows.map(() => '+I') }, expected] of batches)
        expect([rows, kinds]).toStrictEqual([0, 1].map((part) => expected.map((change) => change[part])));
    }),
    { seed: 1, numRuns: 300 },
  );
});
