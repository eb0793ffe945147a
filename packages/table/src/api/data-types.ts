import {
  type Decimal,
  type Duration,
  type Field,
  type Instant,
  type LocalDate,
  type LocalDateTime,
  type LocalTime,
  type LogicalType,
  type Period,
  quote,
  type Row,
  Types,
} from '@millrace/core';
import { parseDataType } from '@millrace/sql';
import { DataType } from '../schema/data-type.js';
import { checkText, invalid } from './arguments.js';

/** A `DataType`, or its SQL text. */
export type TypeArgument<T = unknown> = DataType<T> | string;

/** A field of a ROW. */
export interface RowField<N extends string = string, T = unknown> {
  readonly name: N;
  readonly type: DataType<T>;
  readonly description?: string | undefined;
}

/** A unit of an interval type. */
export interface Resolution<T = Duration | Period> {
  readonly interval: DataType<T | null>;
}

type FieldsOf<F extends readonly RowField[]> = {
  [E in F[number] as E['name']]: E extends RowField<string, infer T> ? T : never;
};
type Nullable<T> = DataType<T | null>;

export function logicalTypeOf(type: TypeArgument): LogicalType {
  if (type instanceof DataType) return type.getLogicalType();
  if (typeof type === 'string') return parseDataType(type);
  throw invalid(`A type must be a DataType or SQL text, not ${typeof type}.`, 'Call it, as in DataTypes.INT().');
}

/** The parser knows the range of each size. */
function sized<T>(name: string, ...sizes: readonly (number | undefined)[]): Nullable<T> {
  const given = sizes.filter((size) => size !== undefined).map(Number);
  return new DataType(parseDataType(given.length === 0 ? name : `${name}(${given.join(', ')})`));
}

function rowType(fields: readonly (RowField | DataType)[]): LogicalType {
  const named = fields.map((field, i): Field => {
    if (field instanceof DataType) return { name: `f${i}`, type: field.getLogicalType() };
    return { ...field, type: logicalTypeOf(field.type) };
  });
  const repeated = named.find(({ name }, i) => named.findIndex((other) => other.name === name) < i);
  if (repeated === undefined) return Types.row(named);
  throw invalid(`The ROW has two fields called ${quote(repeated.name)}.`);
}

function ROW<const F extends readonly RowField[]>(
  ...fields: F
): Nullable<Row<{ [K in keyof FieldsOf<F>]: FieldsOf<F>[K] }>>;
function ROW<const F extends readonly DataType[]>(
  ...types: F
): Nullable<Row<{ -readonly [I in keyof F & `${number}` as `f${I}`]: F[I] extends DataType<infer T> ? T : never }>>;
function ROW(...fields: readonly (RowField | DataType)[]): DataType {
  return new DataType(rowType(fields));
}

const dayTime = (): Resolution<Duration> => ({ interval: new DataType(Types.INTERVAL_DAY_TIME) });
const yearMonth = (): Resolution<Period> => ({ interval: new DataType(Types.INTERVAL_YEAR_MONTH) });

/** Each type is nullable until its `notNull()`. */
export const DataTypes = {
  /** Reads SQL text, such as `ARRAY<INT NOT NULL>`. */
  of: <T = unknown>(text: string): DataType<T> => new DataType(logicalTypeOf(text)),
  NULL: (): DataType<null> => new DataType(Types.NULL),
  BOOLEAN: (): Nullable<boolean> => new DataType(Types.BOOLEAN),
  TINYINT: (): Nullable<number> => new DataType(Types.TINYINT),
  SMALLINT: (): Nullable<number> => new DataType(Types.SMALLINT),
  INT: (): Nullable<number> => new DataType(Types.INT),
  BIGINT: (): Nullable<bigint> => new DataType(Types.BIGINT),
  FLOAT: (): Nullable<number> => new DataType(Types.FLOAT),
  DOUBLE: (): Nullable<number> => new DataType(Types.DOUBLE),
  DECIMAL: (precision: number, scale: number): Nullable<Decimal> => sized('DECIMAL', precision, scale),
  CHAR: (length: number): Nullable<string> => sized('CHAR', length),
  VARCHAR: (length: number): Nullable<string> => sized('VARCHAR', length),
  STRING: (): Nullable<string> => new DataType(Types.STRING),
  BINARY: (length: number): Nullable<Uint8Array> => sized('BINARY', length),
  VARBINARY: (length: number): Nullable<Uint8Array> => sized('VARBINARY', length),
  BYTES: (): Nullable<Uint8Array> => new DataType(Types.BYTES),
  DATE: (): Nullable<LocalDate> => new DataType(Types.DATE),
  TIME: (precision?: number): Nullable<LocalTime> => sized('TIME', precision),
  TIMESTAMP: (precision?: number): Nullable<LocalDateTime> => sized('TIMESTAMP', precision),
  TIMESTAMP_LTZ: (precision?: number): Nullable<Instant> => sized('TIMESTAMP_LTZ', precision),
  TIMESTAMP_WITH_LOCAL_TIME_ZONE: (precision?: number): Nullable<Instant> => sized('TIMESTAMP_LTZ', precision),
  /** There are two interval types, of months and of milliseconds. The units only choose between them. */
  INTERVAL: <T>(from: Resolution<T>, _to?: Resolution<NoInfer<T>>): Nullable<T> => from.interval,
  YEAR: yearMonth,
  MONTH: yearMonth,
  DAY: dayTime,
  HOUR: dayTime,
  MINUTE: dayTime,
  SECOND: dayTime,
  ARRAY: <T>(element: DataType<T>): Nullable<T[]> => new DataType(Types.array(logicalTypeOf(element))),
  MULTISET: <T>(element: DataType<T>): Nullable<Map<T, number>> => new DataType(Types.multiset(logicalTypeOf(element))),
  MAP: <K, V>(key: DataType<K>, value: DataType<V>): Nullable<Map<K, V>> =>
    new DataType(Types.map(logicalTypeOf(key), logicalTypeOf(value))),
  ROW,
  FIELD<N extends string, T>(name: N, type: DataType<T>, description?: string): RowField<N, T> {
    checkText(name, "A field's name");
    return description === undefined ? { name, type } : { name, type, description };
  },
} as const;
