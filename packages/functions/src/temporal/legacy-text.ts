import { fromEpochDay, MILLIS_PER_DAY, type TimeZone, timeZoneOf } from '@millrace/core';
import { toLaterInstant } from '@millrace/core/internal';
import type { Environment } from '../definition.js';
import { momentOf } from './patterns/fields.js';
import { formatterOf } from './patterns/format.js';
import { lenientParserOf } from './patterns/parse.js';
import { perPattern } from './patterns/per-pattern.js';

export const DEFAULT_PATTERN = 'yyyy-MM-dd HH:mm:ss';

/** Reads instants as `SimpleDateFormat` does. `zone` counts where the text names none. */
export function legacyReader(
  environment: Environment,
): (text: string, pattern: string, zone: TimeZone) => number | undefined {
  const thisYear = fromEpochDay(Math.floor(environment.startTime / MILLIS_PER_DAY)).year;
  const parserOf = perPattern('legacy', (parts) => lenientParserOf(parts, timeZoneOf(environment.timeZone), thisYear));
  return (text, pattern, zone) => {
    const parsed = parserOf(pattern)(text);
    return parsed && toLaterInstant(parsed.zone ?? zone, parsed.localMillis);
  };
}

/** Writes instants as `SimpleDateFormat` does. */
export function legacyWriter(): (epochMillis: number, pattern: string, zone: TimeZone) => string {
  const formatter = perPattern('legacy', formatterOf);
  return (epochMillis, pattern, zone) => formatter(pattern)(momentOf(epochMillis, 0, zone));
}
