import {
  epochMillisOf,
  type Field,
  formatType,
  isInteger,
  isString,
  isTimestamp,
  MILLIS_PER_DAY,
  quote,
  type RowData,
  type TableContext,
  timeZoneOf,
  type Value,
  type Whole,
} from '@millrace/core';
import { invalid } from '../options.js';
import { compileDatePattern, type TimePart } from './date-pattern.js';

/** The option 'index', with its `{column}`, `{column|pattern}` and `{now()|pattern}`. */
export interface IndexName {
  of(row: RowData, now: number): string;
  /** The columns that the name depends on. */
  readonly columns: readonly number[];
  readonly readsClock: boolean;
  /** Matches every index that the name can stand for. */
  readonly wildcard: string;
}

const PLACEHOLDER = /\{([^{}]*)\}/g;
const NOW = /^\s*(?:now\(\s*\)|current_timestamp)\s*$/i;

/** The pattern of a placeholder that leaves its own empty is Flink's. */
const TIME_TYPES: Readonly<Record<string, { has: readonly TimePart[]; pattern: string } | undefined>> = {
  DATE: { has: ['date'], pattern: 'yyyy_MM_dd' },
  TIME: { has: ['time'], pattern: 'HH_mm_ss' },
  TIMESTAMP: { has: ['date', 'time'], pattern: 'yyyy_MM_dd_HH_mm_ss' },
  TIMESTAMP_LTZ: { has: ['date', 'time', 'zone'], pattern: 'yyyy_MM_dd_HH_mm_ssX' },
};
const CLOCK: Field = { name: 'now()', type: { kind: 'TIMESTAMP_LTZ', precision: 3, nullable: false } };

export function indexNameOf(text: string, table: TableContext): IndexName {
  const wildcard = text.replace(PLACEHOLDER, '*');
  if (text.trim() === '') throw invalid("'index' must not be empty.");
  if (/[{}]/.test(wildcard)) throw invalid(`The braces of the 'index' ${quote(text)} do not match.`);
  const columns: number[] = [];
  let readsClock = false;
  const parts = text.split(PLACEHOLDER).map((piece, at): IndexName['of'] => {
    if (at % 2 === 0) return () => piece;
    const [name, pattern] = piece.split(/\|(.*)/s) as [string, string?];
    if (pattern !== undefined && NOW.test(name)) {
      readsClock = true;
      const print = timePrinter(CLOCK, pattern, table.timeZone);
      return (_, now) => print(now);
    }
    const column = columnNamed(name, table);
    columns.push(column);
    const field = table.columns[column];
    const print = pattern === undefined ? plainPrinter(field) : timePrinter(field, pattern, table.timeZone);
    return (row) => (row[column] === null ? 'null' : print(row[column]));
  });
  const of: IndexName['of'] = (row, now) => parts.reduce((name, part) => name + part(row, now), '');
  return { of: parts.length === 1 ? () => text : of, columns, readsClock, wildcard };
}

function columnNamed(name: string, { columns }: TableContext): number {
  const names = columns.map((column) => column.name);
  if (names.includes(name)) return names.indexOf(name);
  throw invalid(
    `'index' names ${quote(name)}, which is no physical column.`,
    `Choose from ${names.map(quote).join(', ')}.`,
  );
}

/** As in Flink, a DATE or a TIME is then its count of days or milliseconds. */
function plainPrinter({ name, type }: Field): (value: Value) => string {
  if (isString(type) || isInteger(type) || type.kind === 'DATE' || type.kind === 'TIME') return String;
  throw invalid(
    `'index' cannot hold column ${quote(name)} of type ${formatType(type)} as it is.`,
    'It takes text, whole numbers, and times with a pattern, as in {ts|yyyy-MM-dd}.',
  );
}

function timePrinter({ name, type }: Field, pattern: string, timeZone: string): (value: Value) => string {
  const time = TIME_TYPES[type.kind];
  if (time === undefined) {
    throw invalid(`'index' gives a pattern to column ${quote(name)}, but its type is ${formatType(type)}.`);
  }
  const print = compileDatePattern(pattern || time.pattern, time.has);
  if (!isTimestamp(type)) return (value) => print((value as number) * (type.kind === 'DATE' ? MILLIS_PER_DAY : 1), 0);
  const zone = timeZoneOf(type.kind === 'TIMESTAMP' ? 'UTC' : timeZone);
  return (value) => {
    const millis = epochMillisOf(value as Whole, type.precision);
    const offset = zone.offsetAt(millis);
    return print(millis + offset, offset);
  };
}
