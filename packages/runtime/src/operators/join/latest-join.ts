import { isAddition, type RowData, type RowKind } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import type { Operator, OperatorContext } from '../../operator.js';
import { compileDetach } from '../../row-code.js';
import { eachChange } from '../each-change.js';
import { compileSides, LEFT } from './join-side.js';

export function createLatestJoin(node: NodeOf<'latest-join'>, context: OperatorContext): Operator {
  const { out } = context;
  const [left, right] = compileSides(node, context);
  const latest = context.state<RowData>(right.name, right.keyTypes);
  const [byLeft, byRight] = [latest.by(left.keyColumns), latest.by(right.keyColumns)];
  const detach = compileDetach(right.fields);

  function onProbe(row: RowData, kind: RowKind): void {
    const version = byLeft.peek(row);
    if (version !== undefined && left.matches(row, version)) out.add(left.pair(row, version), kind);
    else if (left.isOuter) out.add(left.pad(row), kind);
  }

  function onVersion(row: RowData, kind: RowKind): void {
    if (!isAddition(kind)) byRight.delete(row);
    else if (right.canMatch(row)) byRight.set(row, detach(row));
  }

  return { onBatch: (batch, input) => eachChange(batch, out, input === LEFT ? onProbe : onVersion) };
}
