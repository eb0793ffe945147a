import {
  epochMillisOf,
  findTimeZone,
  isString,
  type LogicalType,
  MillraceError,
  nanoOfMilliOf,
  quote,
  Types,
  timeZoneOf,
  type Whole,
} from '@millrace/core';
import { UTC } from '@millrace/core/internal';
import { castTo } from '../cast/cast-to.js';
import type { Environment, ScalarFunction } from '../definition.js';
import { checkArguments, nullableLike, signature } from '../signature.js';
import { DEFAULT_PATTERN, legacyReader, legacyWriter } from './legacy-text.js';
import { precisionOf, zoneOf } from './operands.js';
import { instantWriter, needsZone, withoutZoneSections } from './patterns/format.js';
import { checkPattern, perPattern } from './patterns/per-pattern.js';

function timestampFormatting(
  type: LogicalType,
  environment: Environment,
): (timestamp: Whole, pattern: string) => string {
  const [precision, zone] = [precisionOf(type), zoneOf(type, environment)];
  const writer = perPattern('modern', (parts, pattern) => {
    if (type.kind === 'TIMESTAMP_LTZ') return instantWriter(parts, zone);
    if (!parts.some(needsZone)) return instantWriter(withoutZoneSections(parts), zone);
    throw new MillraceError(
      'EVALUATION',
      `The date pattern ${quote(pattern)} needs a time zone, and a TIMESTAMP has none.`,
      {
        hint: 'Cast the value to TIMESTAMP_LTZ.',
      },
    );
  });
  return (timestamp, pattern) =>
    writer(pattern)(epochMillisOf(timestamp, precision), precision > 3 ? nanoOfMilliOf(timestamp, precision) : 0);
}

const DATE_FORMAT: ScalarFunction = {
  kind: 'scalar',
  name: 'DATE_FORMAT',
  category: 'temporal',
  syntax: 'DATE_FORMAT(timestamp | text, pattern)',
  description: "Writes a timestamp by a pattern of Java's DateTimeFormatter, or its text by one of SimpleDateFormat.",
  resolve(given) {
    const [value, pattern] = checkArguments('DATE_FORMAT', [['timestamp', 'date', 'string'], 'string'], given);
    checkPattern(pattern, isString(value.type) ? 'legacy' : 'modern');
    const args = [value.type.kind === 'DATE' ? castTo(value, Types.timestamp(0)) : value, pattern];
    return { args, type: isString(value.type) ? Types.STRING : nullableLike(args, Types.STRING) };
  },
  implement({ args: [{ type }] }, environment) {
    if (!isString(type)) return timestampFormatting(type, environment);
    const [read, write] = [legacyReader(environment), legacyWriter()];
    return (text: string, pattern: string) => {
      const millis = read(text, DEFAULT_PATTERN, UTC);
      return millis === undefined ? null : write(millis, pattern, UTC);
    };
  },
};

const FROM_UNIXTIME: ScalarFunction = {
  kind: 'scalar',
  name: 'FROM_UNIXTIME',
  category: 'temporal',
  syntax: 'FROM_UNIXTIME(seconds [, pattern])',
  description: "Writes seconds since 1970 in the session's time zone, by a pattern of Java's SimpleDateFormat.",
  resolve(given) {
    const args = checkArguments('FROM_UNIXTIME', ['integer', 'string?'], given);
    checkPattern(args[1], 'legacy');
    return { args, type: Types.STRING };
  },
  implement(_call, { timeZone }) {
    const [write, zone] = [legacyWriter(), timeZoneOf(timeZone)];
    return (seconds: Whole, pattern: string = DEFAULT_PATTERN) => {
      const millis = Number(seconds) * 1000;
      return Number.isSafeInteger(millis) ? write(millis, pattern, zone) : null;
    };
  },
};

const CONVERT_TZ: ScalarFunction = {
  kind: 'scalar',
  name: 'CONVERT_TZ',
  category: 'temporal',
  syntax: 'CONVERT_TZ(text, from_zone, to_zone)',
  description: 'Moves the text of a timestamp from one time zone to another; as in Flink, an unknown zone is UTC.',
  resolve: signature('CONVERT_TZ', ['string', 'string', 'string'], () => Types.STRING),
  implement(_call, environment) {
    const [read, write] = [legacyReader(environment), legacyWriter()];
    return (text: string, from: string, to: string) => {
      const millis = read(text, DEFAULT_PATTERN, findTimeZone(from) ?? UTC);
      return millis === undefined ? null : write(millis, DEFAULT_PATTERN, findTimeZone(to) ?? UTC);
    };
  },
};

export const FORMATTING_FUNCTIONS: readonly ScalarFunction[] = [DATE_FORMAT, FROM_UNIXTIME, CONVERT_TZ];
