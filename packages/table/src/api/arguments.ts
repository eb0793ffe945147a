import { MillraceError, quote } from '@millrace/core';

export function invalid(message: string, hint?: string): MillraceError {
  return new MillraceError('VALIDATION', message, { hint });
}

const PATH_PART = /\s*(?:`((?:[^`]|``)+)`|([^\s.`]+))\s*(\.|$)/gy;

/** Reads `catalog.database.name` or a tail of it. As in Flink, a keyword needs no backticks here. */
export function parsePath(text: string): string[] {
  checkText(text, 'A path');
  const matches = [...text.matchAll(PATH_PART)];
  if (matches.at(-1)?.[3] === '') return matches.map(([, quoted, bare]) => bare ?? quoted.replaceAll('``', '`'));
  throw invalid(
    `${quote(text)} is no path.`,
    'Write name, database.name or catalog.database.name, and put a part with a dot or a space in backticks.',
  );
}

export function checkText(value: unknown, what: string): asserts value is string {
  if (typeof value !== 'string')
    throw invalid(`${what} must be a string, not ${value === null ? 'null' : typeof value}.`);
}
