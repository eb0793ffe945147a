import { isFloatTie } from '../values/floating.js';
import { INTEGER_RANGES, type IntegerKind } from '../values/integer.js';
import { toWhole } from '../values/value.js';
import type { ValueScanner } from './value-scanner.js';

// All three take only JSON's numbers: no plus sign, no leading zero, and digits on both sides of a point.
// Each has the loop over digits written out, since a shared one would have two results to hand back for every field.

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** A double holds every integer of this many digits. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

export function integerScanner(kind: IntegerKind): ValueScanner {
  const { min, max } = INTEGER_RANGES[kind];
  const limit = Number(max);
  return (block, start) => {
    const { bytes } = block;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let at = first;
    let size = 0;
    for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) size = size * 10 + digit;
    if (at === first || (bytes[first] === ZERO && at > first + 1)) return undefined;
    block.at = at;
    if (size <= Number.MAX_SAFE_INTEGER) return size > limit ? undefined : first === start ? size : 0 - size;
    if (at - first > 19) return undefined;
    const value = BigInt(block.latin1.slice(start, at));
    return value >= min && value <= max ? toWhole(value) : undefined;
  };
}

export function decimalScanner(precision: number, scale: number): ValueScanner | undefined {
  if (scale > EXACT_DIGITS) return undefined;
  const limit = Math.min(Number(`1e${precision}`), Number.MAX_SAFE_INTEGER);
  return (block, start) => {
    const { bytes } = block;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let at = first;
    let size = 0;
    for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) size = size * 10 + digit;
    if (at === first || (bytes[first] === ZERO && at > first + 1)) return undefined;
    let missing = scale;
    if (bytes[at] === POINT) {
      const fraction = ++at;
      for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) {
        if (missing > 0) size = size * 10 + digit;
        else if (missing === 0 && digit >= 5) size++;
        missing--;
      }
      if (at === fraction) return undefined;
    }
    if (missing > 0) size *= POWERS_OF_TEN[missing];
    block.at = at;
    return size >= limit ? undefined : first === start ? size : 0 - size;
  };
}

export function floatingScanner(isFloat: boolean): ValueScanner {
  return (block, start) => {
    const { bytes } = block;
    const first = bytes[start] === MINUS ? start + 1 : start;
    let at = first;
    let size = 0;
    for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) size = size * 10 + digit;
    if (at === first || (bytes[first] === ZERO && at > first + 1)) return undefined;
    let scale = 0;
    if (bytes[at] === POINT) {
      const fraction = ++at;
      for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) size = size * 10 + digit;
      scale = at - fraction;
      if (scale === 0) return undefined;
    }
    block.at = at;
    // The quotient of two exact doubles is correctly rounded.
    const isExact = size <= Number.MAX_SAFE_INTEGER && scale <= EXACT_DIGITS;
    const magnitude = isExact ? size / POWERS_OF_TEN[scale] : Number(block.latin1.slice(first, at));
    const value = first === start ? magnitude : -magnitude;
    if (!isFloat) return value;
    return isFloatTie(value) ? undefined : Math.fround(value);
  };
}
