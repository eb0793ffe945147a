import type { Instant, LocalDateTime } from '@millrace/core';
import type * as ast from '@millrace/sql';
import type { DataType } from '../schema/data-type.js';
import { checkText, invalid } from './arguments.js';
import { logicalTypeOf, type TypeArgument } from './data-types.js';
import { marked, nodeOf, partsOf, setParts } from './expression-parts.js';
import { AGGREGATE_METHODS } from './expressions/aggregate-methods.js';
import { COLLECTION_METHODS } from './expressions/collection-methods.js';
import type { JsonQueryOnEmptyOrError, JsonQueryWrapper, JsonValueOnEmptyOrError } from './expressions/enumerations.js';
import { JSON_METHODS, jsonQuery, jsonValue } from './expressions/json-methods.js';
import { LOGIC_METHODS } from './expressions/logic-methods.js';
import { NUMBER_METHODS } from './expressions/number-methods.js';
import type { Applied, Recipe } from './expressions/recipe.js';
import { TEXT_METHODS } from './expressions/text-methods.js';
import { TIME_METHODS } from './expressions/time-methods.js';
import { cast } from './literals.js';
import { describe } from './places.js';
import type { Arithmetic, FieldOf, NullIf, Operand, Present, ReadsOf, Term, Unnamed, ValueOf } from './row-types.js';
import { builtIn, columnNameOf, integer, operator } from './syntax.js';
import { checkSize } from './tree-size.js';

type Recipes = typeof LOGIC_METHODS &
  typeof NUMBER_METHODS &
  typeof TEXT_METHODS &
  typeof TIME_METHODS &
  typeof COLLECTION_METHODS &
  typeof AGGREGATE_METHODS &
  typeof JSON_METHODS;

type Method<R, P extends readonly unknown[], N extends string> = <V, C extends string, const A extends Readonly<P>>(
  this: Term<V, C>,
  ...args: A
) => Expression<Applied<R, V, ValueOf<A[number]>>, C | ReadsOf<A[number]>, N>;

type Methods = {
  readonly [K in keyof Recipes]: NonNullable<Recipes[K]['~types']> extends [
    infer R,
    infer P extends readonly unknown[],
    infer N extends string,
  ]
    ? Method<R, P, N>
    : never;
};

type Calculated<V, C extends string, A> = Expression<Arithmetic<V, ValueOf<A>>, C | ReadsOf<A>, Unnamed>;
type CastName<N extends string> = Unnamed | `${N}-${string}`;
type JsonQueryClauses = [
  wrapper?: JsonQueryWrapper,
  onEmpty?: JsonQueryOnEmptyOrError,
  onError?: JsonQueryOnEmptyOrError,
];

/** The built-in functions, each of which is a method. */
const BuiltIns = class {} as new () => Methods;
const RECIPES = [
  LOGIC_METHODS,
  NUMBER_METHODS,
  TEXT_METHODS,
  TIME_METHODS,
  COLLECTION_METHODS,
  AGGREGATE_METHODS,
  JSON_METHODS,
];
for (const [name, make] of RECIPES.flatMap((recipes) =>
  Object.entries<Recipe<unknown, readonly unknown[], string>>(recipes),
)) {
  Object.defineProperty(BuiltIns.prototype, name, {
    value(this: Expression, ...args: readonly unknown[]): Expression {
      return new Expression(make([this, ...args]));
    },
  });
}

/**
 * A value computed from a row. It belongs to no table until an operation takes it. The type's parameters are for the
 * compiler to fill in: write plain `Expression` to take any.
 */
