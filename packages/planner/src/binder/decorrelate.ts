import { Types } from '@millrace/core';
import { errorAt, type Span } from '@millrace/core/internal';
import { call, column, type Expression, literal } from '@millrace/functions';
import {
  ascending,
  columnAt,
  columnsOf,
  conjunctsOf,
  makeRoom,
  partition,
  range,
  referencesOf,
  remap,
  sameOrBothNull,
  shift,
} from '../expressions.js';
import { aggregate, distinct, filter, join, pick, project, sendsRight, union } from '../logical/build.js';
import type { Aggregate, Join, LogicalNode } from '../logical/nodes.js';
import { rewriteExpressions } from '../logical/rewrite-expressions.js';
import { walker } from '../logical/walk.js';
import { type CorrelatedQuery, isCorrelated, replaceOuter, usesOuter } from './correlation.js';

/**
 * Makes a correlated query the right side of an ordinary join with `left`. The query's columns come first in `right`,
 * and the conjuncts are over the joined row.
 */
export function decorrelate(
  left: LogicalNode,
  { node, correlation, captures }: CorrelatedQuery,
  span: Span | undefined,
): { right: LogicalNode; conjuncts: Expression[] } {
  const width = left.fields.length;
  const lifted = liftConditions(node, correlation);
  if (lifted !== undefined) {
    return {
      right: lifted.node,
      conjuncts: lifted.conjuncts.map((c) => replaceOuter(shift(c, width), correlation, captures)),
    };
  }
  const right = new DomainPusher(distinct(project(left, captures), span), correlation, span).push(node);
  const first = width + node.fields.length;
  return { right, conjuncts: captures.map((capture, i) => sameOrBothNull(capture, column(first + i, capture.type))) };
}

/** The cheap way, where only filters are correlated: take their conjuncts out. */
function liftConditions(
  node: LogicalNode,
  correlation: number,
): { node: LogicalNode; conjuncts: Expression[] } | undefined {
  if (!isCorrelated(node, correlation)) return { node, conjuncts: [] };
  if (node.kind !== 'filter' && node.kind !== 'project') return undefined;
  const below = liftConditions(node.inputs[0], correlation);
  if (below === undefined) return undefined;
  if (node.kind === 'filter') {
    const [correlated, local] = partition(conjunctsOf(node.condition), (conjunct) => usesOuter(conjunct, correlation));
    return { node: filter(below.node, local), conjuncts: [...below.conjuncts, ...correlated] };
  }
  if (node.expressions.some((expression) => usesOuter(expression, correlation))) return undefined;
  const carried = ascending(referencesOf(below.conjuncts));
  return {
    node: project(
      below.node,
      [...node.expressions, ...columnsOf(below.node.fields, carried)],
      node.fields.map(({ name }) => name),
    ),
    conjuncts: below.conjuncts.map((conjunct) =>
      remap(conjunct, (index) => node.fields.length + carried.indexOf(index)),
    ),
  };
}

/**
 * The general way: evaluate the query for all the distinct captured values, its domain, at once. Each node comes to
 * carry the domain's columns after its own.
 */
class DomainPusher {
  readonly #domain: LogicalNode;
  readonly #correlation: number;
  readonly #span: Span | undefined;

  constructor(domain: LogicalNode, correlation: number, span: Span | undefined) {
    this.#domain = domain;
    this.#correlation = correlation;
    this.#span = span;
  }

