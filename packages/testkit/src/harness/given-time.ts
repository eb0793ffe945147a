import { Instant, LocalDateTime } from '@millrace/core';
import { millisOf, type Time } from '@millrace/table/internal';

/** In milliseconds. Text is a timestamp, read in UTC unless it has an offset. */
export function timeOf(time: Time | string): number {
  if (typeof time !== 'string') return millisOf(time);
  return (/(Z|[+-]\d\d:\d\d)$/.test(time) ? Instant.parse(time) : LocalDateTime.parse(time)).toEpochMilli();
}
