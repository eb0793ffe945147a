import { type Filter, isBinary, isInteger, isString, isTimestamp, type LogicalType } from '@millrace/core';
import type { Column } from '../dialect.js';
import type { Conditions } from '../table/conditions.js';

type Operator = Extract<Filter, { kind: 'comparison' }>['operator'];

const ALL: readonly Operator[] = ['=', '<>', '<', '<=', '>', '>='];
/** A collation may take more texts for equal than the engine does, but never fewer. Its order is its own. */
const EQUALITY: readonly Operator[] = ['='];
/** What is true of a time whose last digits were cut off is, for these, true of the whole time. */
const DESPITE_TRUNCATION: readonly Operator[] = ['<>', '<', '>', '>='];
/** Left for the bounds of a partition. */
const RESERVED_VALUES = 2;

/** Conditions that hold for every row which passes the filters. The engine tests the rows again. */
export function pushDown(
  filters: readonly Filter[],
  columnAt: (index: number) => Column,
  conditions: Conditions,
  maxValues: number,
): string[] {
  const translate = (filter: Filter): string | undefined => {
    const bound = conditions.values.length;
    const sql =
      'filters' in filter ? combination(filter) : columnCondition(filter, columnAt(filter.column), conditions);
    if (sql !== undefined && conditions.values.length + RESERVED_VALUES <= maxValues) return sql;
    conditions.values.length = bound;
    return undefined;
  };
  const combination = ({ kind, filters: parts }: Extract<Filter, { kind: 'and' | 'or' }>): string | undefined => {
    const pushed = parts.flatMap((part) => translate(part) ?? []);
    if (pushed.length === 0 || (kind === 'or' && pushed.length < parts.length)) return undefined;
    return `(${pushed.join(` ${kind.toUpperCase()} `)})`;
  };
  return filters.flatMap((filter) => translate(filter) ?? []);
}

function columnCondition(
  filter: Extract<Filter, { column: number }>,
  column: Column,
  conditions: Conditions,
): string | undefined {
  if (filter.kind === 'comparison') {
    const cell = conditions.cellOf(column, filter.value);
    const isSafe = cell !== undefined && safeOperators(column).includes(filter.operator);
    return isSafe ? conditions.compare(column, filter.operator, cell) : undefined;
  }
  if (filter.kind === 'in') {
    const cells = filter.values.map((value) => conditions.cellOf(column, value));
    const keys = cells.flatMap((cell) => (cell === undefined ? [] : [[cell]]));
    return keys.length > 0 && safeOperators(column).includes('=') ? conditions.anyOf([column], keys) : undefined;
  }
  // Of a composite value, PostgreSQL asks that no field be NULL for IS NOT NULL.
  return filter.kind === 'is-null' ? conditions.isNull(column) : `NOT (${column.sql} IS NULL)`;
}

/** The operators under which the database drops no row that the engine would keep. */
function safeOperators({ type, stored: { type: stored, isInexact } }: Column): readonly Operator[] {
  if (isInexact) return [];
  if (isString(type)) return isString(stored) ? EQUALITY : [];
  if (isBinary(type)) return isBinary(stored) ? EQUALITY : [];
  if (scaleOf(stored) <= scaleOf(type)) return ALL;
  if (isTimestamp(type) && isTimestamp(stored)) {
    // A wall clock can show the same time twice.
    if (type.kind === 'TIMESTAMP' && stored.kind === 'TIMESTAMP_LTZ') return [];
    return stored.precision <= type.precision ? ALL : DESPITE_TRUNCATION;
  }
  if (type.kind === 'TIME' && stored.kind === 'TIME') {
    return stored.precision <= Math.min(type.precision, 3) ? ALL : DESPITE_TRUNCATION;
  }
  return type.kind === stored.kind && type.kind !== 'DECIMAL' && type.kind !== 'ARRAY' ? ALL : [];
}

/** NaN unless the type is an exact number. */
function scaleOf(type: LogicalType): number {
  return type.kind === 'DECIMAL' ? type.scale : isInteger(type) ? 0 : Number.NaN;
}
