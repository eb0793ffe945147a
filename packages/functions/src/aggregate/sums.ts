import {
  isApproximate,
  type LogicalType,
  MAX_DECIMAL_PRECISION,
  Types,
  toWhole,
  type Whole,
  withNullability,
} from '@millrace/core';
import { divideHalfUp, powerOfTen } from '@millrace/core/internal';
import type { AggregateCode, AggregateContext, AggregateFunction } from '../definition.js';
import type { AggregateCall } from '../expression.js';
import { signature } from '../signature.js';
import { scaleOf } from '../types/coercion.js';
import { spareBitsOf, wrapperOf } from '../types/whole-numbers.js';
import { counted, exactTotal, floatingTotal, narrowTotal } from './totals.js';

/** The type of a result that stands for numbers of `type`: the same, but a DECIMAL has all the digits there are. */
export function summaryType(type: LogicalType, minScale: number): LogicalType {
  if (type.kind !== 'DECIMAL') return withNullability(type, true);
  return Types.decimal(MAX_DECIMAL_PRECISION, Math.max(type.scale, minScale));
}

export const MIN_QUOTIENT_SCALE = 6;

/** NULL for more digits than a DECIMAL has, as in Flink. */
export function fitDecimal(unscaled: Whole): Whole | null {
  if (typeof unscaled === 'number') return unscaled;
  const limit = powerOfTen(MAX_DECIMAL_PRECISION);
  return unscaled < limit && unscaled > -limit ? toWhole(unscaled) : null;
}

/** As in Flink, a sum of integers wraps around in its type. */
function sumCode(type: LogicalType, empty: string, context: AggregateContext): AggregateCode {
  const { kind } = type;
  switch (kind) {
    case 'TINYINT':
    case 'SMALLINT':
    case 'INT': {
      const total = narrowTotal((sum) => `(${sum}) | 0`);
      return counted(total, (sum) => `${sum} << ${spareBitsOf(type)} >> ${spareBitsOf(type)}`, empty);
    }
    case 'FLOAT':
    case 'DOUBLE':
      return counted(floatingTotal(kind, context), (sum) => sum, empty);
    default: {
      const fit = context.constant(kind === 'BIGINT' ? wrapperOf(type) : fitDecimal);
      return counted(exactTotal(context), (sum) => `${fit}(${sum})`, empty);
    }
  }
}

function integerMean(sum: Whole, count: number): Whole {
  return typeof sum === 'number' ? (sum - (sum % count)) / count + 0 : toWhole(sum / BigInt(count));
}

function decimalMean(extraDigits: number): (sum: Whole, count: number) => Whole | null {
  const factor = 10 ** extraDigits;
  return (sum, count) => {
    const scaled = typeof sum === 'number' ? sum * factor : Number.NaN;
    if (!Number.isSafeInteger(scaled)) {
      return fitDecimal(divideHalfUp(BigInt(sum) * powerOfTen(extraDigits), BigInt(count)));
    }
    const rest = scaled % count;
    return (scaled - rest) / count + (2 * Math.abs(rest) >= count ? Math.sign(rest) : 0);
  };
}

function meanCode({ args, type }: AggregateCall, context: AggregateContext): AggregateCode {
  if (isApproximate(type)) {
    const round = type.kind === 'FLOAT' ? 'Math.fround' : '';
    return counted(floatingTotal('DOUBLE', context), (sum, count) => `${round}(${sum} / ${count})`);
  }
  const mean = type.kind === 'DECIMAL' ? decimalMean(type.scale - scaleOf(args[0].type)) : integerMean;
  return counted(exactTotal(context), (sum, count) => `${context.constant(mean)}(${sum}, ${count})`);
}

export const SUMS: readonly AggregateFunction[] = [
  {
    kind: 'aggregate',
    name: 'SUM',
    category: 'aggregate',
    syntax: 'SUM(number)',
    description: 'The sum of the numbers, in their own type.',
    resolve: signature('SUM', ['numeric'], ([{ type }]) => summaryType(type, 0)),
    generate: ({ type }, context) => sumCode(type, 'null', context),
  },
  {
    kind: 'aggregate',
    name: 'SUM0',
    aliases: ['$SUM0'],
    category: 'aggregate',
    syntax: 'SUM0(number)',
    description: 'Like SUM, but 0 where there is no number.',
    resolve: signature('SUM0', ['numeric'], ([{ type }]) => summaryType(type, 0)),
    generate: ({ type }, context) => sumCode(type, '0', context),
  },
  {
    kind: 'aggregate',
    name: 'AVG',
    category: 'aggregate',
    syntax: 'AVG(number)',
    description: 'The mean of the numbers; that of integers is an integer, rounded towards zero.',
    resolve: signature('AVG', ['numeric'], ([{ type }]) => summaryType(type, MIN_QUOTIENT_SCALE)),
    generate: meanCode,
  },
];
