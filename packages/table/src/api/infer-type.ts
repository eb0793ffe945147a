import {
  Decimal,
  Duration,
  formatType,
  Instant,
  LocalDate,
  LocalDateTime,
  LocalTime,
  type LogicalType,
  MAX_DECIMAL_PRECISION,
  MillraceError,
  Period,
  quote,
  Row,
  Types,
  withNullability,
} from '@millrace/core';
import { invalid } from './arguments.js';

const MAX_NESTING = 100;

/** The narrowest type that holds all the values and gives each back as the same kind of JavaScript value. */
export function inferType(values: readonly unknown[], name: string, depth = 0): LogicalType {
  if (depth > MAX_NESTING) {
    throw new MillraceError(
      'LIMIT_EXCEEDED',
      `The value of ${quote(name)} is nested more than ${MAX_NESTING} levels deep.`,
    );
  }
  const present = values.filter((value) => value !== null && value !== undefined);
  if (present.length === 0) return Types.NULL;
  const kinds = [...new Set(present.map(kindOf))];
  if (kinds.length > 1 && !kinds.every((kind) => kind === 'number' || kind === 'bigint')) {
    throw invalid(`The values of ${quote(name)} are of different kinds: ${kinds.join(' and ')}.`);
  }
  return withNullability(typeOfPresent(present, name, depth), present.length < values.length);
}

const CLASSES = { Decimal, Duration, Instant, LocalDate, LocalDateTime, LocalTime, Period, Uint8Array, Array, Map };

function kindOf(value: unknown): string {
  if (typeof value !== 'object') return typeof value;
  if (value instanceof Date) return 'Instant';
  const known = Object.entries(CLASSES).find(([, type]) => value instanceof type)?.[0];
  return known ?? Object.prototype.toString.call(value).slice(8, -1);
}

function typeOfPresent(values: readonly unknown[], name: string, depth: number): LogicalType {
  const inner = (parts: readonly unknown[], suffix: string): LogicalType =>
    withNullability(inferType(parts, name + suffix, depth + 1), true);
  const kind = kindOf(values[0]);
  switch (kind) {
    case 'boolean':
      return Types.BOOLEAN;
    case 'string':
      return Types.STRING;
    case 'number':
    case 'bigint':
      if (values.every(isInt)) return Types.INT;
      return values.some((value) => typeof value === 'bigint') ? Types.BIGINT : Types.DOUBLE;
    case 'Decimal':
      return decimalType(values as Decimal[], name);
    case 'Uint8Array':
      return Types.BYTES;
    case 'LocalDate':
      return Types.DATE;
    case 'LocalTime':
      return Types.time((values as LocalTime[]).some(({ nano }) => nano > 0) ? 3 : 0);
    case 'LocalDateTime':
      return Types.timestamp(precisionOf((values as LocalDateTime[]).map(({ time }) => time.nano)));
    case 'Instant':
      return Types.timestampLtz(precisionOf(values.map((value) => (value instanceof Instant ? value.nano : 0))));
    case 'Duration':
      return Types.INTERVAL_DAY_TIME;
    case 'Period':
      return Types.INTERVAL_YEAR_MONTH;
    case 'Array':
      return Types.array(inner(values.flat(), '[]'));
    case 'Map': {
      const maps = values as Map<unknown, unknown>[];
      const keys = maps.flatMap((map) => [...map.keys()]);
      const items = maps.flatMap((map) => [...map.values()]);
      return Types.map(inner(keys, '[key]'), inner(items, '[value]'));
    }
    case 'Object': {
      const records = values.map(recordOf);
      const fieldOf = (field: string): LogicalType =>
        inner(
          records.map((record) => ownValue(record, field)),
          `.${field}`,
        );
      return Types.row(fieldNamesOf(records).map((field) => ({ name: field, type: fieldOf(field) })));
    }
    default:
      throw invalid(`The value of ${quote(name)} is a ${kind}, which SQL has no type for.`);
  }
}

type Fields = Readonly<Record<string, unknown>>;

export function isRecord(value: unknown): boolean {
  return value !== null && kindOf(value) === 'Object';
}

export function recordOf(value: unknown): Fields {
  return value instanceof Row ? value.toObject() : (value as Fields);
}

export function ownValue(record: Fields, name: string): unknown {
  return Object.hasOwn(record, name) ? record[name] : undefined;
}

/** In the order in which they first appear. */
export function fieldNamesOf(records: readonly Fields[]): string[] {
  return [...new Set(records.flatMap((record) => Object.keys(record)))];
}

function isInt(value: unknown): boolean {
  return typeof value === 'number' && (value | 0) === value;
}

/** At least milliseconds, which is what a watermark needs. */
function precisionOf(nanos: readonly number[]): number {
  return [3, 6].find((digits) => nanos.every((nano) => nano % 10 ** (9 - digits) === 0)) ?? 9;
}

function decimalType(values: readonly Decimal[], name: string): LogicalType {
  let [whole, scale] = [1, 0];
  for (const value of values) {
    const [before, after = ''] = value.toPlainString().replace('-', '').split('.');
    [whole, scale] = [Math.max(whole, before.length), Math.max(scale, after.length)];
  }
  const type = Types.decimal(whole + scale, scale);
  if (type.precision <= MAX_DECIMAL_PRECISION) return type;
  throw invalid(
    `The values of ${quote(name)} need ${formatType(type)}, and ${MAX_DECIMAL_PRECISION} digits is the most.`,
  );
}
