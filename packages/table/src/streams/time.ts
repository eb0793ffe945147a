import { Instant, LocalDateTime, MillraceError } from '@millrace/core';
import { shown } from './errors.js';

/** A number or a bigint counts milliseconds since 1970. A `LocalDateTime` is read in UTC. */
export type Time = number | bigint | Date | Instant | LocalDateTime;

export function millisOf(time: unknown): number {
  if (time instanceof Instant || time instanceof LocalDateTime) return time.toEpochMilli();
  const isCount = typeof time === 'number' || typeof time === 'bigint' || time instanceof Date;
  const millis = isCount ? Math.floor(Number(time)) : Number.NaN;
  if (Number.isSafeInteger(millis)) return millis;
  throw new MillraceError(
    'VALIDATION',
    `A time must be milliseconds since 1970, a Date, an Instant or a LocalDateTime, not ${shown(time)}.`,
  );
}
