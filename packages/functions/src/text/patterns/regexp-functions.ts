import { type LogicalType, MillraceError, quote, Types, type Value } from '@millrace/core';
import type { ScalarFunction } from '../../definition.js';
import { constantText } from '../../expression.js';
import { memoize } from '../../memoize.js';
import type { Parameter } from '../../signature.js';
import { definer, orNull } from '../define.js';
import { replaceLiterally } from '../length-limit.js';
import { compileJavaPattern, type JavaPattern } from './java-pattern.js';

const define = definer('regular expression');

interface RegexpDeclaration<Extra> {
  readonly syntax: string;
  readonly description: string;
  /** What follows the text and the pattern. */
  readonly extra?: Parameter;
  readonly returns: LogicalType;
  /** The result for a pattern that is not valid, where that is not NULL. */
  readonly invalid?: Value;
  run(text: string, pattern: JavaPattern, extra: Extra): Value;
}

function regexpFunction<Extra>(name: string, declaration: RegexpDeclaration<Extra>): ScalarFunction {
  const { syntax, description, extra, returns, invalid = null, run } = declaration;
  return define(name, {
    syntax,
    description,
    parameters: extra === undefined ? ['string', 'string'] : ['string', 'string', extra],
    returns: invalid === null ? orNull(returns) : returns,
    implement({ args }) {
      const compile = memoize(compileJavaPattern);
      // What Millrace lacks in a constant pattern is refused before the first row.
      compile(constantText(args[1]) ?? '');
      return (text: string, source: string, argument: Extra) => {
        const pattern = compile(source);
        try {
          return 'problem' in pattern ? invalid : run(text, pattern, argument);
        } catch (cause) {
          if (!(cause instanceof RangeError)) throw cause;
          const message = `${name} ran out of room to match ${quote(source)} against ${text.length} characters.`;
          throw new MillraceError('LIMIT_EXCEEDED', message, { cause });
        }
      };
    },
  });
}

function extract(text: string, { first, groups }: JavaPattern, group = 0): string | null {
  return group >= 0 && group < groups.length ? (first.exec(text)?.[groups[group]] ?? null) : null;
}

function extractAll(text: string, { every, groups }: JavaPattern, group = 1): Value {
  if (group < 0 || group >= groups.length) return null;
  return Array.from(text.matchAll(every), (match) => match[groups[group]] ?? null);
}

export const REGEXP_FUNCTIONS: readonly ScalarFunction[] = [
  regexpFunction('REGEXP', {
    syntax: 'REGEXP(text, pattern)',
    description:
      'Whether any part of the text matches a Java regular expression; FALSE for a pattern that is not valid.',
    returns: Types.BOOLEAN,
    invalid: false,
    run: (text, { first }) => first.test(text),
  }),
  regexpFunction('REGEXP_REPLACE', {
    syntax: 'REGEXP_REPLACE(text, pattern, replacement)',
    description: 'Replaces every match; `$` and `\\` in the replacement stand for themselves.',
    extra: 'string',
    returns: Types.STRING,
    run: (text, { every }, replacement: string) => replaceLiterally('REGEXP_REPLACE', text, every, replacement),
  }),
  regexpFunction('REGEXP_EXTRACT', {
    syntax: 'REGEXP_EXTRACT(text, pattern[, group])',
    description: 'A group of the first match, by default the whole match; NULL if there is none.',
    extra: 'int?',
    returns: Types.STRING,
    run: extract,
  }),
  regexpFunction('REGEXP_EXTRACT_ALL', {
    syntax: 'REGEXP_EXTRACT_ALL(text, pattern[, group])',
    description: 'A group of every match, by default group 1; NULL if the pattern has no such group.',
    extra: 'int?',
    returns: Types.array(Types.STRING),
    run: extractAll,
  }),
  regexpFunction('REGEXP_SUBSTR', {
    syntax: 'REGEXP_SUBSTR(text, pattern)',
    description: 'The first match, or NULL.',
    returns: Types.STRING,
    run: extract,
  }),
  regexpFunction('REGEXP_COUNT', {
    syntax: 'REGEXP_COUNT(text, pattern)',
    description: 'The number of matches.',
    returns: Types.INT,
    run: (text, { every }) => text.match(every)?.length ?? 0,
  }),
  regexpFunction('REGEXP_INSTR', {
    syntax: 'REGEXP_INSTR(text, pattern)',
    description: 'The position of the first match in UTF-16 units, from 1, or 0.',
    returns: Types.INT,
    run: (text, { first }) => text.search(first) + 1,
  }),
];
