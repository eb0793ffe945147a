import { constantText, type Expression } from '../../expression.js';
import { detach } from '../../types/value-operations.js';
import type { Part } from './parts.js';
import { type Dialect, readPattern } from './read-pattern.js';

const MAX_CACHED_PATTERNS = 256;

/** Runs `compile` once for each pattern. Patterns can come from data, so only so many are remembered. */
export function perPattern<T>(
  dialect: Dialect,
  compile: (parts: Part[], pattern: string) => T,
): (pattern: string) => T {
  const cache = new Map<string, T>();
  return (given) => {
    const cached = cache.get(given);
    if (cached !== undefined) return cached;
    const pattern = detach(given);
    const compiled = compile(readPattern(pattern, dialect), pattern);
    if (cache.size >= MAX_CACHED_PATTERNS) cache.clear();
    cache.set(pattern, compiled);
    return compiled;
  };
}

/** Refuses a bad literal pattern before the job starts. */
export function checkPattern(argument: Expression | undefined, dialect: Dialect): void {
  const pattern = constantText(argument);
  if (pattern !== undefined) readPattern(pattern, dialect, 'VALIDATION');
}
