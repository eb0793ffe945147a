import { daysInMonth, floorMod, MILLIS_PER_DAY, type TimeZone, toEpochDay } from '@millrace/core';
import { UTC } from '@millrace/core/internal';
import { clockMillis, NANOS_PER_MILLI, quotient } from '../units.js';
import { startOfWeek, startOfWeekYear, US_WEEKS } from '../weeks.js';
import { FIELDS, type FieldName, MODIFIED_JULIAN_EPOCH, momentOf } from './fields.js';
import type { Part } from './parts.js';
import { scannerOf } from './scan.js';

/** A time on a clock, to the millisecond, and the zone that its text names, if any. */
export interface ParsedTime {
  readonly localMillis: number;
  readonly zone: TimeZone | undefined;
}

export type Parser = (text: string) => ParsedTime | undefined;

type Fields = ReadonlyMap<FieldName, number>;

/** As `DateTimeFormatter`: fields must be in range and agree, but a day that the month lacks is its last. */
export function strictParserOf(parts: readonly Part[]): Parser {
  const scan = scannerOf(parts, { isLenient: false, firstYear: 2000, home: UTC });
  return (text) => {
    const reading = scan(text);
    if (reading === undefined) return undefined;
    const { fields, zone } = reading;
    for (const [field, value] of fields) if (value < FIELDS[field].min || value > FIELDS[field].max) return undefined;
    const [year, month, day] = [yearOf(fields), fields.get('month'), fields.get('day')];
    if (year !== undefined && month !== undefined && day !== undefined) {
      fields.set('day', Math.min(day, daysInMonth(year, month)));
    }
    const [date, time] = [dateOf(fields), timeOf(fields)];
    if (time > MILLIS_PER_DAY || !agrees(fields, date, time)) return undefined;
    return { localMillis: date * MILLIS_PER_DAY + time, zone };
  };
}

const MAX_MILLIS = 2 ** 52;

/** As `SimpleDateFormat`: a field that is out of range carries into the next, so 30 February is in March. */
export function lenientParserOf(parts: readonly Part[], home: TimeZone, thisYear: number): Parser {
  const scan = scannerOf(parts, { isLenient: true, firstYear: thisYear - 80, home });
  return (text) => {
    const reading = scan(text);
    if (reading === undefined) return undefined;
    const localMillis = dateOf(reading.fields) * MILLIS_PER_DAY + timeOf(reading.fields);
    return Math.abs(localMillis) < MAX_MILLIS ? { localMillis, zone: reading.zone } : undefined;
  };
}

function yearOf(fields: Fields): number | undefined {
  const yearOfEra = fields.get('yearOfEra');
  if (yearOfEra === undefined) return fields.get('year') ?? fields.get('weekYear');
  return fields.get('era') === 0 ? 1 - yearOfEra : yearOfEra;
}

/** What the text leaves out is taken from 1970-01-01. */
function dateOf(fields: Fields): number {
  const year = yearOf(fields) ?? 1970;
  const months = (fields.get('month') ?? (fields.get('quarter') ?? 1) * 3 - 2) - 1;
  const firstOfMonth = toEpochDay(year + Math.floor(months / 12), floorMod(months, 12) + 1, 1);
  const day = fields.get('day');
  if (day !== undefined) return firstOfMonth + day - 1;

  const dayOfYear = fields.get('dayOfYear');
  if (dayOfYear !== undefined) return toEpochDay(year, 1, 0) + dayOfYear;
  const julianDay = fields.get('modifiedJulianDay');
  if (julianDay !== undefined) return julianDay - MODIFIED_JULIAN_EPOCH;

  const daysFromSunday = (fields.get('isoWeekday') ?? (fields.get('usWeekday') ?? 1) - 1) % 7;
  const weekOfYear = fields.get('weekOfYear');
  if (weekOfYear !== undefined) return startOfWeekYear(year, US_WEEKS) + 7 * (weekOfYear - 1) + daysFromSunday;
  const firstSunday = startOfWeek(firstOfMonth, US_WEEKS);
  const weekOfMonth = fields.get('weekOfMonth');
  if (weekOfMonth !== undefined) return firstSunday + 7 * (weekOfMonth - 1) + daysFromSunday;
  const ordinal = fields.get('weekdayOrdinal');
  if (ordinal === undefined) return firstOfMonth;
  return firstOfMonth + floorMod(firstSunday + daysFromSunday - firstOfMonth, 7) + 7 * (ordinal - 1);
}

function timeOf(fields: Fields): number {
  const nanoOfDay = fields.get('nanoOfDay');
  const whole = nanoOfDay === undefined ? fields.get('milliOfDay') : quotient(nanoOfDay, NANOS_PER_MILLI);
  const millis = fields.get('milli') ?? quotient(fields.get('nano') ?? 0, NANOS_PER_MILLI);
  return whole ?? clockMillis(hourOf(fields), fields.get('minute') ?? 0, fields.get('second') ?? 0) + millis;
}

function hourOf(fields: Fields): number {
  const fromZero = (field: FieldName, top: number): number | undefined =>
    fields.get(field) === top ? 0 : fields.get(field);
  const hour = fields.get('hour') ?? fromZero('clockHour', 24);
  if (hour !== undefined) return hour;
  const ofHalfDay = fields.get('hourOfHalfDay') ?? fromZero('clockHourOfHalfDay', 12) ?? 0;
  const period = fields.get('dayPeriod');
  const isAfternoon = fields.get('halfDay') === 1 || (period !== undefined && isPastNoon(period, ofHalfDay));
  return ofHalfDay + (isAfternoon ? 12 : 0);
}

function isPastNoon(dayPeriod: number, hourOfHalfDay: number): boolean {
  return FIELDS.dayPeriod.of(momentOf(clockMillis(hourOfHalfDay + 12, dayPeriod > 1 ? 1 : 0, 0), 0, UTC)) === dayPeriod;
}

const CHECKED_ALWAYS: readonly FieldName[] = ['month', 'day', 'dayOfYear', 'quarter', 'halfDay'];
const CHECKED_WITH_A_DATE: readonly FieldName[] = [...CHECKED_ALWAYS, 'isoWeekday', 'usWeekday'];

/** Whether the result has the fields that were read: a Tuesday must be one. */
function agrees(fields: Fields, date: number, time: number): boolean {
  const moment = momentOf(date * MILLIS_PER_DAY + (time % MILLIS_PER_DAY), 0, UTC);
  const hasDate = yearOf(fields) !== undefined && (fields.has('day') || fields.has('dayOfYear'));
  return (hasDate ? CHECKED_WITH_A_DATE : CHECKED_ALWAYS).every(
    (field) => !fields.has(field) || fields.get(field) === FIELDS[field].of(moment),
  );
}
