import type { Batch } from '@millrace/core';

export function sliceBatch({ rows, kinds }: Batch, start: number, end?: number): Batch {
  return { rows: rows.slice(start, end), kinds: kinds?.slice(start, end) };
}

/** The rows at `indexes`, which ascend. */
export function pickRows(batch: Batch, indexes: Int32Array): Batch {
  const { rows, kinds } = batch;
  return indexes.length === rows.length ? batch : { rows: pick(rows, indexes), kinds: kinds && pick(kinds, indexes) };
}

function pick<T>(items: readonly T[], indexes: Int32Array): T[] {
  const picked = new Array<T>(indexes.length);
  for (let i = 0; i < indexes.length; i++) picked[i] = items[indexes[i]];
  return picked;
}
