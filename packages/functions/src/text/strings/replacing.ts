import { Types, withNullability } from '@millrace/core';
import type { ScalarFunction } from '../../definition.js';
import { memoize } from '../../memoize.js';
import { wellFormed } from '../code-points.js';
import { definer } from '../define.js';
import { checkLength, replaceLiterally } from '../length-limit.js';

const define = definer('string');

function replace(text: string, search: string, replacement: string): string {
  // An empty string would also be found between the two halves of a character.
  return replaceLiterally('REPLACE', text, search === '' ? /(?:)/gu : search, replacement);
}

function overlay(text: string, placing: string, from: number, length = placing.length): string {
  if (from <= 0 || from > text.length) return text;
  const rest = length < 0 ? '' : text.slice(from - 1 + length);
  checkLength('OVERLAY', from - 1 + placing.length + rest.length);
  return wellFormed(text.slice(0, from - 1) + placing + rest);
}

function translator(from: string, to: string): (text: string) => string {
  const replacements = new Map<string, string>();
  const targets = Array.from(to);
  for (const [i, character] of Array.from(from).entries()) {
    if (!replacements.has(character)) replacements.set(character, targets[i] ?? '');
  }
  return (text) => {
    let translated = '';
    for (const character of text) translated += replacements.get(character) ?? character;
    return translated;
  };
}

export const REPLACING_FUNCTIONS: readonly ScalarFunction[] = [
  define('REPLACE', {
    syntax: 'REPLACE(text, search, replacement)',
    description: 'Replaces every occurrence of a string.',
    parameters: ['string', 'string', 'string'],
    returns: Types.STRING,
    implement: () => replace,
  }),
  define('OVERLAY', {
    syntax: 'OVERLAY(text PLACING part FROM start [FOR length])',
    description: 'Puts the part in place of so many UTF-16 units, by default its own length.',
    parameters: ['string', 'string', 'int', 'int?'],
    returns: Types.STRING,
    implement: () => overlay,
  }),
  define('TRANSLATE', {
    aliases: ['TRANSLATE3'],
    syntax: 'TRANSLATE(text, from, to)',
    description:
      'Replaces each character of `from` by the one at its position in `to`, or removes it if there is none.',
    parameters: ['string', 'string', 'string'],
    returns: ([text]) => withNullability(Types.STRING, text.type.nullable),
    takesNulls: true,
    implement() {
      const translators = memoize((from) => memoize((to) => translator(from, to)));
      return (text: string | null, from: string | null, to: string | null) =>
        text === null || from === null ? text : translators(from)(to ?? '')(text);
    },
  }),
];
