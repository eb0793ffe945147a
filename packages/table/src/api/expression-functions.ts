import type { Instant, LocalDate, LocalDateTime, LocalTime, Row } from '@millrace/core';
import type * as ast from '@millrace/sql';
import { parseExpression } from '@millrace/sql';
import { inlineDefinition, type ResultOf, type UserFunction } from '../functions/user-function.js';
import { pathFrom, pinFunction } from '../session/pins.js';
import { checkText, invalid, parsePath } from './arguments.js';
import { logicalTypeOf, type TypeArgument } from './data-types.js';
import { Expression } from './expression.js';
import { type Mark, marked, nodeOf } from './expression-parts.js';
import { JsonOnNull, TimePointUnit } from './expressions/enumerations.js';
import { ifThenElse as caseOf } from './expressions/logic-methods.js';
import {
  type Applied,
  choice,
  connective,
  type Others,
  type Recipe,
  type Strict,
  sqlFunction,
  sqlOperator,
} from './expressions/recipe.js';
import { cast, literalOf } from './literals.js';
import type {
  AllBut,
  ArrayOf,
  Column,
  MapOf,
  NullIf,
  Only,
  Operand,
  Present,
  ReadsOf,
  Term,
  Unnamed,
  UnnamedAggregate,
  ValueOf,
} from './row-types.js';
import { builtIn, column, integer, STAR } from './syntax.js';

type Result<V, A extends readonly unknown[], N extends string = Unnamed> = Expression<V, ReadsOf<A[number]>, N>;
type Some = readonly [Operand, ...Operand[]];

function fromRecipe<R, P extends readonly unknown[], N extends string>(
  make: Recipe<R, P, N>,
): <const A extends Readonly<P>>(...args: A) => Result<Applied<R, never, ValueOf<A[number]>>, A, N> {
  return (...args) => new Expression(make(args));
}

function fromSql<R, P extends readonly unknown[] = []>(name: string): ReturnType<typeof fromRecipe<R, P, Unnamed>> {
  return fromRecipe(sqlFunction<R, P>(name));
}

/** A column by its name, which is taken as it is. `'*'` is all columns. */
export function $(name: '*'): Expression<AllBut<never>, never>;
export function $<K extends string>(name: K): Expression<Column<K>, K, K>;
export function $(name: string): Expression {
  checkText(name, "A column's name");
  return new Expression(name === '*' ? STAR : column(name));
}

export const col = $;

/** Without a type, a number is an INT if it fits and else a DOUBLE, a bigint a BIGINT, and a Date a TIMESTAMP_LTZ. */
export function lit<const A extends Operand>(value: A): Expression<ValueOf<A>, never, Unnamed>;
export function lit<T, A extends Operand>(
  value: A,
  type: TypeArgument<T>,
): Expression<Present<T> | NullIf<A>, never, Unnamed>;
export function lit(value: unknown, type?: TypeArgument): Expression {
  return new Expression(type === undefined ? nodeOf(value) : literalOf(value, logicalTypeOf(type)));
}

export function nullOf<T>(type: TypeArgument<T>): Expression<T | null, never, Unnamed> {
  return new Expression(cast({ kind: 'null' }, logicalTypeOf(type)));
}

/** Calls a built-in or registered function by its name, or a function that is not registered. */
export function call<const A extends readonly Operand[]>(
  name: string,
  ...args: A
): Result<unknown, A, Unnamed | UnnamedAggregate>;
export function call<F extends UserFunction, const A extends readonly Operand[]>(
  fn: F,
  ...args: A
): Result<ResultOf<F>, A, Unnamed | UnnamedAggregate>;
export function call(fn: string | UserFunction, ...args: readonly Operand[]): Expression {
  const name = typeof fn === 'string' ? pathFrom(parsePath(fn)) : pinFunction(inlineDefinition(fn));
  return new Expression({ kind: 'call', name, args: args.map(nodeOf) });
}

/** An expression in SQL, whose type the compiler can only be told. */
export function callSql<T = unknown>(text: string): Expression<T, never, Unnamed> {
  checkText(text, 'SQL');
  return new Expression(parseExpression(text, 'callSql'));
}

