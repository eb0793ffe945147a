// The facts of a file and the limits on its parts, which reading and writing share.
import { tooLarge } from './problem.js';

export const MAGIC = Buffer.from('PAR1');
/** The day of an INT96 timestamp on 1970-01-01. */
export const JULIAN_EPOCH_DAY = 2_440_588;

/** Levels are kept in bytes, and each step of a schema adds one at most. */
export const MAX_DEPTH = 250;
const MAX_PAGE_BYTES = 256 * 2 ** 20;
const MAX_PAGE_VALUES = 2 ** 25;

export function checkPageBytes(size: number): number {
  if (size > MAX_PAGE_BYTES) throw tooLarge('a page', `${MAX_PAGE_BYTES / 2 ** 20} MiB`);
  return size;
}

export function checkPageValues(count: number): number {
  if (count > MAX_PAGE_VALUES) throw tooLarge('a page or a batch of rows', `${MAX_PAGE_VALUES} values`);
  return count;
}

/** The bits that the numbers up to `max` need. */
export function bitWidth(max: number): number {
  return 32 - Math.clz32(max);
}
