import type { Expression } from '@millrace/functions';
import type { Evaluator } from '../evaluator.js';
import { digestOf, operandsOf, originOf, range, referencesOf, rewriteAggregate, substitute } from '../expressions.js';
import { asColumns, filter, pick } from '../logical/build.js';
import { flattenOver } from '../logical/flatten.js';
import type { Aggregate, LogicalNode, Window } from '../logical/nodes.js';
import { isSameSet } from '../logical/unique-keys.js';
import { rewriteUp } from '../logical/walk.js';
import { canInline } from './inlining.js';
import type { Rule } from './rule.js';

/** Fuses a window with the aggregate over it, so that a row is added once, to its slice, and not once for each window. */
export const sliceWindowAggregates: Rule = (root, evaluator) =>
  rewriteUp(root, (node) => (node.kind === 'aggregate' ? (fuse(node, evaluator) ?? node) : node));

function fuse(node: Aggregate, evaluator: Evaluator): LogicalNode | undefined {
  const found = flattenOver(
    'window',
    node.inputs[0],
    (expression, values) => !evaluator.isVolatile(expression) && canInline(expression, values, evaluator),
  );
  if (found === undefined) return undefined;
  const { base: window, values, conjuncts } = found;
  const [input] = window.inputs;
  const width = input.fields.length;
  const allKeys = node.keys.map((key) => values[key]);
  // 0, 1 and 2 for the window's start, end and time, and negative for any other key.
  const parts = allKeys.map((key) => (originOf(key) ?? -1) - width);
  const keys = allKeys.filter((_, i) => parts[i] < 0);
  const aggregates = node.aggregates.map((call) => rewriteAggregate(call, (operand) => substitute(operand, values)));
  const readsWindow = referencesOf([...keys, ...conjuncts, ...operandsOf(aggregates)]).some(
    (column) => column >= width,
  );
  if (!parts.includes(0) || !parts.includes(1) || readsWindow) return undefined;
  if (window.shape.kind === 'session' && !isWholeSession(window, keys, conjuncts)) return undefined;
  // Without slices to merge, each row goes into every window that it belongs to.
  const overlaps = window.shape.kind === 'hop' || window.shape.kind === 'cumulate';
  if (overlaps && aggregates.some((call) => evaluator.lacks(call, 'merge'))) return undefined;

  const keyed = asColumns(filter(input, conjuncts), keys);
  const firstPart = keys.length + aggregates.length;
  const fused: LogicalNode = {
    kind: 'window-aggregate',
    inputs: [keyed.node],
    fields: [...node.fields.filter((_, i) => !(parts[i] >= 0)), ...window.fields.slice(width)],
    shape: window.shape,
    timeColumn: window.timeColumn,
    keys: keyed.columns,
    aggregates,
    span: window.span,
  };
  const keyColumns = allKeys.map((key, i) => (parts[i] < 0 ? keys.indexOf(key) : firstPart + parts[i]));
  return pick(fused, [...keyColumns, ...range(aggregates.length, keys.length)]);
}

/** The fused operator cuts sessions for each of its keys, from the rows that reach it. */
function isWholeSession(
  { inputs: [input], partitionKeys }: Window,
  keys: readonly Expression[],
  conjuncts: readonly Expression[],
): boolean {
  const computed = input.kind === 'project' ? input.expressions.map(digestOf) : [];
  const columns = keys.map(
    (key) =>
      originOf(key) ?? (input.kind === 'project' ? computed.indexOf(digestOf(substitute(key, input.expressions))) : -1),
  );
  return conjuncts.length === 0 && isSameSet(columns, partitionKeys);
}
