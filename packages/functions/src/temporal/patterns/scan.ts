import { findTimeZone, floorMod, type TimeZone } from '@millrace/core';
import { fixedZone, MAX_OFFSET } from '@millrace/core/internal';
import { FIELDS, type FieldName } from './fields.js';
import { offsetExpression, offsetOf } from './offsets.js';
import type { NamePart, NumberPart, OffsetPart, Part } from './parts.js';
import { readableZoneNames } from './zone-names.js';

/** What a text says, before any check that it makes a date. */
export interface Reading {
  fields: Map<FieldName, number>;
  zone: TimeZone | undefined;
}

export interface ScanRules {
  /** As `SimpleDateFormat`: blanks before a field, any number of digits, any case, and any text at the end. */
  readonly isLenient: boolean;
  /** The first of the hundred years that two digits can name. */
  readonly firstYear: number;
  /** The zone whose names are preferred. */
  readonly home: TimeZone;
}

/** Gives the position after the part, or {@link NO_MATCH}. */
type Step = (text: string, start: number, reading: Reading) => number;

const NO_MATCH = -1;

export function scannerOf(parts: readonly Part[], rules: ScanRules): (text: string) => Reading | undefined {
  const scan = sequenceStep(parts, rules);
  return (text) => {
    const reading: Reading = { fields: new Map(), zone: undefined };
    const end = scan(text, 0, reading);
    return (rules.isLenient ? end > 0 : end === text.length) ? reading : undefined;
  };
}

function sequenceStep(parts: readonly Part[], rules: ScanRules): Step {
  const steps = parts.map((part, index) => {
    const step = partStep(part, parts.slice(index + 1), rules);
    return rules.isLenient && part.kind !== 'text' ? afterBlanks(step) : step;
  });
  return (text, start, reading) => {
    let position = start;
    for (let i = 0; i < steps.length && position !== NO_MATCH; i++) position = steps[i](text, position, reading);
    return position;
  };
}

function afterBlanks(step: Step): Step {
  return (text, start, reading) => {
    let position = start;
    while (text[position] === ' ' || text[position] === '\t') position++;
    return step(text, position, reading);
  };
}

function partStep(part: Part, following: readonly Part[], rules: ScanRules): Step {
  switch (part.kind) {
    case 'text':
      return (text, start) => (text.startsWith(part.text, start) ? start + part.text.length : NO_MATCH);
    case 'number':
      return rules.isLenient ? lenientNumberStep(part, following, rules) : strictNumberStep(part, following, rules);
    case 'name':
      return nameStep(part, rules);
    case 'offset':
      return rules.isLenient && part.zero === undefined ? zoneStep(rules) : offsetStep(part);
    case 'zone':
      return zoneStep(rules);
    case 'optional':
      return optionalStep(sequenceStep(part.parts, rules));
    case 'padded':
      return paddedStep(afterBlanks(partStep(part.part, [], rules)), part.width);
  }
}

function optionalStep(step: Step): Step {
  return (text, start, reading) => {
    const attempt = { fields: new Map(reading.fields), zone: reading.zone };
    const end = step(text, start, attempt);
    if (end === NO_MATCH) return start;
    Object.assign(reading, attempt);
    return end;
  };
}

function paddedStep(step: Step, width: number): Step {
  return (text, start, reading) =>
    step(text.slice(start, start + width), 0, reading) === width ? start + width : NO_MATCH;
}

function endOfDigits(text: string, start: number, maxLength: number): number {
  let end = start;
  while (end - start < maxLength && text.charCodeAt(end) >= 48 && text.charCodeAt(end) <= 57) end++;
  return end;
}

function nearYear(lastTwoDigits: number, { firstYear }: ScanRules): number {
  return firstYear + floorMod(lastTwoDigits - firstYear, 100);
}

