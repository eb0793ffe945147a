import {
  epochMillisOf,
  floorMod,
  fromEpochDay,
  isInterval,
  type LogicalType,
  MILLIS_PER_DAY,
  nanoOfMilliOf,
  Types,
  toEpochDay,
  type Whole,
} from '@millrace/core';
import { castTo } from '../cast/cast-to.js';
import type { Environment, ScalarFunction } from '../definition.js';
import { type Expression, keyword } from '../expression.js';
import { badArguments, nullableLike } from '../signature.js';
import { isDateTime } from '../types/coercion.js';
import { precisionOf, unitOf, zoneOf } from './operands.js';
import { MILLIS_PER_HOUR, MILLIS_PER_MINUTE, NANOS_PER_MILLI, quotient } from './units.js';
import { dayOfWeek, ISO_WEEKS, US_WEEKS, weekOfYear, weekYearOf } from './weeks.js';

type Extractor = (value: number) => number;
type Extractors = Readonly<Record<string, Extractor | undefined>>;

const yearOf: Extractor = (date) => fromEpochDay(date).year;

/** The first century is the years 1 to 100, and there is no century 0. */
function periodOfYears(length: number): Extractor {
  return (date) => quotient(yearOf(date) + (yearOf(date) > 0 ? length - 1 : 1 - length), length);
}

const OF_DATE: Extractors = {
  MILLENNIUM: periodOfYears(1000),
  CENTURY: periodOfYears(100),
  DECADE: (date) => quotient(yearOf(date), 10),
  YEAR: yearOf,
  ISOYEAR: (date) => weekYearOf(date, ISO_WEEKS),
  QUARTER: (date) => Math.ceil(fromEpochDay(date).month / 3),
  MONTH: (date) => fromEpochDay(date).month,
  WEEK: (date) => weekOfYear(date, ISO_WEEKS),
  DAY: (date) => fromEpochDay(date).day,
  DOY: (date) => date - toEpochDay(yearOf(date), 1, 0),
  DOW: (date) => dayOfWeek(date, US_WEEKS),
  ISODOW: (date) => dayOfWeek(date, ISO_WEEKS),
};

/** Of milliseconds. As in Flink, MILLISECOND and the finer units leave out the whole seconds. */
const OF_CLOCK: Extractors = {
  HOUR: (millis) => quotient(millis % MILLIS_PER_DAY, MILLIS_PER_HOUR),
  MINUTE: (millis) => quotient(millis % MILLIS_PER_HOUR, MILLIS_PER_MINUTE),
  SECOND: (millis) => quotient(millis % MILLIS_PER_MINUTE, 1000),
  MILLISECOND: (millis) => (millis % 1000) + 0,
  MICROSECOND: (millis) => (millis % 1000) * 1000 + 0,
  NANOSECOND: (millis) => (millis % 1000) * NANOS_PER_MILLI + 0,
};

const OF_DURATION: Extractors = {
  ...OF_CLOCK,
  DAY: (millis) => quotient(millis, MILLIS_PER_DAY),
  EPOCH: (millis) => quotient(millis, 1000),
};

const OF_MONTHS: Extractors = {
  MILLENNIUM: (months) => quotient(months, 12_000),
  CENTURY: (months) => quotient(months, 1200),
  DECADE: (months) => quotient(months, 120),
  YEAR: (months) => quotient(months, 12),
  QUARTER: (months) => quotient((months % 12) - 1, 3) + 1,
  MONTH: (months) => (months % 12) + 0,
};

function unitsOf({ kind }: LogicalType): readonly string[] {
  if (kind === 'TIME') return Object.keys(OF_CLOCK);
  if (kind === 'INTERVAL_DAY_TIME') return Object.keys(OF_DURATION);
  if (kind === 'INTERVAL_YEAR_MONTH') return Object.keys(OF_MONTHS);
  return [...Object.keys(OF_DATE), ...Object.keys(OF_CLOCK), 'EPOCH'];
}

