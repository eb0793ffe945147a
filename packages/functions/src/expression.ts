import { type Json, type LogicalType, Types, type Value, withNullability } from '@millrace/core';
import { decodeValue, encodeValue } from './value-json.js';

/** A typed expression, as plain data. Two that are built alike have equal JSON. */
export type Expression = ColumnReference | Literal | Call;

export interface ColumnReference {
  readonly kind: 'column';
  readonly index: number;
  readonly type: LogicalType;
}

export interface Literal {
  readonly kind: 'literal';
  /** Read it with {@link literalValue}. */
  readonly value: Json;
  readonly type: LogicalType;
}

export interface Call {
  readonly kind: 'call';
  /** A name in the registry. A cast is a call to CAST or TRY_CAST whose own type is the target. */
  readonly name: string;
  readonly args: readonly Expression[];
  readonly type: LogicalType;
}

export interface AggregateCall {
  readonly name: string;
  readonly args: readonly Expression[];
  readonly type: LogicalType;
  readonly distinct?: boolean | undefined;
  readonly filter?: Expression | undefined;
  /** IGNORE NULLS or RESPECT NULLS, where the query says either. */
  readonly nulls?: 'ignore' | 'respect' | undefined;
  /** A table aggregate gives only what has changed, each row followed by whether it is taken back. */
  readonly incremental?: boolean | undefined;
}

export function column(index: number, type: LogicalType): ColumnReference {
  return { kind: 'column', index, type };
}

/** Its type is nullable only if it is NULL. */
export function literal(value: Value, type: LogicalType): Literal {
  return { kind: 'literal', value: encodeValue(value), type: withNullability(type, value === null) };
}

/** A keyword among a call's arguments, such as the YEAR of EXTRACT. */
export function keyword(word: string): Literal {
  return literal(word, Types.STRING);
}

export function literalValue({ value }: Literal): Value {
  return decodeValue(value);
}

/** The value of a string literal or keyword. */
export function constantText(expression: Expression | undefined): string | undefined {
  const value = expression?.kind === 'literal' ? literalValue(expression) : undefined;
  return typeof value === 'string' ? value : undefined;
}
