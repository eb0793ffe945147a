import type { RowData } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import type { Operator, OperatorContext } from '../../operator.js';
import type { Key } from '../../state/state.js';
import type { RowBag } from '../changelog/row-bag.js';
import { eachChange } from '../each-change.js';
import { windowOperator } from '../window/window-operator.js';
import { WindowTime } from '../window/window-time.js';
import { createFinalMatcher } from './final-matcher.js';
import type { HeldRows } from './held-rows.js';
import { LEFT } from './join-side.js';

export function createWindowJoin(node: NodeOf<'window-join'>, context: OperatorContext): Operator {
  const { out } = context;
  const { left, right, lefts, rights, holdRight, sendLeft, sendUnmatched } = createFinalMatcher(node, context);
  const time = new WindowTime(node.clock, context);
  const timers = context.timers('windows', node.clock.domain);

  /** A key has one timer, which its first row on either side sets. */
  function setTimer(row: RowData, end: number, otherInput: HeldRows): void {
    const others = otherInput.byOtherRow;
    if (others.peek(row) === undefined) timers.add(time.closingOf(end), others.keyOf(row));
  }

  // The padding of an earlier outer join is in no window.
  function onLeft(row: RowData): void {
    const end = row[node.leftEnd] as number | null;
    if (end === null) sendLeft(row, undefined);
    else if (time.isClosed(end)) context.countLateRow();
    else if (lefts.add(row)) setTimer(row, end, rights);
  }

  function onRight(row: RowData): void {
    const end = row[node.rightEnd] as number | null;
    if (end === null) {
      if (right.isOuter) out.add(right.pad(row));
    } else if (time.isClosed(end)) context.countLateRow();
    else if (holdRight(row)) setTimer(row, end, lefts);
  }

  return windowOperator(node.clock, timers, context, {
    onBatch: (batch, input) => eachChange(batch, out, input === LEFT ? onLeft : onRight),
    *onTimer({ key }) {
      const rows = (take(lefts, key)?.rows ?? []) as RowData[];
      const partners = take(rights, key);
      for (const row of rows) {
        sendLeft(row, left.canMatch(row) ? partners : undefined);
        if (out.full) yield;
      }
      if (partners !== undefined && right.isOuter) yield* sendUnmatched(partners);
    },
  });
}

function take({ state }: HeldRows, key: Key): RowBag | undefined {
  const bag = state.byKey.get(key);
  if (bag !== undefined) state.byKey.delete(key);
  return bag;
}
