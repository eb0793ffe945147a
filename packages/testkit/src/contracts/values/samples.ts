import { type Batch, BatchBuilder, type Field, notNull, type RowData, Types } from '@millrace/core';

export const ID: Field = { name: 'id', type: notNull(Types.INT) };

/** The table of every check that is not about types. */
export const COLUMNS: readonly Field[] = [
  ID,
  { name: 'name', type: Types.STRING },
  { name: 'amount', type: Types.INT },
  { name: 'region', type: Types.STRING },
];
export const REGION = 3;

/** Rows whose ids count from `first`. `padding` makes each name longer. */
export function sampleRows(count: number, first = 1, padding = 0): RowData[] {
  return Array.from({ length: count }, (_, i) => {
    const id = first + i;
    return [id, `név ${id}${'.'.repeat(padding)}`, id % 5 === 0 ? null : id % 7, id % 2 === 0 ? 'east' : 'west'];
  });
}

export function project(rows: readonly RowData[], columns: readonly number[]): RowData[] {
  return rows.map((row) => columns.map((index) => row[index]));
}

export function joinBatches(batches: readonly Batch[]): Batch {
  const all = new BatchBuilder();
  for (const { rows, kinds } of batches) for (const [i, row] of rows.entries()) all.add(row, kinds?.[i]);
  return all.take();
}

/** A row for each value, with ids from 1. */
export function numbered(values: RowData): RowData[] {
  return values.map((value, i) => [i + 1, value]);
}
