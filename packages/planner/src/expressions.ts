import { type Field, Types } from '@millrace/core';
import { type AggregateCall, call, column, type Expression, literal } from '@millrace/functions';

export type Rewrite = (expression: Expression) => Expression;

export const TRUE = literal(true, Types.BOOLEAN);
export const FALSE = literal(false, Types.BOOLEAN);

export function range(length: number, from = 0): number[] {
  return Array.from({ length }, (_, i) => from + i);
}

export function ascending(indexes: Iterable<number>): number[] {
  return [...new Set(indexes)].sort((a, b) => a - b);
}

export function columnAt(fields: readonly Field[], index: number): Expression {
  return column(index, fields[index].type);
}

export function columnsOf(fields: readonly Field[], indexes: readonly number[] = range(fields.length)): Expression[] {
  return indexes.map((index) => columnAt(fields, index));
}

/** The column that an expression passes on as it is. */
export function originOf(expression: Expression): number | undefined {
  return expression.kind === 'column' ? expression.index : undefined;
}

/** Equal for expressions that are built alike. */
export function digestOf(expression: Expression | AggregateCall | readonly Expression[]): string {
  return JSON.stringify(expression, (key, value) => (key === 'nullable' ? undefined : value));
}

export function isCall(expression: Expression, name: string): expression is Expression & { kind: 'call' } {
  return expression.kind === 'call' && expression.name === name;
}

/** Replaces the outermost parts for which `replace` gives something. */
export function transform(expression: Expression, replace: (part: Expression) => Expression | undefined): Expression {
  const replaced = replace(expression);
  if (replaced !== undefined || expression.kind !== 'call') return replaced ?? expression;
  const args = expression.args.map((arg) => transform(arg, replace));
  return args.every((arg, i) => arg === expression.args[i]) ? expression : { ...expression, args };
}

export function contains(expression: Expression, test: (part: Expression) => boolean): boolean {
  return test(expression) || (expression.kind === 'call' && expression.args.some((arg) => contains(arg, test)));
}

/** The outermost parts that pass the test, in the order in which they are written. */
export function partsOf(expressions: readonly Expression[], test: (part: Expression) => boolean): Expression[] {
  return expressions.flatMap((part) => (test(part) ? [part] : part.kind === 'call' ? partsOf(part.args, test) : []));
}

/** Every reference to a column, repeats included. */
export function referencesOf(expressions: readonly (Expression | undefined)[], found: number[] = []): number[] {
  for (const expression of expressions) {
    if (expression?.kind === 'column') found.push(expression.index);
    else if (expression?.kind === 'call') referencesOf(expression.args, found);
  }
  return found;
}

export function remap(expression: Expression, indexOf: (index: number) => number): Expression {
  return transform(expression, (part) =>
    part.kind === 'column' ? { ...part, index: indexOf(part.index) } : undefined,
  );
}

export function shift(expression: Expression, by: number): Expression {
  return by === 0 ? expression : remap(expression, (index) => index + by);
}

/** Rewrites an expression for a row that has `count` more columns before the one at `at`. */
export function makeRoom(expression: Expression, at: number, count: number): Expression {
  return remap(expression, (index) => (index < at ? index : index + count));
}

/** Puts `values[i]` in the place of column i. */
export function substitute(expression: Expression, values: readonly Expression[]): Expression {
  return transform(expression, (part) => (part.kind === 'column' ? values[part.index] : undefined));
}

const sizes = new WeakMap<Expression, number>();

/** The number of nodes, with a shared part counted each time that it is used. */
export function sizeOf(expression: Expression): number {
  if (expression.kind !== 'call') return 1;
  const size = sizes.get(expression) ?? expression.args.reduce((sum, arg) => sum + sizeOf(arg), 1);
  sizes.set(expression, size);
  return size;
}

export function conjunctsOf(condition: Expression | undefined): Expression[] {
  if (condition === undefined || (condition.kind === 'literal' && condition.value === true)) return [];
  return isCall(condition, 'AND') ? condition.args.flatMap(conjunctsOf) : [condition];
}

/** Undefined where there is nothing to test. */
export function conjunction(conjuncts: readonly Expression[]): Expression | undefined {
  if (conjuncts.length <= 1) return conjuncts[0];
  return { kind: 'call', name: 'AND', args: conjuncts, type: Types.BOOLEAN };
}

export function disjunctsOf(condition: Expression): Expression[] {
  return isCall(condition, 'OR') ? condition.args.flatMap(disjunctsOf) : [condition];
}

export function disjunction(disjuncts: readonly Expression[]): Expression {
  return disjuncts.length === 1 ? disjuncts[0] : { kind: 'call', name: 'OR', args: disjuncts, type: Types.BOOLEAN };
}

export function sameOrBothNull(a: Expression, b: Expression): Expression {
  return call('IS NOT DISTINCT FROM', a, b);
}

export function rewriteAggregate(aggregate: AggregateCall, rewrite: Rewrite): AggregateCall {
  return { ...aggregate, args: aggregate.args.map(rewrite), filter: aggregate.filter && rewrite(aggregate.filter) };
}

export function operandsOf(aggregates: readonly AggregateCall[]): Expression[] {
  return aggregates.flatMap(({ args, filter }) => (filter === undefined ? args : [...args, filter]));
}

type ComparisonOperator = '=' | '<' | '<=' | '>' | '>=';

const FLIPPED: Readonly<Record<string, ComparisonOperator>> = { '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

export interface Comparison {
  readonly left: Expression;
  readonly operator: ComparisonOperator;
  readonly right: Expression;
}

/** An equality or inequality, read from the left and from the right. Anything else gives nothing. */
export function readingsOf(expression: Expression): Comparison[] {
  if (expression.kind !== 'call' || !Object.hasOwn(FLIPPED, expression.name)) return [];
  const [left, right] = expression.args;
  return [
    { left, operator: expression.name as ComparisonOperator, right },
    { left: right, operator: FLIPPED[expression.name], right: left },
  ];
}

/** Splits `items` into those that pass the test and the rest. */
export function partition<T>(items: readonly T[], test: (item: T) => boolean): [T[], T[]] {
  const parts: [T[], T[]] = [[], []];
  for (const item of items) parts[test(item) ? 0 : 1].push(item);
  return parts;
}
