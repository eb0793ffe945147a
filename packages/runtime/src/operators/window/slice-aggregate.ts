import type { RowData } from '@millrace/core';
import type { Accumulator } from '@millrace/functions';
import type { TimeWindows } from '@millrace/planner';
import { type Operator, type OperatorContext, typesAt } from '../../operator.js';
import type { Key } from '../../state/state.js';
import { insertAt } from '../array-edits.js';
import type { SessionContents } from './sessions.js';
import type { Slicing } from './slicing.js';
import { wallClockReader, windowOperator } from './window-operator.js';
import { WindowTime } from './window-time.js';

interface KeySlices {
  /** Ascending. */
  readonly slices: number[];
  readonly accumulators: Accumulator[];
  /** The window to send next, which has a timer. */
  next: number;
}

/** Aggregates TUMBLE, HOP and CUMULATE windows: each row goes into one slice, and a window merges its slices. */
export function createSliceAggregate(
  windows: TimeWindows,
  slicing: Slicing,
  keys: readonly number[],
  { create, add, merge, send }: SessionContents<Accumulator>,
  context: OperatorContext,
): Operator {
  const time = new WindowTime(windows, context);
  const readerForBatch = wallClockReader(windows, time, context);
  const state = context.state<KeySlices>('slices', typesAt(context.inputs[0].fields, keys));
  const byRow = state.by(keys);
  const timers = context.timers('windows', windows.domain);
  const cumulates = windows.shape.kind === 'cumulate';

  /** The first window of the slice that is still open. It is after the last where there is none. */
  function firstOpenWindowOf(slice: number): number {
    const last = slicing.lastWindowOf(slice);
    if (time.isClosed(last)) return Number.POSITIVE_INFINITY;
    let window = slicing.firstWindowOf(slice);
    while (time.isClosed(window)) window += slicing.step;
    return window;
  }

  function accumulatorOf(row: RowData, slice: number, window: number): Accumulator {
    const entry = byRow.get(row);
    if (entry === undefined) {
      const accumulator = create();
      byRow.set(row, { slices: [slice], accumulators: [accumulator], next: window });
      timers.add(time.closingOf(window), byRow.keyOf(row));
      return accumulator;
    }
    const { slices, accumulators } = entry;
    const at = lowerBound(slices, slice);
    if (at < slices.length && slices[at] === slice) return accumulators[at];
    insertAt(slices, at, slice);
    insertAt(accumulators, at, create());
    if (window < entry.next) awaitWindow(entry, window, byRow.keyOf(row));
    return accumulators[at];
  }

  function awaitWindow(entry: KeySlices, window: number, key: Key): void {
    entry.next = window;
    timers.add(time.closingOf(window), key);
  }

  function sendNext(entry: KeySlices, key: Key): void {
    const { slices, accumulators, next: window } = entry;
    let count = 1;
    while (count < slices.length && slices[count] <= window) count++;
    // The first slice takes in the others, unless a later window needs it alone.
    const isReusable = count === 1 || cumulates || slicing.lastWindowOf(slices[0]) === window;
    const total = isReusable ? accumulators[0] : create();
    for (let i = isReusable ? 1 : 0; i < count; i++) merge(total, accumulators[i]);
    send(key, total, slicing.startOf(window), window, time.timeOf(window));

    if (cumulates) {
      slices.splice(1, count - 1);
      accumulators.splice(1, count - 1);
    }
    while (slices.length > 0 && slicing.lastWindowOf(slices[0]) <= window) {
      slices.shift();
      accumulators.shift();
    }
    if (slices.length === 0) state.byKey.delete(key);
    else awaitWindow(entry, Math.max(window + slicing.step, slicing.firstWindowOf(slices[0])), key);
  }

  return windowOperator(windows, timers, context, {
    onBatch({ rows, kinds }) {
      const timeOf = readerForBatch();
      // Neighbours mostly share a slice, and the watermark stands still within a batch.
      let slice = Number.NaN;
      let window = 0;
      let isOpen = false;
      for (let i = 0; i < rows.length; i++) {
        const row = rows[i];
        const wallClock = timeOf(row);
        if (wallClock === null) continue;
        if (!(wallClock < slice && wallClock >= slice - slicing.sliceSize)) {
          slice = slicing.sliceOf(wallClock);
          window = firstOpenWindowOf(slice);
          isOpen = window <= slicing.lastWindowOf(slice);
        }
        if (isOpen) add(accumulatorOf(row, slice, window), row, kinds === undefined ? '+I' : kinds[i]);
        else if (slicing.firstWindowOf(slice) <= slicing.lastWindowOf(slice)) context.countLateRow();
      }
    },
    onTimer({ time: due, key }) {
      const entry = state.byKey.get(key);
      if (entry !== undefined && time.closingOf(entry.next) === due) sendNext(entry, key);
    },
  });
}

/** Where `slice` is, or belongs. The last place is tried first, since that is where rows in order go. */
function lowerBound(slices: readonly number[], slice: number): number {
  let high = slices.length - 1;
  if (slices[high] <= slice) return slices[high] === slice ? high : high + 1;
  let low = 0;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (slices[middle] < slice) low = middle + 1;
    else high = middle;
  }
  return low;
}
