import type { TimeZone } from '@millrace/core';
import { MILLIS_PER_HOUR } from '../units.js';
import { formatOffset } from './offsets.js';
import { offsetPart } from './parts.js';

interface ZoneNames {
  readonly short: string;
  readonly long: string;
}

const namesByOffset = new WeakMap<TimeZone, Map<number, ZoneNames>>();

/** Such as `EDT` and `Eastern Daylight Time`. */
export function zoneNamesAt(zone: TimeZone, epochMillis: number): ZoneNames {
  const offset = zone.offsetAt(epochMillis);
  const known = namesByOffset.get(zone) ?? new Map<number, ZoneNames>();
  const names = known.get(offset) ?? (zone.isFixed ? fixedNames(zone, offset) : regionNames(zone, epochMillis));
  namesByOffset.set(zone, known.set(offset, names));
  return names;
}

function fixedNames({ name }: TimeZone, offset: number): ZoneNames {
  if (name === 'GMT') return { short: name, long: 'Greenwich Mean Time' };
  if (offset === 0) return { short: 'UTC', long: 'Coordinated Universal Time' };
  const text = formatOffset(offset, offsetPart({ prefix: 'GMT', separator: ':' }));
  return { short: text, long: text };
}

/** A locale knows the abbreviations of its own part of the world only. */
const LOCALES = ['en-US', 'en-GB', 'en-CA', 'en-AU', 'en-SG', 'en-HK', 'en-ZA', 'pt-BR'];
const MAX_DATE_MILLIS = 8.64e15;

function regionNames(zone: TimeZone, epochMillis: number): ZoneNames {
  const nameIn = (locale: string, timeZoneName: 'short' | 'long'): string =>
    new Intl.DateTimeFormat(locale, { timeZone: zone.name, timeZoneName })
      .formatToParts(Math.max(-MAX_DATE_MILLIS, Math.min(epochMillis, MAX_DATE_MILLIS)))
      .find(({ type }) => type === 'timeZoneName')?.value ?? zone.name;
  const long = nameIn('en-US', 'long');
  for (const locale of LOCALES) {
    const short = nameIn(locale, 'short');
    if (/^[A-Za-z]+$/.test(short)) return { short, long };
  }
  return { short: long.startsWith('GMT') ? long : long.replace(/[^A-Z]/g, ''), long };
}

const HOURS_OF_ABBREVIATION = {
  HST: -10,
  AKST: -9,
  AKDT: -8,
  PST: -8,
  PDT: -7,
  MST: -7,
  MDT: -6,
  CST: -6,
  CDT: -5,
  EST: -5,
  EDT: -4,
  BRT: -3,
  UTC: 0,
  GMT: 0,
  WET: 0,
  WEST: 1,
  BST: 1,
  CET: 1,
  CEST: 2,
  EET: 2,
  EEST: 3,
  MSK: 3,
  IST: 5.5,
  HKT: 8,
  SGT: 8,
  JST: 9,
  KST: 9,
  AEST: 10,
  AEDT: 11,
  NZST: 12,
  NZDT: 13,
};
const WINTER_AND_SUMMER = [Date.UTC(2024, 0, 15), Date.UTC(2024, 6, 15)];

/** The zone names that can be read, with their offsets. Those of `home` come first, as CST has several meanings. */
export function readableZoneNames(home: TimeZone): (readonly [name: string, offset: number])[] {
  const own = WINTER_AND_SUMMER.flatMap((time) =>
    Object.values(zoneNamesAt(home, time)).map((name) => [name, home.offsetAt(time)] as const),
  );
  const common = Object.entries(HOURS_OF_ABBREVIATION).map(([name, hours]) => [name, hours * MILLIS_PER_HOUR] as const);
  return [...own, ...common];
}