type ColumnChoice = string | number | Term;
type Chosen<A> = A extends string ? A : A extends Term<Column<infer K extends string>> ? K : string;

function choosing(mark: Mark, choices: readonly ColumnChoice[]): ast.Expression {
  return marked(mark, ...choices.map((given) => (typeof given === 'string' ? column(given) : nodeOf(given))));
}

/** The columns from one to another, by name or by position from 1, for `withColumns` and `withoutColumns`. */
export function range<const K extends string | number>(first: K, last: K): Expression<unknown, K & string> {
  return new Expression(choosing('range', [first, last]));
}

export function withAllColumns(): Expression<AllBut<never>, never> {
  return new Expression(marked('withoutColumns'));
}

export function withColumns<const A extends readonly ColumnChoice[]>(
  ...columns: A
): Expression<Only<Chosen<A[number]>>, ReadsOf<A[number]> | Extract<A[number], string>> {
  return new Expression(choosing('withColumns', columns));
}

export function withoutColumns<const A extends readonly ColumnChoice[]>(
  ...columns: A
): Expression<
  string extends Chosen<A[number]> ? Only<string> : AllBut<Chosen<A[number]>>,
  ReadsOf<A[number]> | Extract<A[number], string>
> {
  return new Expression(choosing('withoutColumns', columns));
}

/** A length in rows, for a window. */
export function rowInterval(rows: number | bigint): Expression<unknown, never> {
  if (Number.isSafeInteger(Number(rows)) && rows >= 0)
    return new Expression(marked('rowInterval', integer(Number(rows))));
  throw invalid(`rowInterval() takes a count of rows, not ${String(rows)}.`);
}

export const UNBOUNDED_ROW = new Expression<unknown, never>(marked('UNBOUNDED_ROW'));
export const UNBOUNDED_RANGE = new Expression<unknown, never>(marked('UNBOUNDED_RANGE'));
export const CURRENT_ROW = new Expression<unknown, never>(marked('CURRENT_ROW'));
export const CURRENT_RANGE = new Expression<unknown, never>(marked('CURRENT_RANGE'));

export function row<const A extends Some>(
  ...fields: A
): Result<Row<{ [I in keyof A & `${number}` as `f${I}`]: ValueOf<A[I]> }>, A> {
  return new Expression(sqlOperator('ROW')(fields));
}

export function array<const A extends Some>(...elements: A): Result<ArrayOf<ValueOf<A[number]>>, A> {
  return new Expression(sqlOperator('ARRAY')(elements));
}

/** Keys and values in turn. */
export function map<const A extends readonly [key: Operand, value: Operand, ...more: Operand[]]>(
  ...entries: A
): Result<MapOf<ValueOf<A[0]>, ValueOf<A[1]> | NullIf<ValueOf<A[number]>>>, A> {
  return new Expression(sqlOperator('MAP')(entries));
}

export function ifThenElse<const A extends readonly [condition: Operand, ifTrue: Operand, ifFalse: Operand]>(
  ...args: A
): Result<ValueOf<A[1] | A[2]>, A> {
  return new Expression(caseOf(args));
}

export function coalesce<const A extends Some>(
  ...values: A
): Result<
  Present<ValueOf<A[number]>> | (A extends readonly [...unknown[], infer Last] ? NullIf<ValueOf<Last>> : null),
  A
> {
  return new Expression(builtIn('COALESCE', values.map(nodeOf)));
}

function shifting(
  name: string,
): <const A extends readonly [value: Operand, offset?: Operand, otherwise?: Operand]>(
  ...args: A
) => Result<ValueOf<A[0]> | null, A> {
  return (...args) => new Expression(sqlFunction(name)(args));
}

export const lag = shifting('LAG');
export const lead = shifting('LEAD');

function withChoice<R, P extends readonly unknown[]>(
  name: string,
  choices: Readonly<Record<string, string>>,
): ReturnType<typeof fromRecipe<R, P, Unnamed>> {
  return fromRecipe<R, P, Unnamed>(([first, ...rest]) => builtIn(name, [choice(first, choices), ...rest.map(nodeOf)]));
}

