import { isAddition, type RowData, type RowKind } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import type { Operator, OperatorContext, Output } from '../../operator.js';
import { type ChangeHandler, eachChange } from '../each-change.js';
import { EndedInputs, HeldRows } from './held-rows.js';
import { compileSides, type JoinSide } from './join-side.js';

interface Input {
  readonly side: JoinSide;
  readonly held: HeldRows;
}

/** A streaming inner or outer join. */
export function createPairJoin(node: NodeOf<'join'>, context: OperatorContext): Operator {
  const { out } = context;
  const sides = compileSides(node, context);
  const inputs = sides.map((side, i) => ({
    side,
    held: new HeldRows(side, sides[1 - i], context, { countsMatches: side.isOuter }),
  }));
  const ended = new EndedInputs(context);
  const holding = inputs.map((input, i) => rowHandler(input, inputs[1 - i], true, out));
  const passing = inputs.map((input, i) => rowHandler(input, inputs[1 - i], false, out));
  return {
    onBatch: (batch, input) => eachChange(batch, out, (ended.has(1 - input) ? passing : holding)[input]),
    onInputEnd: (input) => ended.add(input),
  };
}

/** The kinds are Flink's: where padding may come or go, most updates turn into deletes and inserts. */
function rowHandler({ side, held }: Input, other: Input, holds: boolean, out: Output): ChangeHandler {
  const { canMatch, matches, pair, pad, isOuter } = side;
  const { pad: padOther, isOuter: isOtherOuter } = other.side;
  const partners = other.held.byOtherRow;
  const partnersOf = isOtherOuter ? partners.get : partners.peek;

  /** Sends the row's pairs, moves each partner's count of matches by `change`, and gives the number of pairs. */
  function sendPairs(row: RowData, kind: RowKind, change: number): number {
    const bag = partnersOf(row);
    if (bag === undefined) return 0;
    const { rows, matches: counts } = bag;
    let found = 0;
    for (let at = 0; at < rows.length; at++) {
      const partner = rows[at];
      if (partner === null || !matches(row, partner)) continue;
      found++;
      if (counts !== undefined) other.held.touch(bag, at);
      if (counts !== undefined && change > 0 && counts[at]++ === 0) out.add(padOther(partner), '-D');
      out.add(pair(row, partner), kind);
      if (counts !== undefined && change < 0 && counts[at] > 0 && --counts[at] === 0) out.add(padOther(partner), '+I');
    }
    return found;
  }

  function add(row: RowData, kind: RowKind): number {
    const found = sendPairs(row, isOuter || isOtherOuter ? '+I' : kind, 1);
    if (holds) held.add(row, found);
    return found;
  }

  function retract(row: RowData, kind: RowKind): number {
    // A row that never came was not counted.
    const wasCounted = !holds || held.remove(row);
    return sendPairs(row, isOuter ? '-D' : kind, wasCounted ? -1 : 0);
  }

  return (row, kind) => {
    const adds = isAddition(kind);
    const found = canMatch(row) ? (adds ? add(row, kind) : retract(row, kind)) : 0;
    if (found === 0 && isOuter) out.add(pad(row), adds ? '+I' : '-D');
  };
}
