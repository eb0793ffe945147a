import {
  isBinary,
  MillraceError,
  quote,
  Types,
  type Value,
  type ValueMap,
  type Whole,
  withNullability,
} from '@millrace/core';
import type { ScalarFunction } from '../../definition.js';
import { memoize } from '../../memoize.js';
import { badArguments, checkArguments, signature } from '../../signature.js';
import { commonType } from '../../types/coercion.js';
import { definer, orNull } from '../define.js';
import { compileJavaPattern, type JavaPattern, splitByPattern } from '../patterns/java-pattern.js';

const define = definer('string');

/** V8 ends the process, with no error to catch, when an array outgrows about 2^27 elements. */
const MAX_PARTS = 2 ** 24;

function split(text: string, separator: string): string[] {
  if (text === '') return [];
  const parts = text.split(separator === '' ? /(?:)/u : separator, MAX_PARTS + 1);
  if (parts.length <= MAX_PARTS) return parts;
  throw new MillraceError('LIMIT_EXCEEDED', `SPLIT would give more than the limit of ${MAX_PARTS} parts.`);
}

function splitIndex(text: string, given: string | Whole, index: number): string | null {
  if (text === '' || index < 0) return null;
  if (given === '') return text.split(/\s/, index + 1).at(index) ?? null;
  if (typeof given !== 'string' && (given < 1 || given > 255)) return null;
  const separator = typeof given === 'string' ? given : String.fromCharCode(Number(given));
  let start = 0;
  for (let left = index; left > 0; left--) {
    const found = text.indexOf(separator, start);
    if (found < 0) return null;
    start = found + separator.length;
  }
  const end = text.indexOf(separator, start);
  return text.slice(start, end < 0 ? text.length : end);
}

function compileDelimiter(source: string): JavaPattern {
  const pattern = compileJavaPattern(source);
  if (!('problem' in pattern)) return pattern;
  throw new MillraceError('EVALUATION', `STR_TO_MAP cannot split at ${quote(source)}: ${pattern.problem}.`, {
    hint: 'Its delimiters are regular expressions: put a backslash before a special character.',
  });
}

function textToMap(text: string, betweenPairs: JavaPattern, withinPair: JavaPattern): ValueMap {
  const pairs = splitByPattern(text, betweenPairs);
  while (pairs.at(-1) === '') pairs.pop();
  const map = new Map<Value, Value>();
  for (const pair of pairs) {
    const [key, value = null] = splitByPattern(pair, withinPair, 2);
    map.set(key, value);
  }
  return map;
}

const STR_TO_MAP: ScalarFunction = {
  kind: 'scalar',
  name: 'STR_TO_MAP',
  category: 'string',
  syntax: 'STR_TO_MAP(text[, pairDelimiter, keyDelimiter])',
  description: 'Splits the text into a map, at two regular expressions that are `,` and `=` by default.',
  resolve(args) {
    if (args.length === 2) throw badArguments('STR_TO_MAP', args, 'a string, and either both delimiters or neither');
    return signature('STR_TO_MAP', ['string', 'string?', 'string?'], Types.map(Types.STRING, Types.STRING))(args);
  },
  implement() {
    const [betweenPairs, withinPair] = [memoize(compileDelimiter), memoize(compileDelimiter)];
    return (text: string, pairDelimiter = ',', keyDelimiter = '=') =>
      textToMap(text, betweenPairs(pairDelimiter), withinPair(keyDelimiter));
  },
};

const ELT: ScalarFunction = {
  kind: 'scalar',
  name: 'ELT',
  category: 'string',
  syntax: 'ELT(index, text, ...)',
  description: 'The string or binary string at an index that counts from 1, or NULL.',
  takesNulls: true,
  resolve(given) {
    const family = given.some(({ type }) => isBinary(type)) ? 'binary' : 'string';
    const args = checkArguments('ELT', ['integer', family, `${family}*`], given);
    return { args, type: withNullability(commonType(args.slice(1).map(({ type }) => type)) ?? args[1].type, true) };
  },
  implement:
    () =>
    (index: Whole | null, ...choices: Value[]) =>
      typeof index === 'number' ? (choices[index - 1] ?? null) : null,
};

export const SPLITTING_FUNCTIONS: readonly ScalarFunction[] = [
  define('SPLIT', {
    syntax: 'SPLIT(text, separator)',
    description: 'The parts between separators, or the characters if the separator is empty.',
    parameters: ['string', 'string'],
    returns: Types.array(Types.STRING),
    implement: () => split,
  }),
  define('SPLIT_INDEX', {
    syntax: 'SPLIT_INDEX(text, separator, index)',
    description: 'One of the parts between separators, counted from 0, or NULL; the separator may be a character code.',
    parameters: ['string', ['string', 'integer'], 'int'],
    returns: orNull(Types.STRING),
    implement: () => splitIndex,
  }),
  STR_TO_MAP,
  ELT,
];
