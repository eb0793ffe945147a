import { isInteger, quote } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import { canCast, type Expression, sameRepresentation, tryCastTo } from '@millrace/functions';
import { columnsOf, conjunction, conjunctsOf, isCall, shift, substitute } from '../expressions.js';
import { joinFields } from '../logical/build.js';
import { flattenOver } from '../logical/flatten.js';
import { equalityOf } from '../logical/join-conditions.js';
import type { TemporalJoin } from '../logical/nodes.js';
import type { LookupJoinNode } from '../physical/join-nodes.js';
import type { TableRead } from '../physical/table-nodes.js';
import { calc } from './calc.js';
import { lookupStrategyOf } from './lookup-hint.js';
import type { Lowering } from './lowering.js';
import { plainColumns, type Stream, timeTraitsOf } from './stream.js';
import { tableReadOf } from './table-read.js';

export function lookupJoin(node: TemporalJoin, left: Stream, lowering: Lowering): Stream {
  const { type, span } = node;
  const right = flattenOver('scan', node.inputs[1]);
  if (right === undefined || lowering.sourceOf(right.base.table).lookup === undefined) {
    const subject =
      right === undefined
        ? 'A query with more than filters and projections'
        : `Table ${quote(right.base.table.reference.name)}`;
    throw errorAt(
      span,
      'VALIDATION',
      `${subject} cannot be looked up, as this join needs ${lowering.isBatch ? 'in batch mode' : 'for processing time'}.`,
      {
        hint: 'Use a connector that has look-ups, a regular join, or on a stream the event time of the left table.',
      },
    );
  }
  const { base: scan, values, conjuncts } = right;
  const width = left.fields.length;
  const read = tableReadOf(scan, scan.columns, lowering);
  // The looked-up row holds the right side's columns, and then the outcomes of its filters.
  const computed = [...values, ...conjuncts].map((expression) =>
    substitute(expression, read.computed ?? columnsOf(scan.fields)),
  );
  const looked = computed.map((expression, i) => node.inputs[1].fields[i] ?? { name: `$f${i}`, type: expression.type });
  const condition = [
    ...conjunctsOf(node.condition),
    ...columnsOf(looked)
      .slice(values.length)
      .map((outcome) => shift(outcome, width)),
  ];

  const overSource = [...columnsOf(left.fields), ...computed.map((expression) => shift(expression, width))];
  const keys = lookupKeysOf(
    condition.map((conjunct) => substitute(conjunct, overSource)),
    width,
    read,
  );
  if (keys.length === 0) {
    throw errorAt(
      span,
      'VALIDATION',
      `A look-up needs a condition that equates a physical column of ${quote(read.table.name)} with a value of the left table.`,
    );
  }
  const strategy = lookupStrategyOf(node.lookupHint, lowering.settings, left.changes === undefined);
  const fields = joinFields(type, left.fields, looked);
  const columns = [...left.columns.map(timeTraitsOf), ...plainColumns(looked.length)];
  const parts = {
    kind: 'lookup-join',
    type,
    ...read,
    computed,
    keys,
    condition: conjunction(condition),
    ...strategy,
  } as const;
  const joined = lowering.operator(parts, [left], { fields, columns, changes: left.changes, upsertKeys: [] });
  return calc(joined, undefined, columnsOf(node.fields), node.fields, lowering);
}

/** The conjuncts are over the left row followed by the source's. The join checks them again on what it finds. */
function lookupKeysOf(
  conjuncts: readonly Expression[],
  width: number,
  { projection, table }: TableRead,
): LookupJoinNode['keys'] {
  const keys = new Map<number, Expression>();
  for (const conjunct of conjuncts) {
    const equality = equalityOf(conjunct, width);
    if (equality === undefined || equality.nullSafe) continue;
    const { left, right } = equality;
    const stored = isCall(right, 'CAST') && isWidening(right) ? right.args[0] : right;
    if (stored.kind !== 'column' || stored.index - width >= (projection ?? table.columns).length) continue;
    if (stored === right || sameRepresentation(left.type, stored.type)) keys.set(stored.index - width, left);
    else if (canCast(left.type, stored.type)) keys.set(stored.index - width, tryCastTo(left, stored.type));
  }
  return [...keys].sort(([a], [b]) => a - b).map(([column, value]) => ({ column, value }));
}

/** Whether no two values become equal by the cast, so that casting the other side back finds the only match. */
function isWidening({ args: [{ type: from }], type: to }: Expression & { kind: 'call' }): boolean {
  if (isInteger(from))
    return (isInteger(to) && INTEGERS.indexOf(to.kind) >= INTEGERS.indexOf(from.kind)) || to.kind === 'DECIMAL';
  return from.kind === 'DECIMAL' && to.kind === 'DECIMAL' && to.scale >= from.scale;
}

const INTEGERS = ['TINYINT', 'SMALLINT', 'INT', 'BIGINT'];
