import { isAddition, type RowData, type RowKind, type Value } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import { type Operator, type OperatorContext, typesAt } from '../../operator.js';
import { compileComparator, compileDetach, compileEquality } from '../../row-code.js';
import { expiringState } from '../../state/expiring-state.js';
import { eachChange } from '../each-change.js';
import { type Evaluator, type Partition, skipWhile } from './evaluator.js';
import type { OverFunctions } from './over-functions.js';

/** Its rows are those that were sent: the input's columns, then the functions. */
interface SentRows extends Partition {
  /** As the last change left them. A row that is added at the end goes on from there. */
  cursors: unknown[];
}

/** The indexes from `start` up to `end`. */
interface Span {
  readonly start: number;
  readonly end: number;
}

/** Keeps every row, and after a change computes anew only the values that can depend on it. */
export function createUpdatingOver(
  node: NodeOf<'over'>,
  { evaluators, createCursors, widen }: OverFunctions,
  context: OperatorContext,
): Operator {
  const { out } = context;
  const { fields } = context.inputs[0];
  const compare = compileComparator(fields, node.order);
  const isSame = compileEquality(fields);
  const hasSameValues = compileEquality(node.fields, [...node.fields.keys()].slice(fields.length));
  const detach = compileDetach(fields);
  const sendsBefore = node.changelog.includes('-U');
  const partitions = expiringState<SentRows>(context, 'rows', typesAt(fields, node.partitionKeys)).by(
    node.partitionKeys,
  );

  /** The rows whose value may depend on the one at `at`, and that one. */
  function spanOf({ sees }: Evaluator, partition: Partition, at: number): Span {
    return {
      start: at - skipWhile(0, at, (distance) => sees(partition, at - 1 - distance, at)),
      end: skipWhile(at + 1, partition.rows.length, (index) => sees(partition, index, at)),
    };
  }

  /** Gives new rows for all the spans together, from `start` on. */
  function recompute(partition: SentRows, spans: readonly Span[]): { start: number; results: RowData[] } {
    const start = Math.min(...spans.map((span) => span.start));
    const end = Math.max(...spans.map((span) => span.end));
    const results = partition.rows.slice(start, end).map((row): Value[] => row.slice());
    for (const [i, evaluator] of evaluators.entries()) {
      for (let index = spans[i].start; index < spans[i].end; index++) {
        evaluator.evaluate(partition.cursors[i], partition, index, results[index - start], fields.length + i);
      }
    }
    return { start, results };
  }

  function update({ rows }: Partition, index: number, result: RowData): void {
    if (hasSameValues(rows[index], result)) return;
    if (sendsBefore) out.add(rows[index], '-U');
    out.add(result, '+U');
    rows[index] = result;
  }

  function insert(partition: SentRows, row: RowData, kind: RowKind): void {
    const { rows, cursors } = partition;
    const at = rows.length - skipWhile(0, rows.length, (back) => compare(rows[rows.length - 1 - back], row) > 0);
    for (const [i, evaluator] of evaluators.entries()) {
      if (at < rows.length || evaluator.looksAhead) cursors[i] = evaluator.createCursor();
    }
    rows.splice(at, 0, widen(detach(row)));
    const spans = evaluators.map((evaluator) => spanOf(evaluator, partition, at));
    const { start, results } = recompute(partition, spans);
    for (const [i, result] of results.entries()) {
      if (start + i !== at) {
        update(partition, start + i, result);
      } else {
        rows[at] = result;
        out.add(result, kind);
      }
    }
  }

  function remove(partition: SentRows, row: RowData): void {
    const { rows } = partition;
    let at = skipWhile(0, rows.length, (index) => compare(rows[index], row) < 0);
    while (at < rows.length && !isSame(rows[at], row) && compare(rows[at], row) === 0) at++;
    if (at === rows.length || !isSame(rows[at], row)) return;
    const spans = evaluators
      .map((evaluator) => spanOf(evaluator, partition, at))
      .map(({ start, end }) => ({ start, end: end - 1 }));
    const [removed] = rows.splice(at, 1);
    partition.cursors = createCursors();
    const { start, results } = recompute(partition, spans);
    for (let index = start; index < at; index++) update(partition, index, results[index - start]);
    out.add(removed, '-D');
    for (let index = at; index < start + results.length; index++) update(partition, index, results[index - start]);
  }

  function change(row: RowData, kind: RowKind): void {
    const known = partitions.get(row);
    const partition = known ?? { rows: [], base: 0, cursors: createCursors() };
    if (isAddition(kind)) insert(partition, row, kind);
    else remove(partition, row);
    if (partition.rows.length === 0) partitions.delete(row);
    else if (known === undefined) partitions.set(row, partition);
  }

  return { onBatch: (batch) => eachChange(batch, out, change) };
}
