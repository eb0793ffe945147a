import type { TimeZone } from '@millrace/core';
import { FIELDS, type FieldName, type Moment, momentOf } from './fields.js';
import { formatOffset } from './offsets.js';
import type { NumberPart, Part } from './parts.js';
import { zoneNamesAt } from './zone-names.js';

export type Formatter = (moment: Moment) => string;

export function formatterOf(parts: readonly Part[]): Formatter {
  const formatters = parts.map(partFormatter);
  return (moment) => {
    let text = '';
    for (let i = 0; i < formatters.length; i++) text += formatters[i](moment);
    return text;
  };
}

const FINER_THAN_SECONDS: ReadonlySet<FieldName> = new Set(['milli', 'nano', 'milliOfDay', 'nanoOfDay']);

function showsFraction(part: Part): boolean {
  if (part.kind === 'optional') return part.parts.some(showsFraction);
  return part.kind === 'padded' ? showsFraction(part.part) : 'field' in part && FINER_THAN_SECONDS.has(part.field);
}

/** Neighbouring rows mostly share their second. They then get the very same string, which is quick to compare. */
export function instantWriter(parts: readonly Part[], zone: TimeZone): (millis: number, nanoOfMilli: number) => string {
  const format = formatterOf(parts);
  if (parts.some(showsFraction)) return (millis, nanoOfMilli) => format(momentOf(millis, nanoOfMilli, zone));
  let [second, text] = [Number.NaN, ''];
  return (millis) => {
    if (Math.floor(millis / 1000) === second) return text;
    second = Math.floor(millis / 1000);
    const written = format(momentOf(millis, 0, zone));
    // An equal text does not replace the old one, so that the string stays the same object.
    if (written !== text) text = written;
    return text;
  };
}

function partFormatter(part: Part): Formatter {
  switch (part.kind) {
    case 'text':
      return () => part.text;
    case 'number':
      return numberFormatter(part);
    case 'name': {
      const { of, min } = FIELDS[part.field];
      return (moment) => part.spellings[0][of(moment) - min];
    }
    case 'offset':
      return ({ offset }) => formatOffset(offset, part);
    case 'zone': {
      const { style } = part;
      return ({ zone, epochMillis }) => (style === 'id' ? zone.name : zoneNamesAt(zone, epochMillis)[style]);
    }
    case 'optional':
      return formatterOf(part.parts);
    case 'padded': {
      const format = partFormatter(part.part);
      return (moment) => format(moment).padStart(part.width);
    }
  }
}

function numberFormatter({ field, minWidth, style }: NumberPart): Formatter {
  const { of } = FIELDS[field];
  const fullWidth = 10 ** (minWidth - 1);
  const pad = (value: number): string => (value >= fullWidth ? String(value) : String(value).padStart(minWidth, '0'));
  if (style === 'century') return (moment) => pad(Math.abs(of(moment)) % 100);
  if (style === 'fraction') {
    const dropped = 10 ** (9 - minWidth);
    return (moment) => pad(Math.floor(of(moment) / dropped));
  }
  const signedFrom = style === 'year' ? 10 * fullWidth : Infinity;
  return (moment) => {
    const value = of(moment);
    return value < 0 ? `-${pad(-value)}` : value < signedFrom ? pad(value) : `+${value}`;
  };
}

export function needsZone(part: Part): boolean {
  return part.kind === 'padded' ? needsZone(part.part) : part.kind === 'offset' || part.kind === 'zone';
}

/** Leaves out the optional sections that a value without a zone cannot fill. */
export function withoutZoneSections(parts: readonly Part[]): Part[] {
  return parts.flatMap((part): Part[] => {
    if (part.kind !== 'optional') return [part];
    return part.parts.some(needsZone) ? [] : withoutZoneSections(part.parts);
  });
}
