import {
  formatType,
  INTEGER_RANGES,
  type IntegerKind,
  type LogicalType,
  MillraceError,
  parseDecimal,
  toWhole,
  type Whole,
} from '@millrace/core';
import { divideHalfUp, powerOfTen } from '@millrace/core/internal';
import type { AggregateCode, AggregateContext, AggregateFunction } from '../definition.js';
import type { AggregateCall } from '../expression.js';
import { signature } from '../signature.js';
import { scaleOf } from '../types/coercion.js';
import { after } from './slots.js';
import { fitDecimal, MIN_QUOTIENT_SCALE, summaryType } from './sums.js';
import { counted, exactTotal, floatingTotal, type Total } from './totals.js';

/**
 * Each of these computes (squares - sum² / count) / divisor, and rounds where Flink does, so that the last digits
 * agree. `isRoot` asks for the square root of that.
 */
type Spread = (sum: never, squares: never, count: number, divisor: number) => Whole | null;

function floatingSpread(round: (value: number) => number, isRoot: boolean): Spread {
  return (sum: number, squares: number, count, divisor) => {
    const deviations = Math.max(0, round(squares - round(round(sum * sum) / count)));
    const variance = round(deviations / divisor);
    return isRoot ? round(Math.sqrt(variance)) : variance;
  };
}

function integerSpread({ name, type }: AggregateCall, isRoot: boolean): Spread {
  const { max } = INTEGER_RANGES[type.kind as IntegerKind];
  return (sum: Whole, squares: Whole, count, divisor) => {
    const variance = (BigInt(squares) - BigInt(sum) ** 2n / BigInt(count)) / BigInt(divisor);
    const spread = isRoot ? BigInt(Math.floor(Math.sqrt(Number(variance)))) : variance;
    if (spread <= max) return toWhole(spread);
    throw new MillraceError('EVALUATION', `${name} is ${spread}, which is too large for ${formatType(type)}.`, {
      hint: 'Cast its argument to DOUBLE.',
    });
  };
}

function decimalSpread(inputScale: number, scale: number, isRoot: boolean): Spread {
  const rescaleSquare = (square: bigint, divisor: number): bigint =>
    divideHalfUp(square * powerOfTen(scale), BigInt(divisor) * powerOfTen(2 * inputScale));
  return (sum: Whole, squares: Whole, count, divisor) => {
    const deviations = rescaleSquare(BigInt(squares), 1) - rescaleSquare(BigInt(sum) ** 2n, count);
    const variance = divideHalfUp(deviations, BigInt(divisor));
    if (!isRoot) return fitDecimal(variance);
    return parseDecimal(String(Math.sqrt(Number(`${variance}e-${scale}`))), 38, scale) ?? null;
  };
}

function squareWhole(value: Whole): Whole {
  return typeof value === 'number' && Number.isSafeInteger(value * value) ? value * value : BigInt(value) ** 2n;
}

/** Totals of the values and of their squares. Its result is the two of them, as arguments. */
function withSquares(total: Total, square: (value: string) => string): Total {
  const size = total.initial.length;
  const change =
    (method: 'accumulate' | 'retract'): Total['accumulate'] =>
    (slot, [value]) =>
      `const square = ${square(value)}; ${total[method](slot, [value])} ${total[method](after(size, slot), ['square'])}`;
  return {
    initial: [...total.initial, ...total.initial],
    accumulate: change('accumulate'),
    retract: change('retract'),
    merge: (slot, other) => `${total.merge(slot, other)} ${total.merge(after(size, slot), after(size, other))}`,
    result: (slot) => `${total.result(slot)}, ${total.result(after(size, slot))}`,
  };
}

function totalsOf({ kind }: LogicalType, context: AggregateContext): Total {
  if (kind === 'DOUBLE') return withSquares(floatingTotal(kind, context), (value) => `${value} * ${value}`);
  if (kind === 'FLOAT') return withSquares(floatingTotal(kind, context), (value) => `Math.fround(${value} * ${value})`);
  return withSquares(exactTotal(context), (value) => `${context.constant(squareWhole)}(${value})`);
}

function spreadOf(call: AggregateCall, isRoot: boolean): Spread {
  switch (call.type.kind) {
    case 'DOUBLE':
      return floatingSpread((value) => value, isRoot);
    case 'FLOAT':
      return floatingSpread(Math.fround, isRoot);
    case 'DECIMAL':
      return decimalSpread(scaleOf(call.args[0].type), call.type.scale, isRoot);
    default:
      return integerSpread(call, isRoot);
  }
}

function spreadFunction(
  [name, ...aliases]: readonly string[],
  measure: 'variance' | 'standard deviation',
  of: 'population' | 'sample',
): AggregateFunction {
  const lostDegrees = of === 'sample' ? 1 : 0;
  return {
    kind: 'aggregate',
    name,
    aliases,
    category: 'aggregate',
    syntax: `${name}(number)`,
    description: `The ${of} ${measure} of the numbers, in their own type.`,
    resolve: signature(name, ['numeric'], ([{ type }]) => summaryType(type, MIN_QUOTIENT_SCALE)),
    generate(call, context): AggregateCode {
      const spread = context.constant(spreadOf(call, measure === 'standard deviation'));
      return counted(
        totalsOf(call.type, context),
        (totals, count) =>
          `${count} === ${lostDegrees} ? null : ${spread}(${totals}, ${count}, ${count} - ${lostDegrees})`,
      );
    },
  };
}

export const VARIANCES: readonly AggregateFunction[] = [
  spreadFunction(['VAR_POP'], 'variance', 'population'),
  spreadFunction(['VAR_SAMP', 'VARIANCE'], 'variance', 'sample'),
  spreadFunction(['STDDEV_POP'], 'standard deviation', 'population'),
  spreadFunction(['STDDEV_SAMP', 'STDDEV'], 'standard deviation', 'sample'),
];
