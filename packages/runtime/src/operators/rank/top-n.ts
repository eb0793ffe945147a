import { isAddition, type RowData, type RowKind } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import { type Operator, type OperatorContext, typesAt } from '../../operator.js';
import { compileComparator, compileDetach, compileEquality, type RowEquality } from '../../row-code.js';
import { expiringState } from '../../state/expiring-state.js';
import { type ChangeHandler, eachChange } from '../each-change.js';
import { lastOf, type SortedList, SortedLists, takeLast } from '../sort/sorted-list.js';
import { compileRankOutput } from './rank-output.js';
import { keepsAllRows, latestRows } from './strategy.js';
import { topNChanges } from './top-n-changes.js';

interface Partition {
  readonly rows: SortedList<RowData>;
  size: number;
}

/** Top-N by ROW_NUMBER. It keeps the first `last` rows of a partition, or all of them if rows may leave or fall. */
export function createTopN(node: NodeOf<'rank'>, context: OperatorContext): Operator {
  const { partitionKeys, last, strategy } = node;
  const { fields } = context.inputs[0];
  const compare = compileComparator(fields, node.order);
  const isSame = compileEquality(fields);
  const detach = compileDetach(fields);
  const lists = new SortedLists(compare);
  const changes = topNChanges(node, compileRankOutput(node, context));
  const latest =
    strategy.kind === 'monotonic' && strategy.mayFall ? latestRows(node, strategy.rowKeys, context) : undefined;
  const partitions = expiringState<Partition>(context, 'rows', typesAt(fields, partitionKeys), {
    onExpiry: ({ rows }) => latest?.forget(rows.flat()),
  }).by(partitionKeys);
  const capacity = keepsAllRows(node) ? Number.POSITIVE_INFINITY : last;

  function partitionOf(row: RowData): Partition {
    const known = partitions.get(row);
    if (known !== undefined) return known;
    const partition = { rows: [], size: 0 };
    partitions.set(row, partition);
    return partition;
  }

  function insert(partition: Partition, row: RowData): void {
    const { rows } = partition;
    const isFull = partition.size === capacity;
    if (isFull && compare(row, lastOf(rows)) >= 0) return;
    const index = lists.insert(rows, detach(row), last);
    if (index < last) changes.entered(rows, row, index);
    if (isFull) takeLast(rows);
    else partition.size++;
  }

  function noteRemoval(partition: Partition, row: RowData, index: number): void {
    if (index < 0) return;
    partition.size--;
    if (index < last) changes.left(partition.rows, row, index);
  }

  function upsert(partition: Partition, row: RowData, before: RowData | undefined): void {
    const { rows } = partition;
    if (before !== undefined) {
      const order = compare(row, before);
      const from = lists.remove(rows, before, isSame, last, order === 0 ? detach(row) : undefined);
      if (from >= 0 && from < last && order <= 0) {
        changes.rose(rows, before, from, row, order === 0 ? from : lists.insert(rows, detach(row), last));
        return;
      }
      if (from >= 0 && order === 0) return;
      noteRemoval(partition, before, from);
    }
    insert(partition, row);
  }

  function change(row: RowData, kind: RowKind): void {
    const partition = partitionOf(row);
    if (isAddition(kind)) insert(partition, row);
    else noteRemoval(partition, row, lists.remove(partition.rows, row, isSame, last));
    if (partition.size === 0) partitions.delete(row);
  }

  function handlerOf(): ChangeHandler {
    if (strategy.kind !== 'monotonic') return change;
    if (latest !== undefined) return (row) => upsert(partitionOf(row), row, latest.exchange(row));
    const hasSameKey = compileEquality(fields, strategy.rowKeys);
    return (row) => {
      const partition = partitionOf(row);
      if (partition.size === last && compare(row, lastOf(partition.rows)) > 0) return;
      upsert(partition, row, search(partition.rows, row, hasSameKey));
    };
  }

  const handle = handlerOf();
  return { onBatch: (batch) => eachChange(batch, context.out, handle) };
}

function search(rows: SortedList<RowData>, row: RowData, hasSameKey: RowEquality): RowData | undefined {
  for (const chunk of rows) for (const kept of chunk) if (hasSameKey(kept, row)) return kept;
  return undefined;
}
