import type { Instant, LocalDateTime, Row } from '@millrace/core';
import type { AnyRow, Merged, Plain, RowOfValues, Stored, Term } from '../api/row-types.js';

type WithoutMethods<T> = T extends unknown
  ? { [K in keyof T as T[K] extends (...args: never[]) => unknown ? never : K]: T[K] }
  : never;

/** The row type of a table of these elements. */
export type RowOfElements<T> = unknown extends T
  ? AnyRow
  : [T] extends [Row<unknown> | readonly unknown[]]
    ? RowOfValues<T>
    : [Stored<T>] extends [Row<unknown>]
      ? RowOfValues<WithoutMethods<T>>
      : { f0: Stored<T> };

/** A schema that names a field of the elements has physical columns, and so lists all that the table has. */
export type RowOfSchema<R, S> = string extends keyof R
  ? Merged<R, S>
  : [keyof R & keyof S] extends [never]
    ? Merged<R, S>
    : Plain<S>;

type IsTime<X> =
  X extends Term<infer V> ? ([Extract<V, LocalDateTime | Instant>] extends [never] ? false : true) : never;
type IsPositional<R> = [keyof R] extends [`f${number}`] ? true : false;

type FieldValue<X, I, R> =
  X extends Term<infer V, infer C>
    ? IsTime<X> extends true
      ? Extract<V, LocalDateTime | Instant>
      : C extends keyof R
        ? R[C]
        : R[`f${I & string}` & keyof R]
    : never;

/** The row type that the field expressions `E` choose from elements whose row type is `R`. */
export type RowOfFields<E extends readonly unknown[], R> = Plain<{
  [I in keyof E & `${number}` as E[I] extends Term<unknown, string, infer N> ? N : never]: FieldValue<E[I], I, R>;
}>;

/** Each of `E` that names a field of `R` or a time, and else a type whose text says what is wrong. */
export type CheckedFields<E, R> = {
  [I in keyof E]: E[I] extends Term<unknown, infer C>
    ? true extends IsTime<E[I]> | IsPositional<R> | (string extends C ? true : false)
      ? E[I]
      : C extends keyof R
        ? E[I]
        : `There is no field ${C}`
    : E[I];
};
