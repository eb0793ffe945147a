import {
  formatDecimal,
  formatDouble,
  formatFloat,
  formatTimestamp,
  isApproximate,
  isNumeric,
  isString,
  type LogicalType,
  MillraceError,
  quote,
  type TimeZone,
  Types,
  timeZoneOf,
  type Value,
  type Whole,
} from '@millrace/core';
import { castTo } from '../../cast/cast-to.js';
import type { ScalarFunction } from '../../definition.js';
import type { Expression } from '../../expression.js';
import { memoize } from '../../memoize.js';
import { checkArguments } from '../../signature.js';
import { wellFormed } from '../code-points.js';
import { checkLength } from '../length-limit.js';
import { formatInstant } from './instants.js';
import { formatApproximate, formatExact, formatInteger } from './numbers.js';
import { parseFormat, type Specifier } from './specifiers.js';

const INTEGER_BITS: Partial<Record<LogicalType['kind'], number>> = { TINYINT: 8, SMALLINT: 16, INT: 32, BIGINT: 64 };

function printable(argument: Expression): Expression {
  const { type } = argument;
  const isKnown = isString(type) || isNumeric(type) || type.kind === 'BOOLEAN' || type.kind === 'TIMESTAMP';
  return isKnown ? argument : castTo(argument, Types.STRING);
}

function textOf(value: Value, type: LogicalType): string {
  switch (type.kind) {
    case 'DOUBLE':
      return formatDouble(value as number);
    case 'FLOAT':
      return formatFloat(value as number);
    case 'DECIMAL':
      return formatDecimal(value as Whole, type.scale);
    case 'TIMESTAMP':
      // As Java prints a LocalDateTime.
      return formatTimestamp(value as Whole, type.precision, 9, 'T').replace(/(?::00)?\.0{9}$|(?:000)+$/, '');
    default:
      return String(value);
  }
}

/** Gives undefined where the conversion does not suit the type. */
function convert(specifier: Specifier, value: Value, type: LogicalType, zone: TimeZone): string | undefined {
  const { conversion, precision, field } = specifier;
  if (conversion === 'b') return String(value !== null && value !== false).slice(0, precision);
  if (value === null) return 'null'.slice(0, precision);
  if (conversion === 's') return textOf(value, type).slice(0, precision);
  if (conversion === 'h' || conversion === 'a' || field === 'Z' || field === 'c') {
    throw new MillraceError('UNSUPPORTED', `PRINTF lacks the conversion ${quote(`%${conversion}${field}`)}.`);
  }
  if ('efg'.includes(conversion)) {
    if (type.kind === 'DECIMAL') return formatExact(textOf(value, type), specifier);
    return isApproximate(type) ? formatApproximate(value as number, specifier) : undefined;
  }
  const bits = INTEGER_BITS[type.kind];
  if (bits === undefined) return undefined;
  const number = Number(value);
  if (conversion === 'c')
    return bits < 64 && number >= 0 && number <= 0x10ffff ? String.fromCodePoint(number) : undefined;
  if (conversion === 't') return bits === 64 ? formatInstant(field, number, zone.offsetAt(number)) : undefined;
  return formatInteger(value as Whole, bits, specifier);
}

function printf(
  parts: readonly (string | Specifier)[],
  values: Value[],
  types: LogicalType[],
  zone: TimeZone,
): string | null {
  const render = (specifier: Specifier): string | undefined => {
    const { argument, conversion, flags, width, upperCase } = specifier;
    if (conversion === 'n') return '\n';
    if (argument !== undefined && argument >= values.length) return undefined;
    const converted = argument === undefined ? '%' : convert(specifier, values[argument], types[argument], zone);
    const text = upperCase ? converted?.toUpperCase() : converted;
    return flags.includes('-') ? text?.padEnd(width) : text?.padStart(width);
  };
  let result = '';
  for (const part of parts) {
    const text = typeof part === 'string' ? part : render(part);
    if (text === undefined) return null;
    checkLength('PRINTF', result.length + text.length);
    result += text;
  }
  return wellFormed(result);
}

export const PRINTF: ScalarFunction = {
  kind: 'scalar',
  name: 'PRINTF',
  category: 'string',
  syntax: 'PRINTF(format, value, ...)',
  description: "Formats values as Java's `String.format` does; NULL if the format is bad or does not suit them.",
  takesNulls: true,
  resolve: (args) => ({ type: Types.STRING, args: checkArguments('PRINTF', ['string', 'any*'], args).map(printable) }),
  implement({ args }, { timeZone }) {
    const types = args.slice(1).map(({ type }) => type);
    const zone = timeZoneOf(timeZone);
    const parse = memoize(parseFormat);
    return (format: string | null, ...values: Value[]) => {
      const parts = format === null ? undefined : parse(format);
      return parts === undefined ? null : printf(parts, values, types, zone);
    };
  },
};
