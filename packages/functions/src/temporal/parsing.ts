import {
  findTimeZone,
  INTEGER_RANGES,
  isMillraceError,
  isString,
  type LogicalType,
  MILLIS_PER_DAY,
  MillraceError,
  quote,
  Types,
  timeZoneOf,
  toEpochDay,
  type Whole,
} from '@millrace/core';
import { powerOfTen, UTC } from '@millrace/core/internal';
import type { Resolution, ScalarFunction } from '../definition.js';
import type { Expression } from '../expression.js';
import { applyFunction } from '../resolve.js';
import { checkArguments, nullableLike } from '../signature.js';
import { CURRENT_UNIX_TIMESTAMP } from './clock.js';
import { DEFAULT_PATTERN, legacyReader } from './legacy-text.js';
import { type ParsedTime, strictParserOf } from './patterns/parse.js';
import { checkPattern, perPattern } from './patterns/per-pattern.js';
import type { Dialect } from './patterns/read-pattern.js';
import { parseDate, parseNanos, parseTimestamp } from './text.js';
import { clockMillis, NANOS_PER_MILLI, quotient } from './units.js';

function resolveTextAndPattern(
  name: string,
  given: readonly Expression[],
  dialect: Dialect,
  type: LogicalType,
): Resolution {
  const args = checkArguments(name, ['string', 'string?'], given);
  checkPattern(args[1], dialect);
  return { args, type };
}

const JDBC_TIMESTAMP =
  /^(\d{4})-(0?[1-9]|1[0-2])-(0?[1-9]|[12]\d|3[01])(?: (\d{1,9}):(\d{1,9}):(\d{1,9})(?:\.(\d{1,9}))?)?$/;

/** What Flink falls back on where a text does not fit its pattern. Fields that are too large carry over. */
function parseJdbcTimestamp(text: string): ParsedTime | undefined {
  const match = JDBC_TIMESTAMP.exec(text.trim());
  if (match === null) return undefined;
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((digits) => Number(digits ?? 0));
  const time = clockMillis(hour, minute, second) + quotient(parseNanos(match[7]), NANOS_PER_MILLI);
  return { localMillis: toEpochDay(year, month, day) * MILLIS_PER_DAY + time, zone: undefined };
}

function timestampReader(): (text: string, pattern: string) => ParsedTime | undefined {
  const parserOf = perPattern('modern', strictParserOf);
  return (text, pattern) => parserOf(pattern)(text) ?? parseJdbcTimestamp(text);
}

const TO_TIMESTAMP: ScalarFunction = {
  kind: 'scalar',
  name: 'TO_TIMESTAMP',
  category: 'temporal',
  syntax: 'TO_TIMESTAMP(text [, pattern])',
  description: "Reads a timestamp by a pattern of Java's DateTimeFormatter; NULL if it does not fit.",
  resolve: (args) => resolveTextAndPattern('TO_TIMESTAMP', args, 'modern', Types.timestamp(3)),
  implement({ args }) {
    if (args.length === 1) return (text: string) => parseTimestamp(text, 3) ?? null;
    const read = timestampReader();
    return (text: string, pattern: string) => read(text, pattern)?.localMillis ?? null;
  },
};

const TO_DATE: ScalarFunction = {
  kind: 'scalar',
  name: 'TO_DATE',
  category: 'temporal',
  syntax: 'TO_DATE(text [, pattern])',
  description: "Reads a date by a pattern of Java's SimpleDateFormat; NULL if it does not fit.",
  resolve: (args) => resolveTextAndPattern('TO_DATE', args, 'legacy', Types.DATE),
  implement({ args }, environment) {
    if (args.length === 1) return (text: string) => parseDate(text) ?? null;
    const read = legacyReader(environment);
    return (text: string, pattern: string) => {
      const millis = read(text, pattern, UTC);
      return millis === undefined ? null : Math.floor(millis / MILLIS_PER_DAY);
    };
  },
};

