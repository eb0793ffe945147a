import type { Decimal, Duration, Instant, LocalDate, LocalDateTime, LocalTime, Period, Row } from '@millrace/core';

// An expression is made before its table is known, so its type is a formula, which `Resolve` later works out.

/** What the compiler knows of an expression: the formula of its value, the columns that it reads, and its name. */
export interface Term<out V = unknown, out C extends string = string, out N extends string = string> {
  readonly '~types': { readonly value: V; readonly reads: C; readonly name: N };
}

/** An expression, or a value that stands for its literal. */
export type Operand = Term | string | number | bigint | boolean | object | null;
export type AnyRow = Record<string, unknown>;

/** The names that Flink gives to what has none. */
export type Unnamed = `_c${number}`;
export type UnnamedAggregate = `EXPR$${number}`;

export interface Column<K> {
  readonly '~column': K;
}
/** Null if `V` may be, and else nothing. */
export interface NullIf<V> {
  readonly '~nullIf': V;
}
/** Null unless the rows are grouped, and so cannot be none. */
export interface NullIfEmpty {
  readonly '~nullIfEmpty': true;
}
export interface Present<V> {
  readonly '~present': V;
}
export interface Arithmetic<A, B> {
  readonly '~arithmetic': [A, B];
}
/** An element of an array, or a value of a map. */
export interface ItemOf<V> {
  readonly '~item': V;
}
export interface FieldOf<V, K> {
  readonly '~field': [V, K];
}
export interface ArrayOf<V> {
  readonly '~array': V;
}
export interface MapOf<K, V> {
  readonly '~map': [K, V];
}
/** An INT literal, which leaves the type of the other operand as it is. */
export interface SmallInteger {
  readonly '~smallInteger': true;
}
/** Many columns: those called `K`, or all but those. */
export interface Only<K> {
  readonly '~only': K;
}
export interface AllBut<K> {
  readonly '~allBut': K;
}
export interface Grouped {
  readonly '~grouped': true;
}

export type Resolve<V, T> =
  V extends Column<infer K>
    ? K extends keyof T
      ? Defined<T[K]>
      : unknown
    : V extends NullIf<infer W>
      ? NullOf<Resolve<W, T>>
      : V extends NullIfEmpty
        ? T extends Grouped
          ? never
          : null
        : V extends SmallInteger
          ? number
          : V extends Present<infer W>
            ? Exclude<Resolve<W, T>, null>
            : V extends Arithmetic<infer A, infer B>
              ? Combine<Resolve<A, T>, Resolve<B, T>, A, B>
              : ResolveNested<V, T>;

type ResolveNested<V, T> =
  V extends ItemOf<infer W>
    ? Item<Resolve<W, T>>
    : V extends FieldOf<infer W, infer K>
      ? Field<Resolve<W, T>, K>
      : V extends ArrayOf<infer W>
        ? Resolve<W, T>[]
        : V extends MapOf<infer K, infer W>
          ? Map<Resolve<K, T>, Resolve<W, T>>
          : V;

type Defined<V> = unknown extends V ? unknown : V extends undefined ? null : V;
type NullOf<V> = null extends V ? null : never;
type Item<V> = V extends null
  ? null
  : V extends readonly (infer E)[]
    ? E
    : V extends Map<unknown, infer E>
      ? E
      : unknown;
type Field<V, K> = V extends null ? null : V extends Row<infer F> ? (K extends keyof F ? F[K] : unknown) : unknown;
type DateTime = LocalDate | LocalTime | LocalDateTime | Instant;

/** A `number` may be an INT or a DOUBLE, so with a BIGINT or a DECIMAL the result may be either kind. */
type Combine<L, R, A, B> = unknown extends L | R
  ? unknown
  : L extends null
    ? null
    : R extends null
      ? null
      : [L] extends [string]
        ? string
        : R extends string
          ? string
          : [B] extends [SmallInteger]
            ? L
            : [A] extends [SmallInteger]
              ? R
              : Widest<L, R>;

type Widest<L, R> = L extends LocalDate
  ? LocalDate | LocalDateTime
  : L extends DateTime
    ? L
    : R extends DateTime
      ? R | LocalDateTime
      : L extends Duration | Period
        ? L
        : R extends Duration | Period
          ? R
          : Decimal extends L | R
            ? Exclude<L | R, bigint>
            : L | R;

type Digit = `${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}`;
type Shorter<S> = S extends `${Digit}${infer Rest}` ? Rest : '';
type Thrice<S> = Shorter<Shorter<Shorter<S>>>;
type NumberOf<A extends number> = `${A}` extends `${bigint}`
  ? Thrice<Thrice<Thrice<`${A}` extends `-${infer Digits}` ? Digits : `${A}`>>> extends ''
    ? SmallInteger
    : number
  : number;

/** The formula of an operand. */
export type ValueOf<A> = A extends Term<infer V> ? V : A extends number ? NumberOf<A> : Stored<A>;
export type ReadsOf<A> = A extends Term<unknown, infer C> ? C : never;

/** What comes back from a table for a value that was put into it. */
export type Stored<A> = unknown extends A
  ? unknown
  : A extends null | undefined
    ? null
    : A extends string
      ? string
      : A extends number
        ? number
        : A extends bigint
          ? bigint
          : A extends boolean
            ? boolean
            : StoredObject<A>;