  readonly push = walker((node): LogicalNode => this.#push(node));

  #push(node: LogicalNode): LogicalNode {
    if (!isCorrelated(node, this.#correlation)) return join('inner', node, this.#domain, [], this.#span);
    if (node.kind === 'union')
      return union(
        node.inputs.map((input) => this.push(input)),
        node.span,
      );
    if (node.kind === 'join') return this.#pushIntoJoin(node);
    if (node.kind === 'values') {
      return union(
        node.rows.map((row) => project(this.#domain, [...row.map((e) => this.#bind(e, 0)), ...this.#columns(0)])),
      );
    }
    const width = node.inputs[0]?.fields.length ?? 0;
    const input = this.push(node.inputs[0] ?? node);
    const domain = range(this.#domain.fields.length, width);
    const bound = rewriteExpressions(node, (expression) => this.#bind(expression, width));
    const inputs = [input] as const;
    // For a node that appends columns, which now stand after the domain's.
    const appending = [...input.fields, ...node.fields.slice(width)];
    switch (bound.kind) {
      case 'filter':
        return filter(input, [bound.condition]);
      case 'project':
        return project(
          input,
          [...bound.expressions, ...this.#columns(width)],
          bound.fields.map(({ name }) => name),
        );
      case 'expand': {
        const projections = bound.projections.map((projection) => [...projection, ...this.#columns(width)]);
        return { ...bound, inputs, projections, fields: [...bound.fields, ...this.#domain.fields] };
      }
      case 'aggregate':
        return this.#aggregatePerValue(bound, input, domain);
      case 'correlate':
        return this.#moveLast({ ...bound, inputs, fields: appending }, width);
      case 'over':
      case 'rank':
        return this.#moveLast(
          { ...bound, inputs, fields: appending, partitionKeys: [...domain, ...bound.partitionKeys] },
          width,
        );
      case 'sort': {
        const { order, offset, fetch, span } = bound;
        const ranks = { first: offset + 1, last: fetch === undefined ? Number.MAX_SAFE_INTEGER : offset + fetch };
        return {
          kind: 'rank',
          inputs,
          fields: input.fields,
          function: 'ROW_NUMBER',
          partitionKeys: domain,
          order,
          ...ranks,
          withRank: false,
          span,
        };
      }
      default:
        throw errorAt(
          bound.span ?? this.#span,
          'UNSUPPORTED',
          'This clause cannot depend on a column of an enclosing query.',
          {
            hint: 'Move the condition on that column out of it.',
          },
        );
    }
  }

  #columns(at: number): Expression[] {
    return this.#domain.fields.map(({ type }, i) => column(at + i, type));
  }

  /** Rewrites an expression for a row that has the domain's columns put in at `at`. */
  #bind(expression: Expression, at: number): Expression {
    const moved = makeRoom(expression, at, this.#domain.fields.length);
    return replaceOuter(moved, this.#correlation, this.#columns(at));
  }

  #moveLast(node: LogicalNode, at: number): LogicalNode {
    const domain = range(this.#domain.fields.length, at);
    return pick(node, [...range(node.fields.length).filter((index) => !domain.includes(index)), ...domain]);
  }

  #matches(leftAt: number, rightAt: number): Expression[] {
    const right = this.#columns(rightAt);
    return this.#columns(leftAt).map((left, i) => sameOrBothNull(left, right[i]));
  }

  #aggregatePerValue(
    { keys, aggregates, span }: Aggregate,
    input: LogicalNode,
    domain: readonly number[],
  ): LogicalNode {
    const grouped = aggregate(input, [...keys, ...domain], aggregates, span);
    if (keys.length > 0) return this.#moveLast(grouped, keys.length);
    // An aggregate with no keys gives a row even for a value that has no input.
    const all = join('left', this.#domain, grouped, this.#matches(0, domain.length), span);
    const results = aggregates.map(({ name }, i) => {
      const result = columnAt(all.fields, 2 * domain.length + i);
      return name === 'COUNT' ? call('COALESCE', result, literal(0, Types.BIGINT)) : result;
    });
    return project(all, [...results, ...this.#columns(0)]);
  }

  #pushIntoJoin({ type, inputs: [left, right], condition, span }: Join): LogicalNode {
    const width = left.fields.length;
    const pushedLeft = this.push(left);
    const needsBoth = type === 'right' || type === 'full' || isCorrelated(right, this.#correlation);
    const rightAt = pushedLeft.fields.length + right.fields.length;
    const conjuncts = conjunctsOf(condition).map((conjunct) => this.#bind(conjunct, width));
    if (!needsBoth) return this.#moveLast(join(type, pushedLeft, right, conjuncts, span), width);
    const joined = join(type, pushedLeft, this.push(right), [...conjuncts, ...this.#matches(width, rightAt)], span);
    if (!sendsRight(type)) return this.#moveLast(joined, width);
    const own = [...range(width), ...range(right.fields.length, pushedLeft.fields.length)];
    const domain = range(this.#domain.fields.length).map((i) =>
      call('COALESCE', columnAt(joined.fields, width + i), columnAt(joined.fields, rightAt + i)),
    );
    return project(joined, [...columnsOf(joined.fields, own), ...domain]);
  }
}
