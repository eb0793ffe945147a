import {
  type ArrayType,
  isNumeric,
  isString,
  type LogicalType,
  type RowData,
  Types,
  type Value,
  withNullability,
} from '@millrace/core';
import { castTo } from '../cast/cast-to.js';
import { nullSafeConverterOf } from '../cast/converter-of.js';
import type { Environment, Resolution, ScalarFunction } from '../definition.js';
import type { Call, Expression } from '../expression.js';
import { badArguments, checkArguments, nullableLike, ordered, signature } from '../signature.js';
import { canAssign, commonType, comparisonType } from '../types/coercion.js';
import { comparatorOf, equalityOf } from '../types/value-operations.js';

export function elementOf({ type }: Expression): LogicalType {
  return (type as ArrayType).element;
}

/** The type of the first argument, nullable if any argument is. */
const likeFirst = (args: readonly Expression[]): LogicalType => nullableLike(args, args[0].type);

/** The type rule of a function that looks for a value in an array. */
function searchRule(name: string, returns: (args: readonly Expression[]) => LogicalType): ScalarFunction['resolve'] {
  return (given) => {
    const [array, wanted] = checkArguments(name, ['array', 'any'], given);
    const type = comparisonType(elementOf(array), wanted.type);
    if (type === undefined) throw badArguments(name, given, 'an array and a value that its elements compare with');
    const args = [array, castTo(wanted, type)];
    return { args, type: returns(args) };
  };
}

/** Whether an element equals the value that a call looks for. NULL equals NULL here. */
function matcherOf({ args }: Call, { timeZone }: Environment): (element: Value, wanted: Value) => boolean {
  const convert = nullSafeConverterOf(elementOf(args[0]), args[1].type, timeZone);
  const equals = equalityOf(args[1].type);
  return (element, wanted) => {
    const converted = convert(element);
    return converted !== undefined && equals(converted, wanted);
  };
}

function resolveAddition(name: string, args: readonly Expression[]): Resolution {
  const [array, added] = checkArguments(name, ['array', 'any'], args);
  const current = elementOf(array);
  // As in Flink, a number takes the type of the array if it can.
  const keepsType = isNumeric(current) && canAssign(added.type, current);
  const element = keepsType ? current : commonType([current, added.type]);
  if (element === undefined) throw badArguments(name, args, 'an array and a value of the type of its elements');
  const type = Types.array(withNullability(element, current.nullable || added.type.nullable));
  return { args: [castTo(array, type), castTo(added, element)], type: nullableLike([array], type) };
}

function addition(name: string, end: string, add: (array: RowData, value: Value) => RowData): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    category: 'collection',
    syntax: `${name}(array, value)`,
    description: `An array with one more element, which may be NULL, at its ${end}.`,
    takesNulls: true,
    resolve: (args) => resolveAddition(name, args),
    implement: () => (array: RowData | null, value: Value) => array && add(array, value),
  };
}

function extreme(name: string, sign: 1 | -1, adjective: string): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    category: 'collection',
    syntax: `${name}(array)`,
    description: `The ${adjective} element that is not NULL, or NULL if there is none.`,
    resolve: signature(name, ['array'], (args) => withNullability(elementOf(ordered(name, args)[0]), true)),
    implement({ type }) {
      const compare = comparatorOf(type);
      const pick = (best: Value, next: Value): Value =>
        best === null || (next !== null && sign * compare(next, best) > 0) ? next : best;
      return (array: RowData) => array.reduce(pick, null);
    },
  };
}

function slice(array: RowData, start: number, end = array.length): RowData {
  const fromStart = (position: number): number => (position < 0 ? position + array.length + 1 : position);
  // Position 0 counts as 1, at either end.
  return array.slice(Math.max(fromStart(start), 1) - 1, Math.max(fromStart(end) || 1, 0));
}

function sorterOf(element: LogicalType): (array: RowData, ascending?: boolean, nullsFirst?: boolean) => RowData {
  const compare = comparatorOf(element);
  return (array, ascending = true, nullsFirst = ascending) => {
    const nulls = array.filter((value) => value === null);
    const sorted = array.filter((value) => value !== null).sort(ascending ? compare : (a, b) => compare(b, a));
    return nullsFirst ? [...nulls, ...sorted] : [...sorted, ...nulls];
  };
}