const UNIX_TIMESTAMP: ScalarFunction = {
  kind: 'scalar',
  name: 'UNIX_TIMESTAMP',
  category: 'temporal',
  syntax: 'UNIX_TIMESTAMP([text [, pattern]])',
  description:
    "The seconds since 1970, of now or of a text in the session's time zone; the least BIGINT if it does not fit the pattern.",
  resolve: (args) =>
    args.length === 0
      ? applyFunction(CURRENT_UNIX_TIMESTAMP, args)
      : resolveTextAndPattern('UNIX_TIMESTAMP', args, 'legacy', nullableLike(args, Types.BIGINT)),
  implement(_call, environment) {
    const [read, zone] = [legacyReader(environment), timeZoneOf(environment.timeZone)];
    return (text: string, pattern: string = DEFAULT_PATTERN) => {
      const millis = read(text, pattern, zone);
      return millis === undefined ? INTEGER_RANGES.BIGINT.min : quotient(millis, 1000);
    };
  },
};

/** The years 0 to 9999. */
const MIN_EPOCH_MILLIS = -62_167_219_200_000;
const MAX_EPOCH_MILLIS = 253_402_300_799_999;

function instantOfCount(count: Whole, precision: number = 3): number | null {
  if (precision !== 0 && precision !== 3) {
    throw new MillraceError('EVALUATION', `TO_TIMESTAMP_LTZ cannot take the precision ${precision}.`, {
      hint: 'Give 0 for seconds, or 3 for milliseconds.',
    });
  }
  const millis = Math.trunc(precision === 0 ? Number(count) * 1000 : Number(count)) + 0;
  return millis >= MIN_EPOCH_MILLIS && millis <= MAX_EPOCH_MILLIS ? millis : null;
}

function instantOfStandardText(text: string): Whole {
  const instant = parseTimestamp(text, 3);
  if (instant !== undefined) return instant;
  throw new MillraceError('EVALUATION', `TO_TIMESTAMP_LTZ cannot read ${quote(text)}.`, {
    hint: `Give its pattern as a second argument, if that is not '${DEFAULT_PATTERN}'.`,
  });
}

function instantReader(): (text: string, pattern: string, zone?: string) => number | null {
  const read = timestampReader();
  return (text, pattern, zoneName = 'UTC') => {
    try {
      const [parsed, zone] = [read(text, pattern), findTimeZone(zoneName)];
      return parsed === undefined || zone === undefined ? null : (parsed.zone ?? zone).toInstant(parsed.localMillis);
    } catch (error) {
      // Here alone, Flink answers a bad pattern with NULL.
      if (isMillraceError(error) && error.code === 'EVALUATION') return null;
      throw error;
    }
  };
}

const TO_TIMESTAMP_LTZ: ScalarFunction = {
  kind: 'scalar',
  name: 'TO_TIMESTAMP_LTZ',
  category: 'temporal',
  syntax: 'TO_TIMESTAMP_LTZ(number [, precision] | text [, pattern [, zone]])',
  description:
    'The instant of seconds (precision 0) or milliseconds (3) since 1970, or of a text in UTC or the given zone.',
  resolve(given) {
    const hasText = given.some(({ type }) => isString(type));
    const args = checkArguments(
      'TO_TIMESTAMP_LTZ',
      hasText ? ['string', 'string?', 'string?'] : ['numeric', 'int?'],
      given,
    );
    return { args, type: Types.timestampLtz(3) };
  },
  implement({ args }) {
    const [{ type }] = args;
    if (isString(type)) return args.length === 1 ? instantOfStandardText : instantReader();
    if (type.kind !== 'DECIMAL' || type.scale === 0) return instantOfCount;
    // As in Flink, a DECIMAL loses its fraction, where a DOUBLE keeps it.
    return (count: Whole, precision?: number) => instantOfCount(BigInt(count) / powerOfTen(type.scale), precision);
  },
};

export const PARSING_FUNCTIONS: readonly ScalarFunction[] = [TO_DATE, TO_TIMESTAMP, TO_TIMESTAMP_LTZ, UNIX_TIMESTAMP];
