import { inspect } from 'node:util';
import { isMillraceError, MillraceError, messageOf, printable, Row } from '@millrace/core';
import { invalid } from '../api/arguments.js';

const MAX_SHOWN_LENGTH = 120;

export function shown(element: unknown): string {
  const text = element instanceof Row ? String(element) : inspect(element, { breakLength: Infinity, compact: true });
  return printable(text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text);
}

/** `method` took the function that threw. */
export function functionFailure(method: string, element: unknown, cause: unknown): MillraceError {
  const message = `The function of ${method}() failed on the element ${shown(element)}: ${printable(messageOf(cause))}`;
  return new MillraceError('EVALUATION', message, { cause });
}

export function endFailure(end: 'source' | 'sink', cause: unknown): MillraceError {
  if (isMillraceError(cause)) return cause;
  return new MillraceError('IO', `The ${end} of a stream failed: ${printable(messageOf(cause))}`, { cause });
}

/** Takes a function, or an object that has it under Flink's name. */
export function functionOf<F>(given: unknown, member: string, method: string): F {
  if (typeof given === 'function') return given as F;
  const found: unknown = (given as Record<string, unknown> | null | undefined)?.[member];
  if (typeof found === 'function') return found.bind(given);
  throw invalid(`${method}() takes a function, or an object with the method ${member}().`);
}
