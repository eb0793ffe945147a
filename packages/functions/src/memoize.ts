import { detach } from './types/value-operations.js';

const MAX_ENTRIES = 256;

/** Remembers what a pattern compiles to. A constant pattern costs one comparison a row. */
export function memoize<T>(compile: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  let lastKey: string | undefined;
  let last: T;
  return (key) => {
    if (key === lastKey) return last;
    if (!known.has(key)) {
      if (known.size === MAX_ENTRIES) known.clear();
      const copy = detach(key);
      known.set(copy, compile(copy));
    }
    lastKey = key;
    last = known.get(key) as T;
    return last;
  };
}
