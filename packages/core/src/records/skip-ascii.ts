import { CR } from './record-block.js';

/** Times a byte, it gives the word that has that byte four times. */
const EVERY_BYTE = 0x01010101;

/**
 * Generates a statement that moves `p` to the first byte that is one of the ASCII `stops`, is at most a CR, or is not
 * ASCII. It reads a block's `words`: subtracting from all four bytes sets the high bit of the first that was smaller.
 */
export function skipAsciiCode(stops: readonly number[]): string {
  const isStop = stops.filter((byte) => byte > CR).map((byte) => `((word ^ ${byte * EVERY_BYTE}) - ${EVERY_BYTE})`);
  return `for (;; p = p + 4 | 0) {
    const word = words.getInt32(p, true);
    const found = (${['word', `(word - ${(CR + 1) * EVERY_BYTE})`, ...isStop].join(' | ')}) & ${(0x80 * EVERY_BYTE) | 0};
    if (found !== 0) { p = p + 3 - (Math.clz32(found ^ (found - 1 | 0)) >> 3) | 0; break; }
  }`;
}
