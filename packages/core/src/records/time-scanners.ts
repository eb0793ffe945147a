import { isValidDate, MILLIS_PER_DAY, toEpochDay } from '../values/calendar.js';
import { toTimestamp } from '../values/timestamp.js';
import type { RecordBlock } from './record-block.js';
import type { ValueScanner } from './value-scanner.js';

const DASH = 45;
const POINT = 46;
const ZERO = 48;
const COLON = 58;
const LETTER_Z = 90;
const NOT_DIGITS = 10_000;
/** By the number of digits in a fraction of a second, what its last digit is worth in nanoseconds. */
const NANOS_PER_UNIT = [1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1];

function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? tens * 10 + ones : NOT_DIGITS;
}

/** Reads `2024-02-29`, and remembers the last date, which neighbouring rows mostly share. */
class DateReader {
  #digits = -1;
  #epochDay = 0;

  read(bytes: Uint8Array, at: number): number | undefined {
    const year = twoDigits(bytes, at) * 100 + twoDigits(bytes, at + 2);
    const month = twoDigits(bytes, at + 5);
    const day = twoDigits(bytes, at + 8);
    if (bytes[at + 4] !== DASH || bytes[at + 7] !== DASH || year > 9999 || month > 12 || day > 31) return undefined;
    const digits = (year << 9) | (month << 5) | day;
    if (digits !== this.#digits) {
      if (!isValidDate(year, month, day)) return undefined;
      this.#digits = digits;
      this.#epochDay = toEpochDay(year, month, day);
    }
    return this.#epochDay;
  }
}

export function dateScanner(): ValueScanner {
  const dates = new DateReader();
  return (block, start) => {
    block.at = start + 10;
    return block.at < block.end ? dates.read(block.bytes, start) : undefined;
  };
}

/** Reads `2024-02-29 07:08`, and knows the last one again by its four words. */
class MinuteReader {
  readonly #dates = new DateReader();
  readonly #separator: number;
  readonly #words = new Int32Array(4);
  /** NaN where the words are no time, as the first four zeros are not. */
  #millis = Number.NaN;

  constructor(separator: string) {
    this.#separator = separator.charCodeAt(0);
  }

  read({ bytes, words }: RecordBlock, at: number): number {
    const last = this.#words;
    const isSame =
      words.getInt32(at + 12, true) === last[3] &&
      words.getInt32(at + 8, true) === last[2] &&
      words.getInt32(at + 4, true) === last[1] &&
      words.getInt32(at, true) === last[0];
    if (!isSame) {
      for (let i = 0; i < last.length; i++) last[i] = words.getInt32(at + 4 * i, true);
      this.#millis = this.#parse(bytes, at);
    }
    return this.#millis;
  }

  #parse(bytes: Uint8Array, at: number): number {
    const epochDay = this.#dates.read(bytes, at);
    const hour = twoDigits(bytes, at + 11);
    const minute = twoDigits(bytes, at + 14);
    if (epochDay === undefined || hour > 23 || minute > 59) return Number.NaN;
    if (bytes[at + 10] !== this.#separator || bytes[at + 13] !== COLON) return Number.NaN;
    return epochDay * MILLIS_PER_DAY + (hour * 60 + minute) * 60_000;
  }
}

export function timestampScanner(precision: number, separator: string, endsInZ: boolean): ValueScanner {
  const minutes = new MinuteReader(separator);
  return (block, start) => {
    const { bytes } = block;
    let at = start + 19;
    if (at >= block.end || bytes[start + 16] !== COLON) return undefined;
    const minute = minutes.read(block, start);
    const second = twoDigits(bytes, start + 17);
    if (Number.isNaN(minute) || second > 59) return undefined;
    let nanos = 0;
    if (bytes[at] === POINT) {
      const fraction = ++at;
      for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) {
        if (at - fraction === 9) return undefined;
        nanos = nanos * 10 + digit;
      }
      nanos = (nanos * NANOS_PER_UNIT[at - fraction]) | 0;
    }
    if (endsInZ && bytes[at++] !== LETTER_Z) return undefined;
    block.at = at;
    const millis = minute + (second * 1000 + ((nanos / 1e6) | 0));
    return precision === 3 || (nanos === 0 && precision < 3) ? millis : toTimestamp(millis, nanos % 1e6, precision);
  };
}
