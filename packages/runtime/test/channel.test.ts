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
    const unpackedKinds = kinds && unpackKinds(kinds);
    for (const [i, row] of packing.unpack(rows).entries()) received.push(`${unpackedKinds?.[i] ?? '+I'}${row}`);
    expect(batchEnds).toContain(received.length);
    channel.onReceipt();
  };
  for (const size of [1, 5000, 0, 9000, 3, 40_000, 8191, 1, 2, 20_000, 7]) {
    channel.reserve(size);
    for (let i = 0; i < size; i++) {
      const [row, kind] = [[sent.length, `row ${i}`], size % 2 === 0 ? '+I' : ['+I', '-U', '+U'][i % 3]];
      channel.add(row, kind);
      sent.push(`${kind}${row}`);
    }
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