function join(array: RowData, separator: string, forNull?: string): string {
  return array
    .map((value) => value ?? forNull)
    .filter((value) => value !== undefined)
    .join(separator);
}

export const ARRAY_FUNCTIONS: readonly ScalarFunction[] = [
  addition('ARRAY_APPEND', 'end', (array, value) => [...array, value]),
  addition('ARRAY_PREPEND', 'start', (array, value) => [value, ...array]),
  {
    kind: 'scalar',
    name: 'ARRAY_CONTAINS',
    category: 'collection',
    syntax: 'ARRAY_CONTAINS(array, value)',
    description: 'Whether an array holds a value, which may be NULL.',
    takesNulls: true,
    resolve: searchRule('ARRAY_CONTAINS', ([array]) => nullableLike([array], Types.BOOLEAN)),
    implement(call, environment) {
      const matches = matcherOf(call, environment);
      return (array: RowData | null, wanted: Value) => array?.some((element) => matches(element, wanted)) ?? null;
    },
  },
  {
    kind: 'scalar',
    name: 'ARRAY_POSITION',
    category: 'collection',
    syntax: 'ARRAY_POSITION(array, value)',
    description: 'Where a value first occurs in an array, from 1, or 0 if it does not.',
    resolve: searchRule('ARRAY_POSITION', (args) => nullableLike(args, Types.INT)),
    implement(call, environment) {
      const matches = matcherOf(call, environment);
      return (array: RowData, wanted: Value) => array.findIndex((element) => matches(element, wanted)) + 1;
    },
  },
  {
    kind: 'scalar',
    name: 'ARRAY_REMOVE',
    category: 'collection',
    syntax: 'ARRAY_REMOVE(array, value)',
    description: 'An array without the elements that equal a value, which may be NULL.',
    takesNulls: true,
    resolve: searchRule('ARRAY_REMOVE', ([array]) => array.type),
    implement(call, environment) {
      const matches = matcherOf(call, environment);
      return (array: RowData | null, wanted: Value) => array?.filter((element) => !matches(element, wanted)) ?? null;
    },
  },
  {
    kind: 'scalar',
    name: 'ARRAY_REVERSE',
    category: 'collection',
    syntax: 'ARRAY_REVERSE(array)',
    description: 'An array in the opposite order.',
    resolve: signature('ARRAY_REVERSE', ['array'], likeFirst),
    generate: ([array]) => `${array}.toReversed()`,
  },
  {
    kind: 'scalar',
    name: 'ARRAY_SLICE',
    category: 'collection',
    syntax: 'ARRAY_SLICE(array, start[, end])',
    description: 'The elements from start to end, both included; positions count from 1, or from -1 at the end.',
    resolve: signature('ARRAY_SLICE', ['array', 'int', 'int?'], likeFirst),
    implement: () => slice,
  },
  {
    kind: 'scalar',
    name: 'ARRAY_SORT',
    category: 'collection',
    syntax: 'ARRAY_SORT(array[, ascending[, nulls_first]])',
    description: 'An array in order; by default ascending, with NULL as the smallest value.',
    resolve: signature('ARRAY_SORT', ['array', 'boolean?', 'boolean?'], (args) =>
      likeFirst(ordered('ARRAY_SORT', args)),
    ),
    implement: (call) => sorterOf(elementOf(call)),
  },
  extreme('ARRAY_MAX', 1, 'largest'),
  extreme('ARRAY_MIN', -1, 'smallest'),
  {
    kind: 'scalar',
    name: 'ARRAY_JOIN',
    category: 'collection',
    syntax: 'ARRAY_JOIN(array, separator[, null_replacement])',
    description: 'The strings of an array with a separator between them; NULLs are left out or replaced.',
    resolve(given) {
      const args = checkArguments('ARRAY_JOIN', ['array', 'string', 'string?'], given);
      const element = elementOf(args[0]);
      if (isString(element) || element.kind === 'NULL') return { args, type: nullableLike(args, Types.STRING) };
      throw badArguments('ARRAY_JOIN', given, 'an array of strings; CAST another to ARRAY<STRING>');
    },
    implement: () => join,
  },
];
