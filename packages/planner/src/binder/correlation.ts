import { Types } from '@millrace/core';
import { type Expression, literal } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { contains, digestOf, isCall, partsOf, transform } from '../expressions.js';
import type { LogicalNode } from '../logical/nodes.js';
import { expressionsOf } from '../logical/rewrite-expressions.js';
import type { BindContext, Scope } from './context.js';
import { placeholder, readPlaceholder } from './placeholders.js';

/** A query that may use values of the query around it. Like a closure, it lists those that it captures. */
export interface CorrelatedQuery {
  readonly node: LogicalNode;
  /** In `node`, an outer reference with this id and the index i stands for `captures[i]`. */
  readonly correlation: number;
  readonly captures: readonly Expression[];
}

export function bindCorrelated(query: ast.Query, enclosing: Scope, context: BindContext): CorrelatedQuery {
  const { statement } = context;
  const correlation = statement.newCorrelation();
  const captures: Expression[] = [];
  const outer: Scope = {
    names: () => enclosing.names(),
    resolve(path) {
      const value = enclosing.resolve(path);
      if (value === undefined) return undefined;
      const earlier = captures.findIndex((capture) => digestOf(capture) === digestOf(value));
      const index = earlier >= 0 ? earlier : captures.push(value) - 1;
      return placeholder('$OUTER', correlation, [literal(index, Types.INT)], value.type);
    },
  };
  const bind = (): LogicalNode => statement.bindQuery(query, { ...context, outer });
  return {
    node: statement.correlatedNesting.around(query.span, bind, () => captures.length > 0),
    correlation,
    captures,
  };
}

function captureIndexOf(expression: Expression, correlation: number): number | undefined {
  const outer = readPlaceholder(expression, '$OUTER');
  return outer?.id === correlation && outer.args[0].kind === 'literal' ? Number(outer.args[0].value) : undefined;
}

export function usesOuter(expression: Expression, correlation: number): boolean {
  return contains(expression, (part) => captureIndexOf(part, correlation) !== undefined);
}

export function isCorrelated(node: LogicalNode, correlation: number): boolean {
  return correlationsUnder(node).has(correlation);
}

const known = new WeakMap<LogicalNode, ReadonlySet<number>>();

function correlationsUnder(node: LogicalNode): ReadonlySet<number> {
  let found = known.get(node);
  if (found === undefined) {
    const own = partsOf(expressionsOf(node), (part) => isCall(part, '$OUTER'));
    found = new Set([
      ...own.flatMap((part) => readPlaceholder(part, '$OUTER')?.id ?? []),
      ...node.inputs.flatMap((input) => [...correlationsUnder(input)]),
    ]);
    known.set(node, found);
  }
  return found;
}

export function replaceOuter(expression: Expression, correlation: number, values: readonly Expression[]): Expression {
  return transform(expression, (part) => values[captureIndexOf(part, correlation) ?? -1]);
}
