import type { Batch, RowData, RowKind } from '@millrace/core';
import type { Output } from '../operator.js';

export type ChangeHandler = (row: RowData, kind: RowKind) => void;

/** For an operator that may send many rows for each change. It lets them drain between changes. */
export function* eachChange(batch: Batch, out: Output, handle: ChangeHandler): Generator<void> {
  for (let next = 0; next < batch.rows.length; ) {
    next = untilFull(batch, next, out, handle);
    if (out.full) yield;
  }
}

/** V8 optimises this loop better outside the generator. */
function untilFull({ rows, kinds }: Batch, start: number, out: Output, handle: ChangeHandler): number {
  for (let i = start; i < rows.length; i++) {
    const kind = kinds === undefined ? '+I' : kinds[i];
    handle(rows[i], kind);
    if (out.full && kind !== '-U') return i + 1;
  }
  return rows.length;
}
