import { Types } from '@millrace/core';
import { expect, it } from 'vitest';
import { Channel } from '../src/parallel/channel.js';
import { compileRowPacking, unpackKinds } from '../src/parallel/row-packing.js';

const packing = compileRowPacking([
  { name: 'n', type: Types.INT },
  { name: 's', type: Types.STRING },
]);

it('keeps each batch in one parcel, and writes over no parcel that is unanswered', () => {
  const unanswered = [];
  const channel = new Channel(packing, (parcel) => unanswered.push(parcel));
  const [sent, received, batchEnds] = [[], [], new Set([0])];
  const answer = () => {
    const { rows, kinds } = unanswered.shift();
    const unpackedKinds = kinds && unpackKinds(kinds, 0, rows.count);
    const unpacked = packing.unpack(rows, { numbers: 0, text: 0, others: 0 }, rows.count);
    for (const [i, row] of unpacked.entries()) received.push(`${unpackedKinds?.[i] ?? '+I'}${row}`);
    expect(batchEnds).toContain(received.length);
    channel.onReceipt();
  };
  for (const size of [1, 5000, 0, 9000, 3, 40_000, 8191, 1, 2, 20_000, 7]) {
    const rows = Array.from({ length: 2 * size }, (_, i) => [sent.length + i, `row ${i}`]);
    const kinds = size % 2 === 0 ? undefined : rows.map((_, i) => ['+I', '-U', '+U'][i % 3]);
    const indexes = Int32Array.from({ length: size }, (_, i) => 2 * i + 1);
    channel.add({ rows, kinds }, indexes);
    for (const i of indexes) sent.push(`${kinds?.[i] ?? '+I'}${rows[i]}`);
    batchEnds.add(sent.length);
    if (channel.isFull) channel.flush();
    while (unanswered.length > 2) answer();
  }
  channel.flush();
  while (unanswered.length > 0) answer();
  expect(received).toEqual(sent);
});

it('is congested from the sixteenth unanswered parcel until an answer', () => {
  const channel = new Channel(packing, () => {});
  for (let watermark = 0; watermark < 16; watermark++) {
    expect(channel.isCongested).toBe(false);
    channel.addSignal(watermark);
    channel.flush();
  }
  expect(channel.isCongested).toBe(true);
  channel.onReceipt();
  expect(channel.isCongested).toBe(false);
});
