import { sep } from 'node:path';
import { type Batch, BatchBuilder, type RowData, type Value } from '@millrace/core';
import type { TableLayout } from '../table-layout.js';

/** The stored columns of each partition's rows, by its directory. */
export function splitByPartition(layout: TableLayout, { rows, kinds }: Batch): Map<string, BatchBuilder> {
  const { partitioning, partitionKeys, storedColumns } = layout;
  const names = partitionKeys.map(() => new Map<Value, string>());
  const nameOf = (value: Value, level: number): string => {
    const known = names[level].get(value);
    if (known !== undefined) return known;
    const name = partitioning.nameOf(level, value);
    // A Map takes -0 for 0.
    if (value !== 0) names[level].set(value, name);
    return name;
  };
  const partitions = new Map<string, BatchBuilder>();
  const builderOf = (row: RowData): BatchBuilder => {
    const directory = partitionKeys.map((column, level) => nameOf(row[column], level)).join(sep);
    const builder = partitions.get(directory) ?? new BatchBuilder();
    partitions.set(directory, builder);
    return builder;
  };
  const followsInPartition = (i: number): boolean =>
    partitionKeys.every((column) => Object.is(rows[i][column], rows[i - 1][column]));
  let builder: BatchBuilder | undefined;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (builder === undefined || !followsInPartition(i)) builder = builderOf(row);
    const stored = storedColumns.map((index) => row[index]);
    builder.add(stored, kinds?.[i]);
  }
  return partitions;
}
