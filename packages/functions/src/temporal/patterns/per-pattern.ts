import { constantText, type Expression } from '../../expression.js';
import { memoize } from '../../memoize.js';
import type { Part } from './parts.js';
import { type Dialect, readPattern } from './read-pattern.js';

/** Runs `compile` once for each pattern. Patterns can come from data, so only so many are remembered. */
export function perPattern<T>(
  dialect: Dialect,
  compile: (parts: Part[], pattern: string) => T,
): (pattern: string) => T {
  return memoize((pattern) => compile(readPattern(pattern, dialect), pattern));
}

/** Refuses a bad literal pattern before the job starts. */
export function checkPattern(argument: Expression | undefined, dialect: Dialect): void {
  const pattern = constantText(argument);
  if (pattern !== undefined) readPattern(pattern, dialect, 'VALIDATION');
}
