import { MillraceError } from '../errors.js';
import { quote } from '../text.js';
import { MILLIS_PER_DAY } from './calendar.js';

/** All times are in milliseconds. A local time counts from 1970-01-01 00:00 on the zone's clocks. */
export interface TimeZone {
  readonly name: string;
  /** Whether the offset never changes. */
  readonly isFixed: boolean;
  offsetAt(epochMillis: number): number;
  toLocal(epochMillis: number): number;
  /** As in Java, a skipped time moves forward by the length of the gap, and a repeated time is its first occurrence. */
  toInstant(localMillis: number): number;
}

export function fixedZone(name: string, offset: number): TimeZone {
  return {
    name,
    isFixed: true,
    offsetAt: () => offset,
    toLocal: (epochMillis) => epochMillis + offset,
    toInstant: (localMillis) => localMillis - offset,
  };
}

export const UTC: TimeZone = fixedZone('UTC', 0);

export const MAX_OFFSET = 18 * 3_600_000;

const OFFSET = /^(?:GMT|UTC|UT)?(?:([+-])(\d\d?)(?::?([0-5]\d)(?::?([0-5]\d))?)?)?$/;

/** Reads `GMT`, `GMT+08:00`, `+0530` and the like. */
function parseOffset(text: string): number | undefined {
  const match = text === '' ? null : OFFSET.exec(text);
  if (match === null) return undefined;
  const [, sign, hours = '0', minutes = '0', seconds = '0'] = match;
  const size = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  if (size > MAX_OFFSET) return undefined;
  return sign === '-' ? 0 - size : size;
}

/** The offsets in a span of time so short that no zone changes twice in it. */
interface Span {
  readonly index: number;
  readonly before: number;
  readonly transition: number;
  readonly after: number;
}

const SPAN_MILLIS = 4 * MILLIS_PER_DAY;
const MAX_CACHED_SPANS = 50_000;
/** Within what a `Date` can hold. */
const MAX_SPAN_INDEX = 24_000_000;

/** Asking `Intl` is slow, so it is asked once for each span. */
class RegionZone implements TimeZone {
  readonly name: string;
  readonly isFixed = false;
  readonly #format: Intl.DateTimeFormat;
  readonly #spans = new Map<number, Span>();
  #recent: Span;

  constructor(name: string) {
    this.name = name;
    this.#format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset', year: 'numeric' });
    this.#recent = this.#span(0);
  }

  offsetAt(epochMillis: number): number {
    const index = Math.floor(epochMillis / SPAN_MILLIS);
    if (index !== this.#recent.index) this.#recent = this.#spans.get(index) ?? this.#span(index);
    const { before, transition, after } = this.#recent;
    return epochMillis < transition ? before : after;
  }

  toLocal(epochMillis: number): number {
    return epochMillis + this.offsetAt(epochMillis);
  }

  toInstant(localMillis: number): number {
    const before = this.offsetAt(localMillis - MILLIS_PER_DAY);
    const after = this.offsetAt(localMillis - before);
    if (after === before) return localMillis - before;
    const isSkipped = this.offsetAt(localMillis - after) !== after;
    return localMillis - (isSkipped ? before : after);
  }

  #span(index: number): Span {
    let start = Math.max(-MAX_SPAN_INDEX, Math.min(index, MAX_SPAN_INDEX)) * SPAN_MILLIS;
    let end = start + SPAN_MILLIS;
    const before = this.#lookUp(start);
    const after = this.#lookUp(end);
    while (before !== after && end - start > 1) {
      const middle = start + Math.floor((end - start) / 2);
      if (this.#lookUp(middle) === before) start = middle;
      else end = middle;
    }
    const span = { index, before, transition: end, after };
    if (this.#spans.size >= MAX_CACHED_SPANS) this.#spans.clear();
    this.#spans.set(index, span);
    return span;
  }

  #lookUp(epochMillis: number): number {
    const text = this.#format.format(epochMillis);
    return parseOffset(text.slice(text.indexOf('GMT')).replace('\u2212', '-')) ?? 0;
  }
}

const MAX_CACHED_ZONES = 2000;
const MAX_NAME_LENGTH = 64;
const zones = new Map<string, TimeZone | undefined>();

/** Takes a region or an offset, such as `Asia/Tokyo`, `GMT+9` or `+09:00`. */
export function findTimeZone(name: string): TimeZone | undefined {
  const cached = zones.get(name);
  if (cached !== undefined || zones.has(name) || name.length > MAX_NAME_LENGTH) return cached;
  // Names can come from data, so the cache is bounded, and its keys are copies that keep no input alive.
  if (zones.size >= MAX_CACHED_ZONES) zones.clear();
  const key = [...name].join('');
  const zone = createZone(key);
  zones.set(key, zone);
  return zone;
}

function createZone(name: string): TimeZone | undefined {
  const offset = name === 'Z' || name === 'Etc/UTC' ? 0 : parseOffset(name);
  if (offset !== undefined) return fixedZone(name, offset);
  try {
    return new RegionZone(name);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

const TIME_ZONE_HINT = "Give a region, such as 'America/New_York', or an offset, such as 'GMT+08:00', or 'UTC'.";

/** `CST` names several zones, and POSIX takes `UTC+8` for west of Greenwich. The exceptions are in the tz database. */
const AMBIGUOUS_NAME = /^(?:UTC?[+-].*|(?!GMT|[CEMW]ET|[EHM]ST|UCT)[A-Z]{2}T)$/;

/** The session's zone. As in Flink, its name must be clearer than one in a function's argument. */
export function timeZoneOf(name: string): TimeZone {
  const zone = findTimeZone(name);
  if (zone !== undefined && !AMBIGUOUS_NAME.test(name)) return zone;
  const problem =
    zone === undefined ? `There is no time zone ${quote(name)}.` : `The time zone ${quote(name)} is ambiguous.`;
  throw new MillraceError('INVALID_OPTION', problem, { hint: TIME_ZONE_HINT });
}

/** Like `toInstant`, but a repeated time is its second occurrence, as for Java's `SimpleDateFormat`. */
export function toLaterInstant(zone: TimeZone, localMillis: number): number {
  const later = localMillis - zone.offsetAt(localMillis + MILLIS_PER_DAY);
  return zone.toLocal(later) === localMillis ? later : zone.toInstant(localMillis);
}
