import { quote } from '@millrace/core';
import type * as ast from '@millrace/sql';
import { invalid } from '../arguments.js';
import { nodeOf } from '../expression-parts.js';
import type { ArrayOf, ItemOf, NullIf, Present, Unnamed } from '../row-types.js';
import { builtIn, keyword } from '../syntax.js';

/** In a recipe's result type: the type of the first operand, and that of any of the others. */
export type Self = '~self';
export type SelfPresent = '~selfPresent';
export type SelfItem = '~selfItem';
export type SelfArray = '~selfArray';
export type Others = '~others';
/** Null if any operand may be. */
export type Strict = '~strict';

/** Turns a recipe's result type into a formula over its operands. */
export type Applied<R, V, A> = R extends Self
  ? V
  : R extends Strict
    ? NullIf<V> | NullIf<A>
    : R extends Others
      ? A
      : R extends SelfPresent
        ? Present<V>
        : R extends SelfItem
          ? ItemOf<V>
          : R extends SelfArray
            ? ArrayOf<V>
            : R;

/** How to make the tree of a method or function with the result `R`, the parameters `P` and the default name `N`. */
export interface Recipe<R = unknown, P extends readonly unknown[] = [], N extends string = Unnamed> {
  /** A method's own expression comes first. */
  (operands: readonly unknown[]): ast.Expression;
  readonly '~types'?: [R, P, N];
}

/** Leaves out the optional arguments that were not given. */
export function nodesOf(operands: readonly unknown[]): ast.Expression[] {
  return operands.slice(0, operands.findLastIndex((operand) => operand !== undefined) + 1).map(nodeOf);
}

export function sqlFunction<R, P extends readonly unknown[] = [], N extends string = Unnamed>(
  name: string,
): Recipe<R, P, N> {
  return (operands) => builtIn(name, nodesOf(operands));
}

export function sqlOperator<R, P extends readonly unknown[] = []>(operator: ast.Operator): Recipe<R, P> {
  return (operands) => ({ kind: 'operator', operator, operands: nodesOf(operands) });
}

/** A chain stays one node, however long it grows. */
export function connective<R, P extends readonly unknown[]>(operator: 'AND' | 'OR'): Recipe<R, P> {
  return (given) => {
    const operands = given
      .map(nodeOf)
      .flatMap((node) => (node.kind === 'operator' && node.operator === operator ? node.operands : node));
    return operands.length === 1 ? operands[0] : { kind: 'operator', operator, operands };
  };
}

export function recipe<R, P extends readonly unknown[] = [], N extends string = Unnamed>(
  make: (...operands: unknown[]) => ast.Expression,
): Recipe<R, P, N> {
  return (operands) => make(...operands);
}

/** The keyword for a member of one of the enumerations. */
export function choice(value: unknown, choices: Readonly<Record<string, string>>): ast.Expression {
  if (Object.values(choices).includes(value as string)) return keyword(value as string);
  throw invalid(`${quote(String(value))} is none of ${Object.values(choices).join(', ')}.`);
}
