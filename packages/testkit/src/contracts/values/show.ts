import { inspect } from 'node:util';
import type { Value } from '@millrace/core';

/** Equal for values that are equal and in the same form. So 1 is not 1n, and 0 is not -0. */
export function showValue(value: Value): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(showValue).join(', ')}]`;
  if (value instanceof Uint8Array) return `x'${Buffer.from(value).toString('hex')}'`;
  if (value instanceof Map)
    return `{${[...value]
      .map((entry) => entry.map(showValue).join(': '))
      .sort()
      .join(', ')}}`;
  return inspect(value);
}
