import { epochMillisOf, nanoOfMilliOf, timeZoneOf, toTimestamp, type Value, type Whole } from '@millrace/core';
import type { Codec } from '../dialect.js';

/** Makes a codec of instants into one of what the clocks of a zone show. An hour that comes twice is the earlier. */
export function onWallClock(instants: Codec, precision: number, zoneName: string): Codec {
  const zone = timeZoneOf(zoneName);
  const shift = (value: Value, way: 'toInstant' | 'toLocal'): Whole =>
    toTimestamp(
      zone[way](epochMillisOf(value as Whole, precision)),
      nanoOfMilliOf(value as Whole, precision),
      precision,
    );
  return {
    encode: (value) => instants.encode(shift(value, 'toInstant')),
    decode(cell) {
      const instant = instants.decode(cell);
      return instant === undefined || instant === null ? instant : shift(instant, 'toLocal');
    },
  };
}
