import {
  epochMillisOf,
  floorMod,
  isInterval,
  isNumeric,
  type LogicalType,
  MILLIS_PER_DAY,
  MillraceError,
  nanoOfMilliOf,
  toTimestamp,
  toWhole,
  unitsPerMilli,
  type Whole,
} from '@millrace/core';
import { powerOfTen } from '@millrace/core/internal';
import type { ScalarFunction } from '../definition.js';
import { type Expression, literal } from '../expression.js';
import { applyFunction } from '../resolve.js';
import { badArguments, nullableLike } from '../signature.js';
import { isDateTime } from '../types/coercion.js';
import { addMonthsToDate, addMonthsToMillis } from './months.js';
import { precisionOf } from './operands.js';
import { quotient } from './units.js';

type Shift = (value: never, amount: number) => Whole;

function shiftByMonths(type: LogicalType): Shift {
  if (type.kind === 'DATE') return addMonthsToDate;
  if (type.kind === 'TIME') return (time: number) => time;
  const precision = Math.max(precisionOf(type), 3);
  if (precision === 3) return addMonthsToMillis;
  return (value: Whole, months) =>
    toTimestamp(addMonthsToMillis(epochMillisOf(value, precision), months), nanoOfMilliOf(value, precision), precision);
}

function shiftByMillis(type: LogicalType): Shift {
  if (type.kind === 'DATE') return (date: number, millis) => date + quotient(millis, MILLIS_PER_DAY);
  if (type.kind === 'TIME') return (time: number, millis) => floorMod(time + millis, MILLIS_PER_DAY);
  const units = unitsPerMilli(precisionOf(type));
  return (value: Whole, millis) => {
    const step = millis * units;
    if (typeof value === 'number' && Number.isSafeInteger(step) && Number.isSafeInteger(value + step)) {
      return value + step;
    }
    return toWhole(BigInt(value) + BigInt(millis) * BigInt(units));
  };
}

/** As in Flink, the result keeps the type of the date or time, and an instant moves without regard to the zone. */
function shifting(name: string, operator: '+' | '-', description: string): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    category: 'temporal',
    description,
    resolve(args) {
      if (args.length === 2 && isDateTime(args[0].type) && isInterval(args[1].type)) {
        return { type: nullableLike(args, args[0].type) };
      }
      throw badArguments(operator, args, 'a date or time and an interval');
    },
    generate([value, amount], { args: [{ type }, interval] }, context) {
      const shift = interval.type.kind === 'INTERVAL_YEAR_MONTH' ? shiftByMonths(type) : shiftByMillis(type);
      return `${context.constant(shift)}(${value}, 0 ${operator} ${amount})`;
    },
  };
}

export const DATETIME_PLUS = shifting('DATETIME_PLUS', '+', 'Moves a date or time forward by an interval.');
const DATETIME_MINUS = shifting('DATETIME_MINUS', '-', 'Moves a date or time back by an interval.');

type IntervalOperation = (interval: number, operand: never) => number;

function intervalOperator(
  name: string,
  description: string,
  operation: (operand: LogicalType) => IntervalOperation,
): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    category: 'temporal',
    description,
    resolve(args) {
      if (args.length > 0 && isInterval(args[0].type)) return { type: nullableLike(args, args[0].type) };
      throw badArguments(name, args, 'an interval first');
    },
    implement({ args, type }) {
      const operate = operation(args[args.length - 1].type);
      const limit = type.kind === 'INTERVAL_YEAR_MONTH' ? 2 ** 31 - 1 : Number.MAX_SAFE_INTEGER;
      return (interval: number, operand: never) => {
        const result = Math.trunc(operate(interval, operand)) + 0;
        if (Math.abs(result) <= limit) return result;
        const unit = type.kind === 'INTERVAL_YEAR_MONTH' ? 'months' : 'milliseconds';
        throw new MillraceError('EVALUATION', `An interval of ${result} ${unit} is out of range.`);
      };
    },
  };
}

function multiplication(factor: LogicalType): IntervalOperation {
  if (factor.kind !== 'DECIMAL') return (interval, by: Whole) => interval * Number(by);
  return (interval, by: Whole) => Number((BigInt(interval) * BigInt(by)) / powerOfTen(factor.scale));
}

function division(divisor: LogicalType): IntervalOperation {
  return (interval, by: Whole) => {
    if (by === 0) throw new MillraceError('EVALUATION', 'Division of an interval by zero.');
    if (divisor.kind !== 'DECIMAL') return interval / Number(by);
    return Number((BigInt(interval) * powerOfTen(divisor.scale)) / BigInt(by));
  };
}

const INTERVAL_PLUS = intervalOperator('INTERVAL_PLUS', 'Adds intervals.', () => (a, b: number) => a + b);
const INTERVAL_MINUS = intervalOperator('INTERVAL_MINUS', 'Subtracts intervals.', () => (a, b: number) => a - b);
const INTERVAL_NEGATE = intervalOperator('INTERVAL_NEGATE', 'Negates an interval.', () => (interval) => -interval);
export const INTERVAL_TIMES = intervalOperator('INTERVAL_TIMES', 'Multiplies an interval.', multiplication);
const INTERVAL_DIVIDE = intervalOperator('INTERVAL_DIVIDE', 'Divides an interval.', division);

export const TEMPORAL_OPERATORS: readonly ScalarFunction[] = [
  DATETIME_PLUS,
  DATETIME_MINUS,
  INTERVAL_PLUS,
  INTERVAL_MINUS,
  INTERVAL_NEGATE,
  INTERVAL_TIMES,
  INTERVAL_DIVIDE,
];

/** Gives undefined unless the operator means something for these dates, times or intervals. */
export function resolveTemporalArithmetic(
  operator: '+' | '-' | '*' | '/' | 'NEGATE',
  args: readonly Expression[],
): Expression | undefined {
  const temporal = args.find(({ type }) => isDateTime(type) || isInterval(type));
  if (temporal === undefined || args.length !== (operator === 'NEGATE' ? 1 : 2)) return undefined;
  if (args.some(({ type }) => type.kind === 'NULL')) return literal(null, temporal.type);
  const [left, right] = args;
  switch (operator) {
    case 'NEGATE':
      return isInterval(left.type) ? applyFunction(INTERVAL_NEGATE, args) : undefined;
    case '*':
      if (isNumeric(left.type) && isInterval(right.type)) return applyFunction(INTERVAL_TIMES, [right, left]);
      return isInterval(left.type) && isNumeric(right.type) ? applyFunction(INTERVAL_TIMES, args) : undefined;
    case '/':
      return isInterval(left.type) && isNumeric(right.type) ? applyFunction(INTERVAL_DIVIDE, args) : undefined;
    case '+':
      if (isInterval(left.type) && isDateTime(right.type)) return applyFunction(DATETIME_PLUS, [right, left]);
      return resolveSum(DATETIME_PLUS, INTERVAL_PLUS, args);
    case '-':
      if (isDateTime(left.type) && isDateTime(right.type)) {
        throw badArguments('-', args, 'an interval on its right; TIMESTAMPDIFF gives the time between two points');
      }
      return resolveSum(DATETIME_MINUS, INTERVAL_MINUS, args);
  }
}

function resolveSum(
  onDateTime: ScalarFunction,
  onIntervals: ScalarFunction,
  args: readonly Expression[],
): Expression | undefined {
  const [left, right] = args;
  if (!isInterval(right.type)) return undefined;
  if (isDateTime(left.type)) return applyFunction(onDateTime, args);
  return left.type.kind === right.type.kind ? applyFunction(onIntervals, args) : undefined;
}
