import type { RowData } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import type { Operator, OperatorContext } from '../../operator.js';
import { eachChange } from '../each-change.js';
import { HeldRows } from './held-rows.js';
import { compileSides, existenceResult, LEFT, testsExistence } from './join-side.js';

/** A batch hash join that holds the left input. What a left row gives for having a match, or none, comes at the end. */
export function createLeftHeldJoin(node: NodeOf<'join'>, context: OperatorContext): Operator {
  const { out } = context;
  const [left, right] = compileSides(node, context);
  const isTest = testsExistence(node.type);
  const countsMatches = isTest || left.isOuter;
  const lefts = new HeldRows(left, right, context, { countsMatches });
  const early = new HeldRows(right, left, context);
  const partnersOf = countsMatches ? lefts.byOtherRow.get : lefts.byOtherRow.peek;
  let isBuilt = false;

  function conclude(row: RowData, hasMatch: boolean): void {
    const padded = left.isOuter && !hasMatch ? left.pad(row) : undefined;
    const result = isTest ? existenceResult(node.type, row, hasMatch) : padded;
    if (result !== undefined) out.add(result);
  }

  // No held key has a NULL that equals nothing, so a row with one finds no partners.
  function probe(row: RowData): void {
    const partners = partnersOf(row);
    let hasMatch = false;
    if (partners !== undefined) {
      const { matches } = partners;
      const rows = partners.rows as RowData[];
      for (let at = 0; at < rows.length; at++) {
        if ((isTest && matches?.[at] === 1) || !right.matches(row, rows[at])) continue;
        hasMatch = true;
        if (matches !== undefined) matches[at] = 1;
        if (!isTest) out.add(right.pair(row, rows[at]));
      }
    }
    if (!hasMatch && right.isOuter) out.add(right.pad(row));
  }

  const build = (row: RowData): void => void (left.canMatch(row) ? lefts.add(row) : conclude(row, false));
  const wait = (row: RowData): void => void (right.canMatch(row) ? early.add(row) : probe(row));

  return {
    onBatch: (batch, input) => eachChange(batch, out, input === LEFT ? build : isBuilt ? probe : wait),
    *onInputEnd(input) {
      if (input !== LEFT) return;
      isBuilt = true;
      yield* early.drain(out, probe);
    },
    *onEnd() {
      if (!countsMatches) return;
      for (const [, { rows, matches }] of lefts.state.entries()) {
        for (let at = 0; at < rows.length; at++) {
          conclude(rows[at] as RowData, matches?.[at] === 1);
          if (out.full) yield;
        }
      }
    },
  };
}
