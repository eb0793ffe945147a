import { Byte } from './tokens.js';

interface Key {
  readonly index: number;
  /** The key's UTF-8, and its closing quote. */
  readonly bytes: Buffer;
}

/**
 * Generates code that looks at the key whose opening quote is `b[p]`, through `b` and `words`. If that is one of
 * `names`, written without escapes, it sets `k` to its index and moves `p` past it. The code is a trie, so the order of
 * keys does not matter.
 */
export function matchKey(names: readonly string[]): string {
  const keys = names
    .map((name, index) => ({ index, bytes: Buffer.from(`${name}"`) }))
    .filter(({ index, bytes }) => bytes.toString() === `${names[index]}"` && bytes.subarray(0, -1).every(isPlain));
  return keys.length === 0 ? '' : branch(keys, 0);
}

function isPlain(byte: number): boolean {
  return byte >= Byte.SPACE && byte !== Byte.QUOTE && byte !== Byte.BACKSLASH;
}

function branch(keys: readonly Key[], start: number): string {
  const [{ index, bytes }] = keys;
  let at = start;
  while (at < bytes.length && keys.every((key) => key.bytes[at] === bytes[at])) at++;
  const tests = testsOf(bytes, start, at);
  const cases = (): string[] =>
    [...new Set(keys.map((key) => key.bytes[at]))].map((byte) => {
      const group = keys.filter((key) => key.bytes[at] === byte);
      return `case ${byte}: ${branch(group, at + 1)} break;`;
    });
  const body =
    at >= bytes.length ? `k = ${index}; p += ${at + 1};` : `switch (b[p + ${at + 1}]) {${cases().join('\n')}}`;
  return tests.length === 0 ? body : `if (${tests.join(' && ')}) { ${body} }`;
}

/** Each test reads only where those before it have passed, so none starts past the line break. */
function testsOf(bytes: Buffer, start: number, end: number): string[] {
  const tests: string[] = [];
  let at = start;
  for (; at + 4 <= end; at += 4) tests.push(`words.getInt32(p + ${at + 1}, true) === ${bytes.readInt32LE(at)}`);
  for (; at < end; at++) tests.push(`b[p + ${at + 1}] === ${bytes[at]}`);
  return tests;
}
