import { floorMod, fromEpochDay, MILLIS_PER_DAY, toEpochDay } from '@millrace/core';
import { MONTH_NAMES, WEEKDAY_NAMES } from '../../temporal/patterns/names.js';
import { dayOfWeek, ISO_WEEKS } from '../../temporal/weeks.js';

const COMPOSITES: Readonly<Record<string, string>> = { R: 'H:M', T: 'H:M:S', r: 'I:M:S p', D: 'm/d/y', F: 'Y-m-d' };

const padded = (value: number, width = 2): string => String(value).padStart(width, '0');

/** What `%t` and `field` give for an instant whose zone has `offset`; undefined for a field that needs a zone's name. */
export function formatInstant(field: string, epochMillis: number, offset: number): string | undefined {
  const composite: string | undefined = COMPOSITES[field];
  if (composite !== undefined) {
    return composite.replace(/\w/g, (part) => formatInstant(part, epochMillis, offset) ?? '').toUpperCase();
  }
  const epochDay = Math.floor((epochMillis + offset) / MILLIS_PER_DAY);
  const millis = floorMod(epochMillis + offset, MILLIS_PER_DAY);
  const { year, month, day } = fromEpochDay(epochDay);
  const hour = Math.floor(millis / 3_600_000);
  const offsetMinutes = Math.floor(Math.abs(offset) / 60_000);
  const [monthName, weekday] = [MONTH_NAMES.full[month - 1], WEEKDAY_NAMES.full[dayOfWeek(epochDay, ISO_WEEKS) - 1]];
  const fields: Readonly<Record<string, string>> = {
    H: padded(hour),
    I: padded(hour % 12 || 12),
    k: String(hour),
    l: String(hour % 12 || 12),
    M: padded(Math.floor(millis / 60_000) % 60),
    S: padded(Math.floor(millis / 1000) % 60),
    L: padded(millis % 1000, 3),
    N: padded((millis % 1000) * 1_000_000, 9),
    p: hour < 12 ? 'am' : 'pm',
    z: `${offset < 0 ? '-' : '+'}${padded(Math.floor(offsetMinutes / 60))}${padded(offsetMinutes % 60)}`,
    s: String(Math.trunc(epochMillis / 1000) + 0),
    Q: String(epochMillis),
    B: monthName,
    b: monthName.slice(0, 3),
    h: monthName.slice(0, 3),
    A: weekday,
    a: weekday.slice(0, 3),
    C: padded(Math.floor(year / 100)),
    Y: padded(year, 4),
    y: padded(year % 100),
    j: padded(epochDay - toEpochDay(year, 1, 1) + 1, 3),
    m: padded(month),
    d: padded(day),
    e: String(day),
  };
  return fields[field];
}
