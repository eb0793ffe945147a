import { isAddition, type RowData, type RowKind } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import { type Operator, type OperatorContext, typesAt } from '../../operator.js';
import { compileComparator, compileDetach, compileEquality } from '../../row-code.js';
import { expiringState } from '../../state/expiring-state.js';
import { eachChange } from '../each-change.js';
import { lastOf, type SortedList, SortedLists, takeLast } from '../sort/sorted-list.js';
import { compileRankOutput } from './rank-output.js';
import { latestRows } from './strategy.js';

/** Rows that share a rank. */
type Tie = RowData[];

/** Top-N by RANK or DENSE_RANK. */
export function createTiedRank(node: NodeOf<'rank'>, context: OperatorContext): Operator {
  const { partitionKeys, first, last, strategy } = node;
  const { fields } = context.inputs[0];
  const isDense = node.function === 'DENSE_RANK';
  const compare = compileComparator(fields, node.order);
  const isSame = compileEquality(fields);
  const detach = compileDetach(fields);
  const lists = new SortedLists<Tie>((a, b) => compare(a[0], b[0]));
  const send = compileRankOutput(node, context);
  // A row that rises can close a dense rank and bring others back into range, so all are kept.
  const latest = strategy.kind === 'monotonic' ? latestRows(node, strategy.rowKeys, context) : undefined;
  const partitions = expiringState<SortedList<Tie>>(context, 'ties', typesAt(fields, partitionKeys), {
    onExpiry: (ties) => latest?.forget(ties.flat(2)),
  }).by(partitionKeys);
  const isShown = (rank: number): boolean => rank >= first && rank <= last;

  /** The ties up to the last rank, or `beyond` it, each with its rank. */
  function* ranked(ties: SortedList<Tie>, beyond: number): Generator<[Tie, number]> {
    let rank = 1;
    for (const chunk of ties) {
      for (const tie of chunk) {
        if (rank > last + beyond) return;
        yield [tie, rank];
        rank += isDense ? 1 : tie.length;
      }
    }
  }

  function move(tie: Tie, from: number, to: number): void {
    if (isShown(from) !== isShown(to)) {
      for (const row of tie) send(row, isShown(from) ? from : to, isShown(from) ? '-D' : '+I');
    } else if (isShown(from) && node.withRank) {
      for (const row of tie) {
        send(row, from, '-U');
        send(row, to, '+U');
      }
    }
  }

  /** Reports on a row that has come or is about to go, and on the ties that it pushes down. */
  function report(ties: SortedList<Tie>, own: Tie, row: RowData, kind: '+I' | '-D'): void {
    const pushes = !isDense || own.length === 1;
    let isPast = false;
    for (const [tie, rank] of ranked(ties, 1)) {
      if (tie === own) {
        send(row, rank, kind);
        if (!pushes) return;
        isPast = true;
      } else if (isPast) {
        if (kind === '+I') move(tie, rank - 1, rank);
        else move(tie, rank, rank - 1);
      }
    }
  }

  function insert(ties: SortedList<Tie>, row: RowData): void {
    const tie = lists.find(ties, [row]) ?? [];
    if (tie.push(detach(row)) === 1) lists.insert(ties, tie, 0);
    report(ties, tie, row, '+I');
    if (strategy.kind !== 'append') return;
    let lastShown = tie;
    for (const [shown] of ranked(ties, 0)) lastShown = shown;
    while (lastOf(ties) !== lastShown) takeLast(ties);
  }

  function remove(ties: SortedList<Tie>, row: RowData): void {
    const tie = lists.find(ties, [row]) ?? [];
    const index = tie.findIndex((kept) => isSame(kept, row));
    if (index < 0) return;
    report(ties, tie, row, '-D');
    if (tie.length === 1) lists.remove(ties, tie, Object.is, 0);
    else tie.splice(index, 1);
  }

  function change(row: RowData, kind: RowKind): void {
    const known = partitions.get(row);
    const ties = known ?? [];
    if (isAddition(kind)) insert(ties, row);
    else remove(ties, row);
    if (ties.length === 0) partitions.delete(row);
    else if (known === undefined) partitions.set(row, ties);
  }

  function upsert(row: RowData): void {
    // An expired partition goes first, and takes its latest rows with it.
    partitions.peek(row);
    const before = latest?.exchange(row);
    if (before !== undefined) change(before, '-U');
    change(row, '+U');
  }

  return { onBatch: (batch) => eachChange(batch, context.out, latest === undefined ? change : upsert) };
}