function timestampExtractor(unit: string, type: LogicalType, environment: Environment): (timestamp: Whole) => number {
  const [precision, zone] = [precisionOf(type), zoneOf(type, environment)];
  const localOf = (timestamp: Whole): number => zone.toLocal(epochMillisOf(timestamp, precision));
  const [ofDate, ofClock] = [OF_DATE[unit], OF_CLOCK[unit]];
  if (ofDate !== undefined) return (timestamp) => ofDate(Math.floor(localOf(timestamp) / MILLIS_PER_DAY));
  if (ofClock === undefined) return (timestamp) => quotient(epochMillisOf(timestamp, precision), 1000);
  const ofTime = (timestamp: Whole): number => ofClock(floorMod(localOf(timestamp), MILLIS_PER_DAY));
  if (unit !== 'MICROSECOND' && unit !== 'NANOSECOND') return ofTime;
  const nanosPerUnit = unit === 'MICROSECOND' ? 1000 : 1;
  return (timestamp) => ofTime(timestamp) + quotient(nanoOfMilliOf(timestamp, precision), nanosPerUnit);
}

function extractorOf(unit: string, type: LogicalType, environment: Environment): (value: never) => number {
  if (type.kind === 'DATE') {
    return OF_DATE[unit] ?? ((date: number) => (unit === 'EPOCH' ? (date * MILLIS_PER_DAY) / 1000 : 0));
  }
  if (type.kind !== 'TIME' && !isInterval(type)) return timestampExtractor(unit, type, environment);
  return (type.kind === 'INTERVAL_YEAR_MONTH' ? OF_MONTHS : OF_DURATION)[unit] as Extractor;
}

/** `name` is the function that the query called. */
function extraction(name: string, unit: string, operands: readonly Expression[]): Expression {
  const values = operands.map((value) => (value.type.kind === 'NULL' ? castTo(value, Types.timestamp(3)) : value));
  if (values.length !== 1 || !(isDateTime(values[0].type) || isInterval(values[0].type))) {
    throw badArguments(name, operands, 'a date, a time, a timestamp or an interval');
  }
  const units = unitsOf(values[0].type);
  if (!units.includes(unit)) throw badArguments(name, operands, `only these units from that type: ${units.join(', ')}`);
  return { kind: 'call', name: 'EXTRACT', args: [keyword(unit), ...values], type: nullableLike(values, Types.BIGINT) };
}

function extracting(
  name: string,
  syntax: string,
  description: string,
  resolve: (args: readonly Expression[]) => Expression,
): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    category: 'temporal',
    syntax,
    description,
    resolve,
    generate: ([, value], { args: [unit, { type }] }, context) =>
      `${context.constant(extractorOf(unitOf(unit), type, context.environment))}(${value})`,
  };
}

function shorthand(name: string, unit: string, description: string): ScalarFunction {
  return extracting(name, `${name}(time)`, description, (args) => extraction(name, unit, args));
}

export const EXTRACTING_FUNCTIONS: readonly ScalarFunction[] = [
  extracting(
    'EXTRACT',
    'EXTRACT(unit FROM time)',
    "One field of a date, time, timestamp or interval; an instant is read in the session's time zone.",
    ([unit, ...operands]) => extraction('EXTRACT', unitOf(unit), operands),
  ),
  shorthand('YEAR', 'YEAR', 'The year.'),
  shorthand('QUARTER', 'QUARTER', 'The quarter of the year, from 1 to 4.'),
  shorthand('MONTH', 'MONTH', 'The month, from 1 to 12.'),
  shorthand('WEEK', 'WEEK', 'The ISO week of the year, from 1 to 53.'),
  shorthand('DAYOFYEAR', 'DOY', 'The day of the year, from 1 to 366.'),
  shorthand('DAYOFMONTH', 'DAY', 'The day of the month, from 1 to 31.'),
  shorthand('DAYOFWEEK', 'DOW', 'The day of the week, from 1 for Sunday to 7.'),
  shorthand('HOUR', 'HOUR', 'The hour, from 0 to 23.'),
  shorthand('MINUTE', 'MINUTE', 'The minute, from 0 to 59.'),
  shorthand('SECOND', 'SECOND', 'The second, from 0 to 59.'),
];
