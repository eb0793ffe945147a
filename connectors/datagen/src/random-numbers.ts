import {
  type DecimalType,
  INTEGER_RANGES,
  type IntegerKind,
  parseDecimal,
  parseDouble,
  parseInteger,
  toWhole,
  type Whole,
} from '@millrace/core';
import type { FieldOptions } from './field-options.js';

const WORD = 2 ** 32;

/** Draws evenly from `min` to `max`, both included. */
function wholeBetween(min: Whole, max: Whole): () => Whole {
  if (typeof min === 'number' && typeof max === 'number' && max - min < 2 ** 40) {
    const choices = max - min + 1;
    return () => min + Math.floor(Math.random() * choices);
  }
  const least = BigInt(min);
  const choices = BigInt(max) - least + 1n;
  // A spare word makes the remainder's bias too small to see.
  const words = Math.ceil(choices.toString(2).length / 32) + 1;
  return () => {
    let bits = 0n;
    for (let i = 0; i < words; i++) bits = (bits << 32n) | BigInt(Math.floor(Math.random() * WORD));
    return toWhole(least + (bits % choices));
  };
}

function bounds<T extends Whole>(
  field: FieldOptions,
  parse: (text: string) => T | undefined,
  expected: string,
  defaults: { readonly min: T; readonly max: T },
): [min: T, max: T] {
  const givenMin = field.parse('min', parse, expected);
  const min = givenMin ?? defaults.min;
  const max = field.parse('max', parse, expected) ?? defaults.max;
  if (min <= max) return [min, max];
  throw givenMin === undefined
    ? field.invalid('min', `is needed, as the default of ${min} is above the 'max'`)
    : field.invalid('min', "must not be above the 'max'");
}

export function randomInteger(field: FieldOptions, kind: IntegerKind, defaults = INTEGER_RANGES[kind]): () => Whole {
  const { min, max } = INTEGER_RANGES[kind];
  const expected = `a whole number from ${min} to ${max}`;
  return wholeBetween(...bounds(field, (text) => parseInteger(text, kind), expected, defaults));
}

export function randomMillis(field: FieldOptions): () => Whole {
  const parse = (text: string): number | undefined => {
    const millis = parseInteger(text, 'BIGINT');
    return typeof millis === 'number' ? millis : undefined;
  };
  const limit = Number.MAX_SAFE_INTEGER;
  return wholeBetween(...bounds(field, parse, 'a count of milliseconds below 2^53', { min: -limit, max: limit }));
}

const MAX_FLOAT = (2 - 2 ** -23) * 2 ** 127;

export function randomFloating(field: FieldOptions, kind: 'FLOAT' | 'DOUBLE'): () => number {
  const round = kind === 'FLOAT' ? Math.fround : Number;
  const parse = (text: string): number | undefined => {
    const value = round(parseDouble(text) ?? Number.NaN);
    return Number.isFinite(value) ? value : undefined;
  };
  const defaults = { min: 0, max: kind === 'FLOAT' ? MAX_FLOAT : Number.MAX_VALUE };
  const [min, max] = bounds(field, parse, `a finite ${kind}`, defaults);
  return () => {
    const share = Math.random();
    // `max - min` may overflow.
    return round(Math.min(Math.max(min * (1 - share) + max * share, min), max));
  };
}

/** As in Flink, a bound beyond the type's range counts as the end of that range. */
export function randomDecimal(field: FieldOptions, { precision, scale }: DecimalType): () => Whole {
  const largest = toWhole(10n ** BigInt(precision) - 1n);
  const parse = (text: string): Whole | undefined => {
    const unscaled = parseDecimal(text, precision, scale);
    return unscaled === null ? (text.startsWith('-') ? -largest : largest) : unscaled;
  };
  return wholeBetween(...bounds(field, parse, 'a number', { min: 0, max: largest }));
}
