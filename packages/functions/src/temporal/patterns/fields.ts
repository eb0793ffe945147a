import { type CalendarDate, fromEpochDay, MILLIS_PER_DAY, type TimeZone, toEpochDay } from '@millrace/core';
import { MILLIS_PER_HOUR, MILLIS_PER_MINUTE, NANOS_PER_MILLI } from '../units.js';
import { dayOfWeek, ISO_WEEKS, startOfWeek, US_WEEKS, weekOfYear, weekYearOf } from '../weeks.js';

/** An instant as the clocks and calendars of a zone show it. */
export interface Moment extends CalendarDate {
  readonly epochDay: number;
  readonly millisOfDay: number;
  readonly nanoOfMilli: number;
  readonly epochMillis: number;
  readonly offset: number;
  readonly zone: TimeZone;
}

export function momentOf(epochMillis: number, nanoOfMilli: number, zone: TimeZone): Moment {
  const offset = zone.offsetAt(epochMillis);
  const epochDay = Math.floor((epochMillis + offset) / MILLIS_PER_DAY);
  const { year, month, day } = fromEpochDay(epochDay);
  const millisOfDay = epochMillis + offset - epochDay * MILLIS_PER_DAY;
  return { year, month, day, epochDay, millisOfDay, nanoOfMilli, epochMillis, offset, zone };
}

/** The modified Julian day of 1970-01-01. */
export const MODIFIED_JULIAN_EPOCH = 40_587;

const hourOf = ({ millisOfDay }: Moment): number => (millisOfDay / MILLIS_PER_HOUR) | 0;

function dayPeriodOf({ millisOfDay }: Moment): number {
  const minute = (millisOfDay / MILLIS_PER_MINUTE) | 0;
  if (minute % 720 === 0) return minute / 720;
  if (minute < 6 * 60 || minute >= 21 * 60) return 5;
  return minute < 12 * 60 ? 2 : minute < 18 * 60 ? 3 : 4;
}

interface FieldRule {
  readonly min: number;
  readonly max: number;
  readonly of: (moment: Moment) => number;
}

const field = (min: number, max: number, of: FieldRule['of']): FieldRule => ({ min, max, of });
const MAX_YEAR = 99_999;

/** What pattern letters stand for. Weeks are those of the United States, as in Flink under an English locale. */
export const FIELDS = {
  era: field(0, 1, ({ year }) => (year > 0 ? 1 : 0)),
  year: field(-MAX_YEAR, MAX_YEAR, ({ year }) => year),
  yearOfEra: field(1, MAX_YEAR, ({ year }) => (year > 0 ? year : 1 - year)),
  weekYear: field(-MAX_YEAR, MAX_YEAR, ({ epochDay }) => weekYearOf(epochDay, US_WEEKS)),
  quarter: field(1, 4, ({ month }) => Math.ceil(month / 3)),
  month: field(1, 12, ({ month }) => month),
  weekOfYear: field(1, 53, ({ epochDay }) => weekOfYear(epochDay, US_WEEKS)),
  weekOfMonth: field(
    1,
    6,
    ({ epochDay, day }) => Math.floor((epochDay - startOfWeek(epochDay - day + 1, US_WEEKS)) / 7) + 1,
  ),
  /** 2 for the second Tuesday of a month. */
  weekdayOrdinal: field(1, 5, ({ day }) => Math.ceil(day / 7)),
  /** The day of a week that starts on the first of the month. */
  alignedWeekday: field(1, 7, ({ day }) => ((day - 1) % 7) + 1),
  day: field(1, 31, ({ day }) => day),
  dayOfYear: field(1, 366, ({ epochDay, year }) => epochDay - toEpochDay(year, 1, 0)),
  modifiedJulianDay: field(-366 * MAX_YEAR, 366 * MAX_YEAR, ({ epochDay }) => epochDay + MODIFIED_JULIAN_EPOCH),
  isoWeekday: field(1, 7, ({ epochDay }) => dayOfWeek(epochDay, ISO_WEEKS)),
  usWeekday: field(1, 7, ({ epochDay }) => dayOfWeek(epochDay, US_WEEKS)),
  halfDay: field(0, 1, (moment) => (hourOf(moment) < 12 ? 0 : 1)),
  dayPeriod: field(0, 5, dayPeriodOf),
  hour: field(0, 24, hourOf),
  clockHour: field(0, 24, (moment) => hourOf(moment) || 24),
  hourOfHalfDay: field(0, 11, (moment) => hourOf(moment) % 12),
  clockHourOfHalfDay: field(0, 12, (moment) => hourOf(moment) % 12 || 12),
  minute: field(0, 59, ({ millisOfDay }) => ((millisOfDay / MILLIS_PER_MINUTE) | 0) % 60),
  second: field(0, 59, ({ millisOfDay }) => ((millisOfDay / 1000) | 0) % 60),
  milli: field(0, 999, ({ millisOfDay }) => millisOfDay % 1000),
  nano: field(0, 999_999_999, ({ millisOfDay, nanoOfMilli }) => (millisOfDay % 1000) * NANOS_PER_MILLI + nanoOfMilli),
  milliOfDay: field(0, MILLIS_PER_DAY - 1, ({ millisOfDay }) => millisOfDay),
  nanoOfDay: field(
    0,
    MILLIS_PER_DAY * NANOS_PER_MILLI - 1,
    ({ millisOfDay, nanoOfMilli }) => millisOfDay * NANOS_PER_MILLI + nanoOfMilli,
  ),
} as const;

export type FieldName = keyof typeof FIELDS;
