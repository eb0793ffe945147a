import { formatDouble, isNumeric, MillraceError, Types, type Value } from '@millrace/core';
import { convertTo } from '../cast/cast-to.js';
import type { AggregateFunction, Slots } from '../definition.js';
import { type Expression, literal, literalValue } from '../expression.js';
import { badArguments, checkArguments } from '../signature.js';
import { scaleOf } from '../types/coercion.js';
import { type SortedBag, SortedBags, sizeOf, valueAtRank } from './sorted-bag.js';

type Fractions = number | null | readonly (number | null)[];

function checkFraction(fraction: number | null, code: 'VALIDATION' | 'EVALUATION'): number {
  if (fraction !== null && fraction >= 0 && fraction <= 1) return fraction;
  const shown = fraction === null ? 'NULL' : formatDouble(fraction);
  throw new MillraceError(code, `PERCENTILE takes a fraction from 0 to 1, not ${shown}.`);
}

function percentilesOf(bag: SortedBag, fractions: Fractions): Value {
  const size = sizeOf(bag);
  if (size === 0) return null;
  const percentile = (fraction: number | null): number => {
    const rank = (size - 1) * checkFraction(fraction, 'EVALUATION');
    const [below, above] = [Math.floor(rank), Math.ceil(rank)];
    const [low, high] = [Number(valueAtRank(bag, below)), Number(valueAtRank(bag, above))];
    return low === high || below === above ? low : (above - rank) * low + (rank - below) * high;
  };
  if (fractions === null || typeof fractions === 'number') return percentile(fractions);
  return fractions.length === 0 ? null : fractions.map(percentile);
}

function convertFractions(fractions: Expression, args: readonly Expression[]): Expression {
  const { type } = fractions;
  if (fractions.kind === 'literal' && isNumeric(type)) {
    const value = literalValue(fractions);
    checkFraction(value === null ? null : Number(value) / 10 ** scaleOf(type), 'VALIDATION');
  }
  if (type.kind !== 'ARRAY') return convertTo(fractions, Types.DOUBLE);
  if (isNumeric(type.element)) return convertTo(fractions, Types.array(Types.DOUBLE));
  throw badArguments('PERCENTILE', args, 'a fraction from 0 to 1, or an array of them, as its second argument');
}

export const PERCENTILE: AggregateFunction = {
  kind: 'aggregate',
  name: 'PERCENTILE',
  category: 'aggregate',
  syntax: 'PERCENTILE(number, fraction | fractions [, frequency])',
  description: 'The exact percentile of the numbers, interpolated, with each counted `frequency` times.',
  resolve(given) {
    const args = checkArguments('PERCENTILE', ['double', ['numeric', 'array'], 'integer?'], given);
    const [value, fractions, frequency = literal(1, Types.INT)] = args;
    return {
      type: fractions.type.kind === 'ARRAY' ? Types.array(Types.DOUBLE) : Types.DOUBLE,
      args: [value, convertFractions(fractions, given), frequency],
    };
  },
  generate(_call, context) {
    const bags = context.constant(new SortedBags(Types.DOUBLE));
    const change = (method: 'add' | 'remove', slot: Slots, [value, , frequency]: readonly string[]): string =>
      `if (${frequency} > 0) ${bags}.${method}(${slot(0)}, ${value}, Number(${frequency}));`;
    return {
      initial: ['[]', 'null'],
      accumulate: (slot, args) => `${slot(1)} ??= ${args[1]}; ${change('add', slot, args)}`,
      retract: (slot, args) => change('remove', slot, args),
      merge: (slot, other) => `${slot(1)} ??= ${other(1)}; ${bags}.merge(${slot(0)}, ${other(0)});`,
      result: (slot) => `${context.constant(percentilesOf)}(${slot(0)}, ${slot(1)})`,
    };
  },
};
