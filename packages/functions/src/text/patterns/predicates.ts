import { type ErrorCode, Types } from '@millrace/core';
import type { ScalarFunction } from '../../definition.js';
import { constantText } from '../../expression.js';
import { memoize } from '../../memoize.js';
import { signature } from '../../signature.js';
import { compileLike } from './like.js';
import { compileSimilar } from './similar-to.js';

type Compile = (pattern: string, escapeCharacter: string, code: ErrorCode) => (text: string) => boolean;

function patternPredicate(name: string, compile: Compile, description: string): ScalarFunction {
  const resolve = signature(name, ['string', 'string', 'string?'], Types.BOOLEAN);
  return {
    kind: 'scalar',
    name,
    category: 'comparison',
    syntax: `text [NOT] ${name} pattern [ESCAPE character]`,
    description,
    resolve(given) {
      const resolution = resolve(given);
      const [, pattern, escapeCharacter] = [...given.map(constantText), ''];
      if (escapeCharacter !== undefined) compile(pattern ?? '', escapeCharacter, 'VALIDATION');
      return resolution;
    },
    implement({ args }) {
      const [, pattern, escapeCharacter] = [...args.map(constantText), ''];
      if (pattern !== undefined && escapeCharacter !== undefined)
        return compile(pattern, escapeCharacter, 'VALIDATION');
      const matchers = memoize((character) => memoize((source) => compile(source, character, 'EVALUATION')));
      return (text: string, source: string, character = '') => matchers(character)(source)(text);
    },
  };
}

export const PATTERN_PREDICATES: readonly ScalarFunction[] = [
  patternPredicate(
    'LIKE',
    compileLike,
    'Whether the whole text fits a pattern, in which `_` is any character and `%` any run of them.',
  ),
  patternPredicate(
    'SIMILAR TO',
    compileSimilar,
    'Whether the whole text fits a SQL regular expression: the wildcards of LIKE, with groups, classes and quantifiers.',
  ),
];
