import { epochMillisOf, type Field, isTimestamp, type RowData, type Whole } from '@millrace/core';

/** Reads a column of timestamps, or of BIGINT milliseconds, as milliseconds since 1970. */
export function millisReader(fields: readonly Field[], column: number): (row: RowData) => number | null {
  const { type } = fields[column];
  if (!isTimestamp(type) || type.precision <= 3) return (row) => row[column] as number | null;
  return (row) => (row[column] === null ? null : epochMillisOf(row[column] as Whole, type.precision));
}