export const and = fromRecipe(connective<boolean | Strict, Some>('AND'));
export const or = fromRecipe(connective<boolean | Strict, Some>('OR'));
export const not = fromRecipe(sqlOperator<boolean | Strict, [condition: Operand]>('NOT'));
export const negative = fromRecipe(sqlOperator<Others, [value: Operand]>('NEGATE'));
export const mapFromArrays = fromSql<Map<unknown, unknown> | Strict, [keys: Operand, values: Operand]>(
  'MAP_FROM_ARRAYS',
);

export const pi = fromSql<number>('PI');
export const e = fromSql<number>('E');
export const rand = fromSql<number | Strict, [seed?: Operand]>('RAND');
export const randInteger = fromSql<number | Strict, [seedOrBound: Operand, bound?: Operand]>('RAND_INTEGER');
export const atan2 = fromSql<number | Strict, [y: Operand, x: Operand]>('ATAN2');
export const log = fromSql<number | Strict, [baseOrValue: Operand, value?: Operand]>('LOG');

export const concat = fromSql<string | Strict, Some>('CONCAT');
export const concatWs = fromSql<string | Strict, [separator: Operand, ...texts: Some]>('CONCAT_WS');
export const uuid = fromSql<string>('UUID');
export const currentDatabase = fromSql<string>('CURRENT_DATABASE');

export const currentDate = fromSql<LocalDate>('CURRENT_DATE');
export const currentTime = fromSql<LocalTime>('CURRENT_TIME');
export const currentTimestamp = fromSql<Instant>('CURRENT_TIMESTAMP');
export const localTime = fromSql<LocalTime>('LOCALTIME');
export const localTimestamp = fromSql<LocalDateTime>('LOCALTIMESTAMP');
export const currentWatermark = fromSql<Others | null, [rowtime: Term]>('CURRENT_WATERMARK');
export const sourceWatermark = fromSql<unknown>('SOURCE_WATERMARK');
export const toDate = fromSql<LocalDate | null, [text: Operand, pattern?: Operand]>('TO_DATE');
export const toTimestamp = fromSql<LocalDateTime | null, [text: Operand, pattern?: Operand]>('TO_TIMESTAMP');
export const toTimestampLtz = fromSql<Instant | null, [value: Operand, precisionOrPattern?: Operand, zone?: Operand]>(
  'TO_TIMESTAMP_LTZ',
);
export const dateFormat = fromSql<string | null, [timestamp: Operand, pattern: Operand]>('DATE_FORMAT');
export const convertTz = fromSql<string | null, [text: Operand, fromZone: Operand, toZone: Operand]>('CONVERT_TZ');
export const fromUnixtime = fromSql<string | null, [seconds: Operand, pattern?: Operand]>('FROM_UNIXTIME');
export const unixTimestamp = fromSql<bigint | Strict, [text?: Operand, pattern?: Operand]>('UNIX_TIMESTAMP');
export const timestampDiff = withChoice<number | Strict, [unit: TimePointUnit, from: Operand, to: Operand]>(
  'TIMESTAMPDIFF',
  TimePointUnit,
);
export const temporalOverlaps = fromRecipe(
  sqlOperator<boolean | Strict, [start: Operand, endOrLength: Operand, otherStart: Operand, otherEndOrLength: Operand]>(
    'OVERLAPS',
  ),
);

export const json = fromSql<string | null, [text: Operand]>('JSON');
export const jsonString = fromSql<string | Strict, [value: Operand]>('JSON_STRING');
export const jsonObject = withChoice<string, [onNull: JsonOnNull, ...keysAndValues: Operand[]]>(
  'JSON_OBJECT',
  JsonOnNull,
);
export const jsonArray = withChoice<string, [onNull: JsonOnNull, ...values: Operand[]]>('JSON_ARRAY', JsonOnNull);
export const jsonObjectAgg = withChoice<string, [onNull: JsonOnNull, key: Operand, value: Operand]>(
  'JSON_OBJECTAGG',
  JsonOnNull,
);
export const jsonArrayAgg = withChoice<string, [onNull: JsonOnNull, value: Operand]>('JSON_ARRAYAGG', JsonOnNull);
