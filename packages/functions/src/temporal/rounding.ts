import {
  epochMillisOf,
  floorMod,
  fromEpochDay,
  MILLIS_PER_DAY,
  nanoOfMilliOf,
  type TimeZone,
  toEpochDay,
  toTimestamp,
  type Whole,
} from '@millrace/core';
import type { ScalarFunction } from '../definition.js';
import { type Expression, keyword } from '../expression.js';
import { applyFunction } from '../resolve.js';
import { badArguments } from '../signature.js';
import { isDateTime } from '../types/coercion.js';
import { addMonthsToMillis } from './months.js';
import { measuringUnitOf, precisionOf, unitOf, zoneOf } from './operands.js';
import { MILLIS_OF_UNIT, MONTHS_OF_UNIT, NANOS_OF_UNIT, NANOS_PER_MILLI } from './units.js';

type Direction = 'FLOOR' | 'CEIL';

/** Periods of one unit on a local clock. */
interface Periods {
  /** The start of the period that holds a time. */
  start(localMillis: number): number;
  next(start: number): number;
}

/** 1970-01-04. Flink's weeks start on Sunday here, though WEEK counts them from Monday. */
const FIRST_SUNDAY = 3 * MILLIS_PER_DAY;

function periodsOf(unit: string): Periods {
  const months = MONTHS_OF_UNIT.get(unit);
  if (months === undefined) {
    const length = MILLIS_OF_UNIT.get(unit) ?? 1;
    return { start: (local) => local - floorMod(local - FIRST_SUNDAY, length), next: (start) => start + length };
  }
  // Centuries and millennia start with the year 1.
  const origin = months > 120 ? 12 : 0;
  return {
    start(local) {
      const { year, month } = fromEpochDay(Math.floor(local / MILLIS_PER_DAY));
      const total = year * 12 + month - 1;
      const first = total - floorMod(total - origin, months);
      return toEpochDay(Math.floor(first / 12), floorMod(first, 12) + 1, 1) * MILLIS_PER_DAY;
    },
    next: (start) => addMonthsToMillis(start, months),
  };
}

function millisRounding(direction: Direction, unit: string, zone: TimeZone): (epochMillis: number) => number {
  const periods = periodsOf(unit);
  // Within a day, the value's own offset tells the two passes through a repeated hour apart.
  const keepsOffset = zone.isFixed || (MILLIS_OF_UNIT.get(unit) ?? Infinity) < MILLIS_PER_DAY;
  return (millis) => {
    const offset = zone.offsetAt(millis);
    const start = periods.start(millis + offset);
    const floor = keepsOffset ? start - offset : zone.toInstant(start);
    if (direction === 'FLOOR' || floor === millis) return floor;
    return keepsOffset ? periods.next(start) - offset : zone.toInstant(periods.next(start));
  };
}

function timestampRounding(
  direction: Direction,
  unit: string,
  precision: number,
  zone: TimeZone,
): (timestamp: Whole) => Whole {
  const round = millisRounding(direction, unit, zone);
  const step = NANOS_OF_UNIT.get(unit) ?? NANOS_PER_MILLI;
  const toSteps = direction === 'FLOOR' ? Math.floor : Math.ceil;
  return (timestamp) => {
    const nanos = toSteps(nanoOfMilliOf(timestamp, precision) / step) * step;
    const millis = epochMillisOf(timestamp, precision) + (nanos === NANOS_PER_MILLI ? 1 : 0);
    return toTimestamp(round(millis), nanos % NANOS_PER_MILLI, precision);
  };
}

function rounding(direction: Direction, description: string): ScalarFunction {
  return {
    kind: 'scalar',
    name: `DATETIME_${direction}`,
    category: 'temporal',
    description,
    resolve(args) {
      if (args.length !== 2 || !isDateTime(args[0].type)) {
        throw badArguments(direction, args, `a date or time and a unit, as in ${direction}(ts TO HOUR)`);
      }
      const unit = measuringUnitOf(direction, args[1]);
      if (args[0].type.kind === 'TIME' && (MONTHS_OF_UNIT.has(unit) || unit === 'WEEK')) {
        throw badArguments(direction, args.slice(0, 1), `a date or a timestamp for the unit ${unit}`);
      }
      return { type: args[0].type, args: [args[0], keyword(unit)] };
    },
    implement({ args, type }, environment) {
      const [unit, zone] = [unitOf(args[1]), zoneOf(type, environment)];
      const round = millisRounding(direction, unit, zone);
      if (type.kind === 'DATE') return (date: number) => round(date * MILLIS_PER_DAY) / MILLIS_PER_DAY;
      if (type.kind === 'TIME') return (time: number) => round(time) % MILLIS_PER_DAY;
      return precisionOf(type) <= 3 ? round : timestampRounding(direction, unit, precisionOf(type), zone);
    },
  };
}

export const ROUNDINGS: Readonly<Record<Direction, ScalarFunction>> = {
  FLOOR: rounding('FLOOR', 'Rounds a date or time down to the start of a unit.'),
  CEIL: rounding('CEIL', 'Rounds a date or time up to the start of a unit.'),
};

/** The call for `FLOOR(time TO unit)` or `CEIL(time TO unit)`. */
export function resolveTemporalRounding(direction: Direction, args: readonly Expression[]): Expression {
  return applyFunction(ROUNDINGS[direction], args);
}
