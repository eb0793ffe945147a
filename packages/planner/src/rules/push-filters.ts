import type { Expression } from '@millrace/functions';
import type { Evaluator } from '../evaluator.js';
import {
  columnsOf,
  conjunction,
  conjunctsOf,
  partition,
  range,
  referencesOf,
  shift,
  substitute,
} from '../expressions.js';
import { filter, padsLeft, padsRight, sendsRight } from '../logical/build.js';
import { sideOf } from '../logical/join-conditions.js';
import type { Join, LogicalNode, TemporalJoin } from '../logical/nodes.js';
import { rejectsNulls } from '../logical/null-rejection.js';
import { walker, withInputs } from '../logical/walk.js';
import type { JoinType } from '../physical/join-nodes.js';
import { canInline } from './inlining.js';
import type { Rule } from './rule.js';

/** Moves each conjunct of a filter or a join as far down as it means the same. */
export const pushFilters: Rule = (root, evaluator) => {
  const push: Push = walker((node, conjuncts) => pushInto(node, conjuncts, push, evaluator));
  return push(root, []);
};

/** Gives the node filtered by the conjuncts. */
type Push = (node: LogicalNode, conjuncts: readonly Expression[]) => LogicalNode;

function pushInto(node: LogicalNode, conjuncts: readonly Expression[], push: Push, evaluator: Evaluator): LogicalNode {
  if (node.kind === 'filter') {
    const all = [...conjunctsOf(node.condition), ...conjuncts];
    const [volatile, stable] = partition(all, (conjunct) => evaluator.isVolatile(conjunct));
    return filter(push(node.inputs[0], stable), volatile);
  }
  if (node.kind === 'join') return pushIntoJoin(node, conjuncts, push, evaluator);
  if (node.kind === 'temporal-join') return pushIntoTemporalJoin(node, conjuncts, push);
  const values = transparentColumnsOf(node);
  const [passing, staying] = partition(
    conjuncts,
    (conjunct) =>
      values !== undefined &&
      referencesOf([conjunct]).every((index) => values[index] !== undefined) &&
      canInline(conjunct, values, evaluator),
  );
  const below = passing.flatMap((conjunct) => conjunctsOf(substitute(conjunct, values ?? [])));
  const inputs = node.inputs.map((input) => push(input, below));
  return filter(withInputs(node, inputs), staying);
}

/** For each column that may as well be filtered before the node, its value over the input. The rest are holes. */
function transparentColumnsOf(node: LogicalNode): readonly Expression[] | undefined {
  const fields = node.inputs[0]?.fields ?? [];
  const inPlace = (columns: readonly number[]): Expression[] => {
    const values: Expression[] = [];
    for (const index of columns) [values[index]] = columnsOf(fields, [index]);
    return values;
  };
  switch (node.kind) {
    case 'project':
      return node.expressions;
    case 'union':
      return columnsOf(node.fields);
    case 'correlate':
      return columnsOf(fields);
    case 'window':
      return inPlace(node.shape.kind === 'session' ? node.partitionKeys : range(fields.length));
    case 'over':
    case 'rank':
      return inPlace(node.partitionKeys);
    case 'aggregate':
    case 'table-aggregate':
    case 'window-aggregate':
      return node.keys.length === 0 ? undefined : columnsOf(fields, node.keys);
    case 'sort':
      return node.offset === 0 && node.fetch === undefined ? columnsOf(fields) : undefined;
    default:
      return undefined;
  }
}

function pushIntoJoin(node: Join, conjuncts: readonly Expression[], push: Push, evaluator: Evaluator): LogicalNode {
  const [left, right] = node.inputs;
  const width = left.fields.length;
  const type = narrowedType(node.type, conjuncts, width);
  const toLeft: Expression[] = [];
  const toRight: Expression[] = [];
  const above: Expression[] = [];
  const condition: Expression[] = [];
  for (const conjunct of conjunctsOf(node.condition)) {
    const side = evaluator.isVolatile(conjunct) ? 'both' : sideOf(conjunct, width);
    // A side whose rows come out unmatched must keep those that fail the condition.
    if (side === 'left' && ['inner', 'semi', 'right'].includes(type)) toLeft.push(conjunct);
    else if (side === 'right' && !padsLeft(type)) toRight.push(shift(conjunct, -width));
    else condition.push(conjunct);
  }
  for (const conjunct of conjuncts) {
    const side = sideOf(conjunct, width);
    if (side === 'left' && !padsLeft(type)) toLeft.push(conjunct);
    else if (side === 'right' && sendsRight(type) && !padsRight(type)) toRight.push(shift(conjunct, -width));
    else (type === 'inner' ? condition : above).push(conjunct);
  }
  const inputs = [push(left, toLeft), push(right, toRight)] as const;
  return filter({ ...node, type, inputs, condition: conjunction(condition) }, above);
}

/** An outer join need not pad a side whose NULLs a filter above it rejects. */
function narrowedType(type: JoinType, conjuncts: readonly Expression[], width: number): JoinType {
  if (!sendsRight(type)) return type;
  const stillPadsLeft =
    padsLeft(type) && !conjuncts.some((conjunct) => rejectsNulls(conjunct, (column) => column < width));
  const stillPadsRight =
    padsRight(type) && !conjuncts.some((conjunct) => rejectsNulls(conjunct, (column) => column >= width));
  if (stillPadsLeft) return stillPadsRight ? 'full' : 'right';
  return stillPadsRight ? 'left' : 'inner';
}

/** Nothing goes to the right, where a filter would let an older version stand in for the one that fails it. */
function pushIntoTemporalJoin(node: TemporalJoin, conjuncts: readonly Expression[], push: Push): LogicalNode {
  const [left, right] = node.inputs;
  const [toLeft, rest] = partition(conjuncts, (conjunct) => sideOf(conjunct, left.fields.length) === 'left');
  const inputs = [push(left, toLeft), push(right, [])] as const;
  if (node.type === 'left') return filter({ ...node, inputs }, rest);
  return { ...node, inputs, condition: conjunction([...conjunctsOf(node.condition), ...rest]) };
}