function strictNumberStep(part: NumberPart, following: readonly Part[], rules: ScanRules): Step {
  const { field, minWidth, maxWidth, style } = part;
  // A number of any width leaves their digits to the fixed ones that follow it directly, as in yyyyMMdd.
  let reserved = 0;
  for (const next of minWidth === maxWidth ? [] : following) {
    if (next.kind !== 'number' || next.minWidth !== next.maxWidth) break;
    reserved += next.minWidth;
  }
  const scale = style === 'fraction' ? 10 ** (9 - minWidth) : 1;
  return (text, start, { fields }) => {
    const isPlus = style === 'year' && text[start] === '+';
    const isMinus = minWidth !== maxWidth && text[start] === '-';
    const first = isPlus || isMinus ? start + 1 : start;
    const available = endOfDigits(text, first, maxWidth + reserved) - first;
    const length = Math.max(minWidth, available - reserved);
    if (available < minWidth || (style === 'year' && !isMinus && isPlus !== length > minWidth)) return NO_MATCH;
    const digits = Number(text.slice(isMinus ? start : first, first + length));
    const value = style === 'century' ? nearYear(digits, rules) : digits * scale;
    if ((fields.get(field) ?? value) !== value) return NO_MATCH;
    fields.set(field, value);
    return first + length;
  };
}

function lenientNumberStep({ field, minWidth }: NumberPart, following: readonly Part[], rules: ScanRules): Step {
  const maxLength = following.at(0)?.kind === 'number' ? minWidth : Infinity;
  const isShortYear = minWidth <= 2 && (field === 'yearOfEra' || field === 'weekYear');
  return (text, start, { fields }) => {
    const first = text[start] === '-' ? start + 1 : start;
    const end = endOfDigits(text, first, maxLength - (first - start));
    if (end === first) return NO_MATCH;
    const value = Number(text.slice(start, end));
    fields.set(field, isShortYear && first === start && end === start + 2 ? nearYear(value, rules) : value);
    return end;
  };
}

/** Finds the longest of the names at a position. */
function nameFinder<T>(
  entries: readonly (readonly [string, T])[],
  { isLenient }: ScanRules,
): (text: string, start: number) => readonly [string, T] | undefined {
  const fold = (text: string): string => (isLenient ? text.toLowerCase() : text);
  const longestFirst = entries
    .map(([name, value]) => [fold(name), value] as const)
    .sort(([a], [b]) => b.length - a.length);
  return (text, start) => {
    const rest = fold(text.slice(start, start + longestFirst[0][0].length));
    return longestFirst.find(([name]) => rest.startsWith(name));
  };
}

function nameStep({ field, spellings }: NamePart, rules: ScanRules): Step {
  const entries = spellings.flatMap((names) => names.map((name, i) => [name, FIELDS[field].min + i] as const));
  const find = nameFinder(entries, rules);
  return (text, start, { fields }) => {
    const found = find(text, start);
    if (found === undefined) return NO_MATCH;
    fields.set(field, found[1]);
    return start + found[0].length;
  };
}

function matchAt(sticky: RegExp, text: string, start: number): RegExpExecArray | null {
  sticky.lastIndex = start;
  return sticky.exec(text);
}

function offsetStep(part: OffsetPart): Step {
  const expression = offsetExpression(part);
  return (text, start, reading) => {
    const match = matchAt(expression, text, start);
    if (match === null || Math.abs(offsetOf(match)) > MAX_OFFSET) return NO_MATCH;
    reading.zone = fixedZone(match[0], offsetOf(match));
    return start + match[0].length;
  };
}

/** An offset, or the name of a region. */
const ZONE_ID = /(?:GMT|UTC|UT)?[+-]\d\d?(?::?\d\d)?|[A-Z][A-Za-z]+(?:\/[A-Za-z][\w+-]*)+|Z\b/y;

function zoneStep(rules: ScanRules): Step {
  const findName = nameFinder(readableZoneNames(rules.home), rules);
  return (text, start, reading) => {
    const id = matchAt(ZONE_ID, text, start)?.[0];
    if (id !== undefined) {
      reading.zone = findTimeZone(id);
      return reading.zone === undefined ? NO_MATCH : start + id.length;
    }
    const found = findName(text, start);
    if (found === undefined) return NO_MATCH;
    reading.zone = fixedZone(...found);
    return start + found[0].length;
  };
}
