import { CodeBuilder, type RecordBlock, skipAsciiCode } from '@millrace/core';

// Each `…End` function gives the offset after the token at `at`, or -1 where there is no such token.

export const Byte = {
  TAB: 9,
  LF: 10,
  CR: 13,
  SPACE: 32,
  QUOTE: 34,
  PLUS: 43,
  COMMA: 44,
  MINUS: 45,
  POINT: 46,
  ZERO: 48,
  NINE: 57,
  COLON: 58,
  UPPER_E: 69,
  OPEN_ARRAY: 91,
  BACKSLASH: 92,
  CLOSE_ARRAY: 93,
  LOWER_E: 101,
  OPEN_OBJECT: 123,
  CLOSE_OBJECT: 125,
} as const;

const { TAB, LF, CR, SPACE, QUOTE, PLUS, MINUS, POINT, ZERO, NINE, UPPER_E, BACKSLASH, LOWER_E } = Byte;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const UNESCAPED: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

export function skipSpaces(bytes: Uint8Array, start: number): number {
  let at = start;
  while (bytes[at] === SPACE || bytes[at] === TAB) at++;
  return at;
}

/** Passes over the part of a string that needs no closer look. */
const plainEnd = new CodeBuilder().build<(block: RecordBlock, start: number) => number>(
  `return ({ words }, p) => { ${skipAsciiCode([QUOTE, BACKSLASH])} return p; };`,
);

/** As in Flink, control characters need no escape. But a line break ends the record, except inside a message. */
export function stringEnd(block: RecordBlock, start: number): number {
  const { bytes } = block;
  for (let at = plainEnd(block, start + 1); ; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) return at + 1;
    if (byte === BACKSLASH) {
      ESCAPE.lastIndex = at++;
      if (!ESCAPE.test(block.latin1)) return -1;
    } else if (byte <= CR && (byte === LF || byte === CR) && (!block.isMessage || at + 1 >= block.end)) return -1;
  }
}

/** Reads the string at `start`, and sets `block.at` to its end. */
export function readString(block: RecordBlock, start: number): string | undefined {
  const { bytes } = block;
  let at = plainEnd(block, start + 1);
  let bits = 0;
  let byte = bytes[at];
  for (; byte !== QUOTE && byte !== BACKSLASH && byte > CR; byte = bytes[++at]) bits |= byte;
  if (byte !== QUOTE) return readEscapedString(block, start);
  block.at = at + 1;
  return block.text(start + 1, at, bits);
}

function readEscapedString(block: RecordBlock, start: number): string | undefined {
  const end = stringEnd(block, start);
  if (end < 0) return undefined;
  block.at = end;
  const written = block.text(start + 1, end - 1);
  let text = '';
  let from = 0;
  for (let at = written.indexOf('\\'); at >= 0; at = written.indexOf('\\', from)) {
    const letter = written[at + 1];
    text += written.slice(from, at);
    from = at + (letter === 'u' ? 6 : 2);
    if (letter === 'u') text += String.fromCharCode(Number.parseInt(written.slice(at + 2, from), 16));
    else text += UNESCAPED[letter] ?? letter;
  }
  return text + written.slice(from);
}

function digitsEnd(bytes: Uint8Array, start: number): number {
  let at = start;
  while (bytes[at] >= ZERO && bytes[at] <= NINE) at++;
  return at === start ? -1 : at;
}

export function numberEnd(bytes: Uint8Array, start: number): number {
  let at = bytes[start] === MINUS ? start + 1 : start;
  at = bytes[at] === ZERO ? at + 1 : digitsEnd(bytes, at);
  if (at >= 0 && bytes[at] === POINT) at = digitsEnd(bytes, at + 1);
  if (at < 0 || (bytes[at] !== LOWER_E && bytes[at] !== UPPER_E)) return at;
  return digitsEnd(bytes, bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? at + 2 : at + 1);
}

/** `true`, `false` or `null`. */
export function wordEnd({ latin1 }: RecordBlock, at: number): number {
  if (latin1.startsWith('null', at) || latin1.startsWith('true', at)) return at + 4;
  return latin1.startsWith('false', at) ? at + 5 : -1;
}