export class Expression<out V = unknown, out C extends string = string, out N extends string = string>
  extends BuiltIns
  implements Term<V, C, N>
{
  declare readonly '~types': { readonly value: V; readonly reads: C; readonly name: N };

  /** @internal */
  constructor(node: ast.Expression, aliases: readonly string[] = []) {
    super();
    setParts(this, { node: checkSize(node, 'expression'), aliases });
  }

  /** Names the column. A function that gives a row takes a name for each field. */
  as<const Names extends readonly [string, ...string[]]>(...names: Names): Expression<V, C, Names[number]> {
    for (const name of [names[0], ...names]) checkText(name, 'A name');
    return new Expression(nodeOf(this), names);
  }

  /** Adds numbers, or an interval to a time. With text on either side, it joins the two. */
  plus<const A extends Operand>(other: A): Calculated<V, C, A> {
    return new Expression(operator('+', nodeOf(this), nodeOf(other)));
  }

  minus<const A extends Operand>(other: A): Calculated<V, C, A> {
    return new Expression(operator('-', nodeOf(this), nodeOf(other)));
  }

  times<const A extends Operand>(other: A): Calculated<V, C, A> {
    return new Expression(operator('*', nodeOf(this), nodeOf(other)));
  }

  dividedBy<const A extends Operand>(other: A): Calculated<V, C, A> {
    return new Expression(operator('/', nodeOf(this), nodeOf(other)));
  }

  /** The remainder, in the type of the divisor. */
  mod<const A extends Operand>(divisor: A): Expression<ValueOf<A> | NullIf<V>, C | ReadsOf<A>, Unnamed> {
    return new Expression(builtIn('MOD', [nodeOf(this), nodeOf(divisor)]));
  }

  cast<T>(type: TypeArgument<T>): Expression<Present<T> | NullIf<V>, C, CastName<N>> {
    return new Expression(cast(nodeOf(this), logicalTypeOf(type)));
  }

  /** NULL where `cast` would fail. */
  tryCast<T>(type: TypeArgument<T>): Expression<T | null, C, Unnamed> {
    return new Expression(cast(nodeOf(this), logicalTypeOf(type), true));
  }

  /** A field of a ROW, by its name or its position from 0. */
  get<const K extends string | number>(
    field: K,
  ): Expression<FieldOf<V, K>, C, Unnamed | `${N}$${K extends string ? K : string}`> {
    if (typeof field === 'number') return new Expression(marked('get', nodeOf(this), integer(field)));
    checkText(field, "A field's name");
    return new Expression({ kind: 'field', operand: nodeOf(this), field: { name: field } });
  }

  /** Selects each field of a ROW as a column of its own. */
  flatten(): Expression<unknown, C, Unnamed | `${N}$${string}`> {
    return new Expression(marked('flatten', nodeOf(this)));
  }

  asc(): Expression<V, C, N> {
    return new Expression(marked('asc', nodeOf(this)));
  }

  desc(): Expression<V, C, N> {
    return new Expression(marked('desc', nodeOf(this)));
  }

  /** After an aggregate: takes each value once. */
  distinct(): Expression<V, C, N> {
    return new Expression({ ...callOf(this, 'distinct'), distinct: true });
  }

  /** After an aggregate: computes it over the window that `Table.window` declared with this alias. */
  over<W extends string>(window: Term<unknown, W>): Expression<V, C | W, Unnamed> {
    const name = columnNameOf(partsOf(window).node);
    if (name === undefined) throw invalid("over() takes the alias of a window, as in $('w').");
    return new Expression({ ...callOf(this, 'over'), over: { base: { name }, partitionBy: [], orderBy: [] } });
  }

  /** After a window's alias, its event time. For a field of a stream, makes that the event time. */
  rowtime(): Expression<V | LocalDateTime, C, N> {
    return new Expression(marked('rowtime', nodeOf(this)), partsOf(this).aliases);
  }

  /** After a window's alias, its processing time. Among the fields of a stream, adds the processing time. */
  proctime(): Expression<Instant, never, N> {
    return new Expression(marked('proctime', nodeOf(this)), partsOf(this).aliases);
  }

  jsonValue<T = string>(
    path: string,
    type?: DataType<T>,
    defaultOnEmptyOrError?: Operand,
  ): Expression<T | null, C, Unnamed>;
  jsonValue<T>(
    path: string,
    type: DataType<T>,
    onEmpty: JsonValueOnEmptyOrError,
    defaultOnEmpty: Operand,
    onError: JsonValueOnEmptyOrError,
    defaultOnError: Operand,
  ): Expression<T | null, C, Unnamed>;
  jsonValue(path: string, type?: DataType, ...rest: readonly unknown[]): Term {
    return new Expression(jsonValue(this, path, type, rest));
  }

  jsonQuery(path: string, ...clauses: JsonQueryClauses): Expression<string | null, C, Unnamed>;
  jsonQuery<T>(path: string, type: DataType<T>, ...clauses: JsonQueryClauses): Expression<T | null, C, Unnamed>;
  jsonQuery(path: string, ...rest: readonly unknown[]): Term {
    return new Expression(jsonQuery(this, path, rest));
  }

  /** A summary to read, which is not always valid SQL. */
  override toString(): string {
    return describe(nodeOf(this));
  }
}

function callOf(expression: Term, method: string): ast.CallExpression {
  const node = nodeOf(expression);
  if (node.kind === 'call') return node;
  throw invalid(
    `${method}() must follow an aggregate, not ${describe(node)}.`,
    `Write it as in $('a').sum().${method}(…).`,
  );
}
