import type { Batch } from '@millrace/core';

export function sliceBatch({ rows, kinds }: Batch, start: number, end?: number): Batch {
  return { rows: rows.slice(start, end), kinds: kinds?.slice(start, end) };
}