type StoredObject<A> = A extends Date
  ? Instant
  : A extends Uint8Array
    ? Uint8Array
    : A extends Decimal | DateTime | Duration | Period | Row<unknown>
      ? A
      : A extends readonly (infer E)[]
        ? Stored<E>[]
        : A extends ReadonlyMap<infer K, infer V>
          ? Map<Stored<K>, Stored<V>>
          : Row<StoredFields<A>>;

type KeysOf<A> = A extends unknown ? keyof A & string : never;
type Property<A, K> = A extends unknown ? (K extends keyof A ? A[K] : null) : never;
type Positions<A> = KeysOf<A> & `${number}`;
type StoredFields<A> = Plain<{ [K in KeysOf<A>]: Stored<Property<A, K>> }>;
type Cell<A> = Resolve<ValueOf<A>, AnyRow>;

/** The row type of a table of these values: objects, tuples, `row(…)`s or single values. */
export type RowOfValues<A> = [A] extends [Term<Row<infer F>>]
  ? Plain<{ [K in KeysOf<F>]: Resolve<Property<F, K>, AnyRow> }>
  : [A] extends [Row<infer F>]
    ? F
    : [A] extends [readonly unknown[]]
      ? number extends A['length']
        ? AnyRow
        : Plain<{ [I in Positions<A> as `f${I}`]: Cell<Property<A, I>> }>
      : [Cell<A>] extends [Row<unknown>]
        ? StoredFields<A>
        : { f0: Cell<A> };

/** The row type of a table whose rows have a `DataType<V>`. */
export type RowOfType<V> = unknown extends V ? AnyRow : [NonNullable<V>] extends [Row<infer F>] ? F : { f0: V };

/** Shows as one object type in an editor. */
export type Plain<T> = { [K in keyof T]: T[K] } & {};

/** `X` if it reads only columns that `T` has, and else a type whose text says what is wrong. */
export type Checked<X, T> = [Missing<X, T>] extends [never] ? X : `There is no column ${Missing<X, T>}`;
export type AllChecked<E, T> = { [I in keyof E]: Checked<E[I], T> };
type Missing<X, T> = X extends Term<unknown, infer C> ? (string extends C ? never : Exclude<C, keyof T>) : never;

type Pairs<T, K extends keyof T> = K extends unknown ? [K, T[K]] : never;
type ColumnsOf<X, T> =
  X extends Term<infer V, string, infer N>
    ? [V] extends [AllBut<infer K>]
      ? Pairs<T, Exclude<keyof T, K | keyof Grouped>>
      : [V] extends [Only<infer K>]
        ? string extends K
          ? [string, unknown]
          : Pairs<T, K & keyof T>
        : [N, Resolve<V, T>]
    : never;

/** The row type that the expressions `E` make from rows of type `T`. */
export type Selected<E extends readonly unknown[], T> = Plain<{
  [P in ColumnsOf<E[number], T> as P[0] & string]: P[1];
}>;

type Without<T, K> = { [P in keyof T as string extends P ? P : P extends K ? never : P]: T[P] };
export type Dropped<T, K> = string extends K ? Partial<T> : Plain<Without<T, K>>;
export type Merged<A, B> = Plain<(string extends keyof B ? A : Without<A, keyof B>) & B>;
export type Padded<T> = { [K in keyof T]: T[K] | null };
export type Unioned<A, B> = Plain<{ [K in keyof A]: A[K] | (K extends keyof B ? B[K] : B[keyof B]) }>;

/** The columns that a function's result stands for. `Lone` names a result that is no row. */
export type Spread<X, T, Lone extends string = 'EXPR$0'> =
  X extends Term<infer V, string, infer N>
    ? [N] extends [Unnamed | UnnamedAggregate]
      ? FieldsOf<Resolve<V, T>, Lone>
      : { [K in N]: ValuesOf<FieldsOf<Resolve<V, T>, Lone>, K> }
    : never;

type FieldsOf<V, Lone extends string> = unknown extends V
  ? AnyRow
  : [NonNullable<V>] extends [Row<infer F>]
    ? Plain<{ [K in keyof F]: F[K] | NullOf<V> }>
    : { [K in Lone]: V };
type ValuesOf<F, K> = K extends keyof F ? F[K] : F[keyof F];

/** An object type has no order, so only `f0`, `f1` and so on are followed to their new names. */
export type Renamed<T, Names extends readonly string[]> = string extends keyof T | Names[number]
  ? AnyRow
  : [keyof T] extends [`f${number}`]
    ? Plain<
        { [I in Positions<Names> as Names[I & keyof Names] & string]: ValuesOf<T, `f${I}`> } & Without<
          T,
          `f${Positions<Names>}`
        >
      >
    : Plain<
        { [K in Names[number]]: T[keyof T] } & (HasMore<keyof T, Names> extends true
          ? Partial<Without<T, Names[number]>>
          : unknown)
      >;

type OneOf<U> = (U extends unknown ? (take: () => U) => void : never) extends (take: infer All) => void
  ? All extends () => infer Last
    ? Last
    : never
  : never;
/** Whether the union `U` has more members than the list has items. */
type HasMore<U, List> = [U] extends [never]
  ? false
  : List extends readonly [unknown, ...infer Rest]
    ? HasMore<Exclude<U, OneOf<U>>, Rest>
    : true;
