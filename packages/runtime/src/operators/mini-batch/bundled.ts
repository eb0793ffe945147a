import type { Batch } from '@millrace/core';
import type { MiniBatch } from '@millrace/planner';
import type { Operator, OperatorContext } from '../../operator.js';
import { sliceBatch } from '../../slice-batch.js';

/** Holds changes back, outside state, so that those which undo each other are never sent. */
export interface Bundle {
  add(batch: Batch): void;
  /** Sends what is left of them, and starts anew. */
  send(): Generator<void>;
}

/**
 * Sends the bundle when it is full or old, and before a watermark, a barrier or the end. So no row becomes late by it,
 * and no checkpoint needs to hold it.
 */
export function bundled(
  bundle: Bundle,
  { size, latency }: { readonly size: MiniBatch['size']; readonly latency?: MiniBatch['latency'] },
  { flushAfter }: Pick<OperatorContext, 'flushAfter'>,
): Operator {
  let held = 0;

  function flush(): Generator<void> | undefined {
    if (held === 0) return undefined;
    held = 0;
    flushAfter(undefined);
    return bundle.send();
  }

  function add(batch: Batch): void {
    if (held === 0) flushAfter(latency);
    held += batch.rows.length;
    bundle.add(batch);
  }

  function* addInParts(batch: Batch): Generator<void> {
    const { rows, kinds } = batch;
    for (let start = 0, end = 0; start < rows.length; start = end) {
      end = Math.min(start + size - held, rows.length);
      while (end < rows.length && kinds?.[end - 1] === '-U') end++;
      add(sliceBatch(batch, start, end));
      if (held >= size) yield* flush() ?? [];
    }
  }

  return {
    onBatch: (batch) => (held + batch.rows.length < size ? add(batch) : addInParts(batch)),
    onWatermark: flush,
    onFlush: flush,
    onEnd: flush,
  };
}
