import type { Format } from '../spi/format.js';
import { parseDouble } from '../values/floating.js';
import { parseInteger } from '../values/integer.js';
import { parseDuration, parseMemorySize } from './units.js';

export interface OptionSpec {
  readonly description: string;
  /** Written as a user would write it, such as `'5 s'`. */
  readonly default?: string;
  readonly required?: boolean;
  /** Keeps the value out of errors and printed plans. */
  readonly secret?: boolean;
  /** Flink lacks the option, so a job that uses it cannot move to a cluster. */
  readonly millraceOnly?: boolean;
}

/** One declaration drives validation, the TypeScript type, masking and the docs. */
export interface Option<T = unknown> extends OptionSpec {
  /** The name of the type, for the docs. */
  readonly type: string;
  /** What a value must be, to follow "must be". */
  readonly expected: string;
  /** Gives undefined for a bad value. */
  parse(text: string): T | undefined;
}

/**
 * Options by key. A `*` in a key stands for any text, as in `'fields.*.min'`; such an option's value is a map from
 * that text to the value.
 */
export type Options = Readonly<Record<string, Option>>;

export type OptionValues<O extends Options> = {
  readonly [Key in keyof O]: O[Key] extends Option<infer T>
    ? Key extends `${string}*${string}`
      ? ReadonlyMap<string, T>
      : O[Key] extends { required: true } | { default: string }
        ? T
        : T | undefined
    : never;
};

type Declare<T> = <const Spec extends OptionSpec>(spec: Spec) => Option<T> & Presence<Spec>;
type Presence<Spec> = Pick<Spec, keyof Spec & ('default' | 'required')>;

function optionType<T>(type: string, expected: string, parse: (text: string) => T | undefined): Declare<T> {
  return (spec) => ({ ...spec, type, expected, parse });
}

function parseBoolean(text: string): boolean | undefined {
  const word = text.trim().toLowerCase();
  return word === 'true' ? true : word === 'false' ? false : undefined;
}

function wholeNumber(min: number, max: number = Number.MAX_SAFE_INTEGER): Declare<number> {
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  return optionType('integer', `a whole number ${range}`, (text) => {
    const value = parseInteger(text.trim(), 'BIGINT');
    return typeof value === 'number' && value >= min && value <= max ? value : undefined;
  });
}

/** Declares options, as in `{ port: option.integer(1, 65535)({ description: '…', required: true }) }`. */
export const option = {
  string: optionType('string', 'text', (text) => text),
  boolean: optionType('boolean', "'true' or 'false'", parseBoolean),
  double: optionType('double', 'a number', (text) => parseDouble(text.trim())),
  /** In milliseconds. */
  duration: optionType('duration', "a duration, such as '500 ms', '10 s' or '1 h'", parseDuration),
  /** In bytes. */
  memorySize: optionType('memory size', "a size, such as '64 kb' or '128 mb'", parseMemorySize),
  list: optionType('list', 'a list with semicolons between its items', (text) =>
    text.split(';').map((item) => item.trim()),
  ),
  /**
   * Names a format, whose own options stand under its identifier: `'format' = 'csv'` reads `'csv.…'`, and
   * `'key.format' = 'csv'` reads `'key.csv.…'`. The engine loads it, so `parse` is not used.
   */
  format: optionType<Format>('format', 'the identifier of a format', () => undefined),
  integer: wholeNumber,
  /** Takes the words in any case. */
  oneOf: <const Word extends string>(...words: Word[]): Declare<Word> =>
    optionType(words.join(' | '), `one of ${words.map((word) => `'${word}'`).join(', ')}`, (text) =>
      words.find((word) => word.toLowerCase() === text.trim().toLowerCase()),
    ),
  custom: optionType,
} as const;
