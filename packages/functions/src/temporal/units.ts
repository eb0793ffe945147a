import { MILLIS_PER_DAY } from '@millrace/core';

const MILLIS_PER_SECOND = 1000;
export const MILLIS_PER_MINUTE = 60_000;
export const MILLIS_PER_HOUR = 3_600_000;
export const NANOS_PER_MILLI = 1_000_000;

/** The units that are a fixed number of milliseconds. */
export const MILLIS_OF_UNIT: ReadonlyMap<string, number> = new Map([
  ['MILLISECOND', 1],
  ['SECOND', MILLIS_PER_SECOND],
  ['MINUTE', MILLIS_PER_MINUTE],
  ['HOUR', MILLIS_PER_HOUR],
  ['DAY', MILLIS_PER_DAY],
  ['WEEK', 7 * MILLIS_PER_DAY],
]);

/** The units below a millisecond. */
export const NANOS_OF_UNIT: ReadonlyMap<string, number> = new Map([
  ['MICROSECOND', 1000],
  ['NANOSECOND', 1],
]);

/** The units that are a fixed number of months. */
export const MONTHS_OF_UNIT: ReadonlyMap<string, number> = new Map([
  ['MONTH', 1],
  ['QUARTER', 3],
  ['YEAR', 12],
  ['DECADE', 120],
  ['CENTURY', 1200],
  ['MILLENNIUM', 12_000],
]);

export function clockMillis(hour: number, minute: number, second: number): number {
  return hour * MILLIS_PER_HOUR + minute * MILLIS_PER_MINUTE + second * MILLIS_PER_SECOND;
}

/** Divides whole numbers towards zero, and never gives -0. */
export function quotient(dividend: number, divisor: number): number {
  return (dividend - (dividend % divisor)) / divisor + 0;
}
