import { type LogicalType, Types } from '@millrace/core';
import { convertTo } from '../cast/cast-to.js';
import type { Expression } from '../expression.js';
import { isDateTime } from '../types/coercion.js';
import { precisionOf } from './operands.js';

/** Points in time, cast to one type that holds them all. Undefined for other values, or a TIME among dates. */
export function alignPoints(points: readonly Expression[]): Expression[] | undefined {
  const types = points.map(({ type }) => type).filter(({ kind }) => kind !== 'NULL');
  const count = (kind: LogicalType['kind']): number => types.filter((type) => type.kind === kind).length;
  if (!types.every(isDateTime) || (count('TIME') > 0 && count('TIME') < types.length)) return undefined;
  const family = count('TIME') > 0 ? Types.time : count('TIMESTAMP_LTZ') > 0 ? Types.timestampLtz : Types.timestamp;
  // No cast to a coarser precision than 3, since a TIMESTAMP(0) may hold milliseconds after arithmetic.
  const common = family(Math.max(3, ...types.map(precisionOf)));
  return points.map((point) => convertTo(point, common));
}
