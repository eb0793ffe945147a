import type { RowData } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import type { Operator, OperatorContext } from '../../operator.js';
import { eachChange } from '../each-change.js';
import { createFinalMatcher } from './final-matcher.js';
import { EndedInputs } from './held-rows.js';
import { RIGHT } from './join-side.js';

/** A hash join that holds the right input. Left rows wait only if they come before its end, as in a self-join. */
export function createBatchJoin(node: NodeOf<'join'>, context: OperatorContext): Operator {
  const { out } = context;
  const { left, right, lefts, rights, holdRight, sendLeft, sendUnmatched } = createFinalMatcher(node, context);
  const ended = new EndedInputs(context);
  const partnersOf = right.isOuter ? rights.byOtherRow.get : rights.byOtherRow.peek;

  function build(row: RowData): void {
    if (right.canMatch(row)) holdRight(row);
    else if (right.isOuter) out.add(right.pad(row));
  }

  // No held key has a NULL that equals nothing, so a row with one finds no partners.
  const probe = (row: RowData): void => sendLeft(row, partnersOf(row));
  const wait = (row: RowData): void => void (left.canMatch(row) ? lefts.add(row) : probe(row));

  return {
    onBatch: (batch, input) => eachChange(batch, out, input === RIGHT ? build : ended.has(RIGHT) ? probe : wait),
    *onInputEnd(input) {
      if (input !== RIGHT) return;
      ended.add(RIGHT);
      yield* lefts.drain(out, probe);
    },
    *onEnd() {
      if (right.isOuter) for (const [, partners] of rights.state.entries()) yield* sendUnmatched(partners);
    },
  };
}
