import type { RowData } from '@millrace/core';
import type { SortKey } from '@millrace/planner';
import type { Operator, OperatorContext } from '../../operator.js';
import { compileComparator, compileDetach, compileEquality } from '../../row-code.js';

/** Gathers all the input, and when it ends hands it to `send`, in a stable order. */
export function createSorted(
  order: readonly SortKey[],
  context: OperatorContext,
  send: (rows: Iterable<RowData>) => Iterator<void>,
): Operator {
  const { fields } = context.inputs[0];
  const detach = compileDetach(fields);
  const sorter = context.sorter(compileComparator(fields, order));
  return {
    onBatch({ rows }) {
      for (const row of rows) sorter.add(detach(row));
    },
    onEnd: () => send(sorter.drain()),
  };
}

/** The same, a partition at a time. Only that one must fit in memory. */
export function createSortedPartitions(
  partitionKeys: readonly number[],
  order: readonly SortKey[],
  context: OperatorContext,
  send: (rows: RowData[]) => Iterable<void>,
): Operator {
  const isSamePartition = compileEquality(context.inputs[0].fields, partitionKeys);
  const byPartition = partitionKeys.map((column) => ({ column, descending: false, nullsFirst: true }));
  return createSorted([...byPartition, ...order], context, function* (rows) {
    let partition: RowData[] = [];
    for (const row of rows) {
      if (partition.length > 0 && !isSamePartition(partition[0], row)) {
        yield* send(partition);
        partition = [];
      }
      partition.push(row);
    }
    if (partition.length > 0) yield* send(partition);
  });
}
