import type { RowData } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import type { Operator, OperatorContext } from '../../operator.js';
import { compileComparator, compileDetach, type RowComparator } from '../../row-code.js';
import type { RowBag } from '../changelog/row-bag.js';
import { eachChange } from '../each-change.js';
import { createFinalMatcher } from './final-matcher.js';
import { type JoinSide, LEFT, RIGHT } from './join-side.js';

/** A batch join that sorts both inputs by key, on disk if need be. Only the right rows of one key must fit in memory. */
export function createMergeJoin(node: NodeOf<'join'>, context: OperatorContext): Operator {
  const { out } = context;
  const { left, right, sendLeft, sendUnmatched } = createFinalMatcher(node, context);
  const sorters = [left, right].map((side) => context.sorter(compileOrder(side.fields, side.keyColumns)));
  const detachers = [left, right].map(({ fields }) => compileDetach(fields));
  const compareKeys = compileOrder(
    left.keyColumns.map((column) => left.fields[column]),
    [...left.keyColumns.keys()],
  );
  const keyOf = ({ keyColumns }: JoinSide, row: RowData): RowData => keyColumns.map((column) => row[column]);

  function addLeft(row: RowData): void {
    if (left.canMatch(row)) sorters[LEFT].add(detachers[LEFT](row));
    else sendLeft(row, undefined);
  }

  function addRight(row: RowData): void {
    if (right.canMatch(row)) sorters[RIGHT].add(detachers[RIGHT](row));
    else if (right.isOuter) out.add(right.pad(row));
  }

  function* rightGroups(): Generator<{ readonly key: RowData; readonly bag: RowBag }, undefined> {
    let key: RowData = [];
    let rows: RowData[] = [];
    const bag = (): RowBag => ({ rows, matches: right.isOuter ? rows.map(() => 0) : undefined, index: undefined });
    for (const row of sorters[RIGHT].drain()) {
      const next = keyOf(right, row);
      if (rows.length > 0 && compareKeys(key, next) !== 0) {
        yield { key, bag: bag() };
        rows = [];
      }
      key = next;
      rows.push(row);
    }
    if (rows.length > 0) yield { key, bag: bag() };
  }

  return {
    onBatch: (batch, input) => eachChange(batch, out, input === LEFT ? addLeft : addRight),
    *onEnd() {
      const groups = rightGroups();
      let group = groups.next().value;
      for (const row of sorters[LEFT].drain()) {
        const key = keyOf(left, row);
        for (; group !== undefined && compareKeys(group.key, key) < 0; group = groups.next().value) {
          yield* sendUnmatched(group.bag);
          if (out.full) yield;
        }
        sendLeft(row, group !== undefined && compareKeys(group.key, key) === 0 ? group.bag : undefined);
        if (out.full) yield;
      }
      for (; group !== undefined && right.isOuter; group = groups.next().value) yield* sendUnmatched(group.bag);
    },
  };
}

function compileOrder(fields: JoinSide['fields'], columns: readonly number[]): RowComparator {
  return compileComparator(
    fields,
    columns.map((column) => ({ column, descending: false, nullsFirst: true })),
  );
}
