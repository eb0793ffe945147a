import { expect, it } from 'vitest';
import { Outlet } from '../src/job/outlet.js';
import { Vertex } from '../src/job/vertex.js';
import { eachChange } from '../src/operators/each-change.js';

it('long work that sends nothing is still done in steps', () => {
  const vertex = new Vertex(1, new Outlet(1000));
  const perStep = [];
  vertex.operator = { onBatch: (batch) => eachChange(batch, vertex.out, () => perStep[perStep.length - 1]++) };
  vertex.receive({ rows: new Array(100_000).fill([]) }, 0);
  while (vertex.hasWork) {
    perStep.push(0);
    vertex.step();
  }
  expect(perStep.reduce((sum, count) => sum + count)).toBe(100_000);
  expect(Math.max(...perStep)).toBeLessThan(2000);
  expect(perStep.length).toBeLessThan(200);
});
