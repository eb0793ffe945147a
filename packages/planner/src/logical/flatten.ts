import type { Expression } from '@millrace/functions';
import { columnsOf, conjunctsOf, substitute } from '../expressions.js';
import type { LogicalNode } from './nodes.js';

/** A node, as one filter and one projection over the rows of `base`. */
export interface Flattened<Base> {
  readonly base: Base;
  readonly values: readonly Expression[];
  readonly conjuncts: readonly Expression[];
}

/** Undefined unless only filters and projections lie above a node of this kind, and `mayInline` allows all of them. */
export function flattenOver<Kind extends LogicalNode['kind']>(
  kind: Kind,
  node: LogicalNode,
  mayInline: (expression: Expression, values: readonly Expression[]) => boolean = () => true,
): Flattened<Extract<LogicalNode, { kind: Kind }>> | undefined {
  if (node.kind !== 'project' && node.kind !== 'filter') {
    const base = node as Extract<LogicalNode, { kind: Kind }>;
    return node.kind === kind ? { base, values: columnsOf(node.fields), conjuncts: [] } : undefined;
  }
  const below = flattenOver(kind, node.inputs[0], mayInline);
  const own = node.kind === 'project' ? node.expressions : conjunctsOf(node.condition);
  if (below === undefined || !own.every((expression) => mayInline(expression, below.values))) return undefined;
  const inlined = own.map((expression) => substitute(expression, below.values));
  if (node.kind === 'project') return { ...below, values: inlined };
  return { ...below, conjuncts: [...below.conjuncts, ...inlined.flatMap(conjunctsOf)] };
}
