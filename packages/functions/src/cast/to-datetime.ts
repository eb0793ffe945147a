import {
  epochMillisOf,
  floorMod,
  isString,
  isTimestamp,
  type LogicalType,
  MILLIS_PER_DAY,
  nanoOfMilliOf,
  Types,
  timeZoneOf,
  toTimestamp,
  type Whole,
} from '@millrace/core';
import { parseDate, parseTime, parseTimestamp } from '../temporal/text.js';
import type { Converter } from './converter.js';

/** The cast of a string or a date-time to DATE, TIME, TIMESTAMP or TIMESTAMP_LTZ. */
export function dateTimeConverter(from: LogicalType, to: LogicalType, timeZone: string): Converter {
  return isString(from) ? textToDateTime(to, timeZone) : dateTimeToDateTime(from, to, timeZone);
}

function textToDateTime(to: LogicalType, timeZone: string): Converter {
  if (to.kind === 'DATE') return parseDate;
  const local = isTimestamp(to) ? Types.timestamp(to.precision) : Types.time(3);
  const convert = dateTimeToDateTime(local, to, timeZone);
  return (text: string) => {
    const value = local.kind === 'TIME' ? parseTime(text) : parseTimestamp(text, local.precision);
    return value === undefined ? undefined : convert(value);
  };
}

export function dateTimeToDateTime(from: LogicalType, to: LogicalType, timeZone: string): (value: Whole) => Whole {
  const shift = zoneShift(from, to, timeZone);
  const millisOf = millisReader(from);
  const precision = 'precision' in to ? to.precision : 0;
  if (to.kind === 'DATE') return (value) => Math.floor(shift(millisOf(value)) / MILLIS_PER_DAY);
  if (to.kind === 'TIME') {
    return (value) => toTimestamp(floorMod(shift(millisOf(value)), MILLIS_PER_DAY), 0, Math.min(precision, 3));
  }
  if (!isTimestamp(from) || precision <= 3) return (value) => toTimestamp(shift(millisOf(value)), 0, precision);
  return (value) => toTimestamp(shift(millisOf(value)), nanoOfMilliOf(value, from.precision), precision);
}

/** Gives the milliseconds since 1970. A TIME counts as a time on that first day. */
function millisReader(type: LogicalType): (value: Whole) => number {
  if (isTimestamp(type)) return (value) => epochMillisOf(value, type.precision);
  const unit = type.kind === 'DATE' ? MILLIS_PER_DAY : 1;
  return (value) => (value as number) * unit;
}

function zoneShift(from: LogicalType, to: LogicalType, timeZone: string): (millis: number) => number {
  const isFromInstant = from.kind === 'TIMESTAMP_LTZ';
  if (isFromInstant === (to.kind === 'TIMESTAMP_LTZ')) return (millis) => millis;
  const zone = timeZoneOf(timeZone);
  return isFromInstant ? (millis) => zone.toLocal(millis) : (millis) => zone.toInstant(millis);
}
