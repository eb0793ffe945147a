import { isTimestamp, type LogicalType, MillraceError, quote, type TimeZone, timeZoneOf } from '@millrace/core';
import { UTC } from '@millrace/core/internal';
import type { Environment } from '../definition.js';
import { constantText, type Expression } from '../expression.js';
import { MILLIS_OF_UNIT, MONTHS_OF_UNIT, NANOS_OF_UNIT } from './units.js';

/** The digits after the seconds; 0 for a type that has none. */
export function precisionOf(type: LogicalType): number {
  return type.kind === 'TIME' || isTimestamp(type) ? type.precision : 0;
}

/** The zone in which a value of `type` has its fields: the session's for an instant, and no shift for the others. */
export function zoneOf(type: LogicalType, { timeZone }: Environment): TimeZone {
  return type.kind === 'TIMESTAMP_LTZ' ? timeZoneOf(timeZone) : UTC;
}

const UNIT_ALIASES: ReadonlyMap<string, string> = new Map([
  ['DAYOFWEEK', 'DOW'],
  ['DAYOFYEAR', 'DOY'],
  ['FRAC_SECOND', 'NANOSECOND'],
]);

/** The time unit that a keyword names, or '' for any other argument. */
export function unitOf(expression: Expression | undefined): string {
  const word = (constantText(expression) ?? '').toUpperCase().replace(/^SQL_TSI_|S$/g, '');
  return UNIT_ALIASES.get(word) ?? word;
}

/** Like {@link unitOf}, but refuses all that is not a length of time, such as DOW. */
export function measuringUnitOf(functionName: string, expression: Expression | undefined): string {
  const unit = unitOf(expression);
  const units = [NANOS_OF_UNIT, MILLIS_OF_UNIT, MONTHS_OF_UNIT].flatMap((sizes) => [...sizes.keys()]);
  if (units.includes(unit)) return unit;
  const problem = unit === '' ? 'needs a time unit' : `cannot count in ${quote(constantText(expression) ?? unit)}`;
  throw new MillraceError('VALIDATION', `${functionName} ${problem}.`, { hint: `The units are ${units.join(', ')}.` });
}
