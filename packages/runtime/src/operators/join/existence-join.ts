import { isAddition, type RowData, type RowKind } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import type { Operator, OperatorContext } from '../../operator.js';
import { expiringState } from '../../state/expiring-state.js';
import { eachChange } from '../each-change.js';
import { EndedInputs, HeldRows } from './held-rows.js';
import { compileSides, existenceResult, type JoinSides, LEFT, RIGHT } from './join-side.js';

/** What is known of the right input. */
interface Witnesses {
  /** How many right rows match a left row. Counting may stop at `enough`. */
  count(row: RowData, enough: number): number;
  /** Takes a right row in or out. */
  apply(row: RowData, kind: RowKind): void;
}

/** Hears that a held left row has gained its first match, or lost its last, through a right row of this kind. */
type Flip = (row: RowData, cause: RowKind) => void;

/** A streaming semi, anti or mark join. */
export function createExistenceJoin(node: NodeOf<'join'>, context: OperatorContext): Operator {
  const { out } = context;
  const sides = compileSides(node, context);
  const [left, right] = sides;
  const hasCondition = node.condition !== undefined;
  const lefts = new HeldRows(left, right, context, { countsMatches: hasCondition });
  const witnesses = (hasCondition ? heldWitnesses : countedWitnesses)(sides, lefts, flipOf(node, context), context);
  const ended = new EndedInputs(context);
  const matchesLast = context.inputs[RIGHT].changelog.every((kind) => kind === '+I');

  function onLeft(row: RowData, kind: RowKind, hasRightEnded: boolean): void {
    let found = 0;
    if (left.canMatch(row)) {
      const adds = isAddition(kind);
      found = witnesses.count(row, adds && !matchesLast && !hasRightEnded ? Number.POSITIVE_INFINITY : 1);
      const mayFlip = !hasRightEnded && !(matchesLast && found > 0);
      if (!adds) lefts.remove(row);
      else if (mayFlip) lefts.add(row, found);
    }
    const result = existenceResult(node.type, row, found > 0);
    if (result !== undefined) out.add(result, kind);
  }

  function onRight(row: RowData, kind: RowKind): void {
    if (right.canMatch(row)) witnesses.apply(row, kind);
  }

  return {
    onBatch(batch, input) {
      const hasRightEnded = ended.has(RIGHT);
      return eachChange(batch, out, input === LEFT ? (row, kind) => onLeft(row, kind, hasRightEnded) : onRight);
    },
    onInputEnd: (input) => ended.add(input),
  };
}

function flipOf({ type, changelog }: NodeOf<'join'>, { out }: OperatorContext): Flip {
  if (type === 'semi') return (row, cause) => out.add(row, cause);
  if (type === 'anti') return (row, cause) => out.add(row, isAddition(cause) ? '-D' : '+I');
  const [before, after]: RowKind[] = changelog.includes('+U') ? ['-U', '+U'] : ['-D', '+I'];
  return (row, cause) => {
    out.add([...row, !isAddition(cause)], before);
    out.add([...row, isAddition(cause)], after);
  };
}

/** With no condition, the right rows of a key are all alike, so their number is enough. */
function countedWitnesses([left, right]: JoinSides, lefts: HeldRows, flip: Flip, context: OperatorContext): Witnesses {
  const counts = expiringState<number>(context, right.name, right.keyTypes, { input: RIGHT });
  const byLeft = counts.by(left.keyColumns);
  const byRight = counts.by(right.keyColumns);
  return {
    count: (row) => byLeft.peek(row) ?? 0,
    apply(row, kind) {
      const before = byRight.peek(row) ?? 0;
      const after = before + (isAddition(kind) ? 1 : -1);
      if (after > 0) byRight.set(row, after);
      else byRight.delete(row);
      const bag = before > 0 === after > 0 ? undefined : lefts.byOtherRow.peek(row);
      if (bag !== undefined) for (const held of bag.rows) if (held !== null) flip(held, kind);
    },
  };
}

function heldWitnesses([left, right]: JoinSides, lefts: HeldRows, flip: Flip, context: OperatorContext): Witnesses {
  const rights = new HeldRows(right, left, context);
  return {
    count(row, enough) {
      const bag = rights.byOtherRow.peek(row);
      if (bag === undefined) return 0;
      let found = 0;
      for (const witness of bag.rows) if (witness !== null && left.matches(row, witness) && ++found >= enough) break;
      return found;
    },
    apply(row, kind) {
      const adds = isAddition(kind);
      if (adds) rights.add(row);
      else if (!rights.remove(row)) return;
      const bag = lefts.byOtherRow.get(row);
      if (bag === undefined) return;
      const counts = bag.matches as number[];
      for (let at = 0; at < bag.rows.length; at++) {
        const held = bag.rows[at];
        if (held === null || !right.matches(row, held)) continue;
        if (adds ? counts[at]++ === 0 : --counts[at] === 0) flip(held, kind);
      }
    },
  };
}
