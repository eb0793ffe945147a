import {
  formatDecimal,
  type LogicalType,
  type RowData,
  Types,
  toExternal,
  toInternal,
  type Value,
  type ValueMap,
  type Whole,
  withNullability,
} from '@millrace/core';
import type * as ast from '@millrace/sql';
import { invalid } from './arguments.js';
import { inferType } from './infer-type.js';
import { operator } from './syntax.js';

/** The SQL for a JavaScript value, of `type` if that is given. Errors call the value `name`. */
export function literalOf(value: unknown, type?: LogicalType, name = 'a literal'): ast.Expression {
  return literalWriter(type ?? inferType([value], name), type !== undefined, name)(value);
}

/** Unless `isDeclared`, text keeps the CHAR type of its literal, as in Flink. */
export function literalWriter(
  type: LogicalType,
  isDeclared: boolean,
  name: string,
): (value: unknown) => ast.Expression {
  const convert = toInternal(type, name);
  if (isDeclared || type.kind !== 'VARCHAR') return (value) => written(convert(value), type);
  return (value) => (typeof value === 'string' ? { kind: 'string', value } : written(convert(value), type));
}

export function cast(operand: ast.Expression, type: LogicalType, safe = false): ast.Expression {
  return { kind: 'cast', operand, type, safe };
}

function written(value: Value, type: LogicalType): ast.Expression {
  const typed = (node: ast.Expression): ast.Expression => cast(node, withNullability(type, true));
  if (value === null) return type.kind === 'NULL' ? { kind: 'null' } : typed({ kind: 'null' });
  switch (type.kind) {
    case 'NULL':
    case 'BOOLEAN':
      return { kind: 'boolean', value: value === true };
    case 'INT':
      return { kind: 'number', text: String(value) };
    case 'TINYINT':
    case 'SMALLINT':
    case 'BIGINT':
      return typed({ kind: 'number', text: String(value) });
    case 'FLOAT':
    case 'DOUBLE': {
      // SQL has no literal for NaN, the infinities or the negative zero.
      if (Object.is(value, -0)) return typed({ kind: 'string', value: '-0.0' });
      if (!Number.isFinite(value)) return typed({ kind: 'string', value: String(value) });
      const number: ast.Expression = { kind: 'number', text: (value as number).toExponential().replace('e+', 'e') };
      return type.kind === 'DOUBLE' ? number : typed(number);
    }
    case 'DECIMAL': {
      const text = formatDecimal(value as Whole, type.scale);
      const isExact = type.scale > 0 && text.replace(/\D/g, '').length === type.precision;
      return isExact ? { kind: 'number', text } : typed({ kind: 'number', text });
    }
    case 'CHAR':
    case 'VARCHAR':
      return typed({ kind: 'string', value: value as string });
    case 'BINARY':
    case 'VARBINARY':
      return typed({ kind: 'binary', hex: Buffer.from(value as Uint8Array).toString('hex') });
    case 'DATE':
    case 'TIME':
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ':
      return { kind: 'datetime', type: type.kind, text: dateTimeText(value, type) };
    case 'INTERVAL_YEAR_MONTH':
      return interval(value as number, 'MONTH');
    case 'INTERVAL_DAY_TIME':
      return dayTimeInterval(Number(value));
    case 'ARRAY': {
      const items = (value as RowData).map((part) => written(part, type.element));
      return items.length > 0 ? { kind: 'operator', operator: 'ARRAY', operands: items } : emptyArray(type.element);
    }
    case 'MAP': {
      const operands = [...(value as ValueMap)].flatMap(([key, part]) => [
        written(key, type.key),
        written(part, type.value),
      ]);
      if (operands.length > 0) return { kind: 'operator', operator: 'MAP', operands };
      return {
        kind: 'call',
        name: [{ name: 'MAP_FROM_ARRAYS' }],
        args: [emptyArray(type.key), emptyArray(type.value)],
      };
    }
    case 'ROW':
      return typed(operator('ROW', ...type.fields.map((field, i) => written((value as RowData)[i], field.type))));
    case 'MULTISET':
      throw invalid('A MULTISET has no literal.');
  }
}

/** SQL's `ARRAY[…]` needs an element. */
function emptyArray(element: LogicalType): ast.Expression {
  if (element.kind === 'NULL') throw invalid('An empty array or map does not show its type.', 'Give it a data type.');
  const nothing = written(null, element);
  return { kind: 'call', name: [{ name: 'ARRAY_REMOVE' }], args: [operator('ARRAY', nothing), nothing] };
}

/** With as many digits of fraction as the type has. An instant is written in UTC. */
function dateTimeText(value: Value, type: LogicalType): string {
  const text = String(toExternal(type.kind === 'TIMESTAMP_LTZ' ? Types.timestamp(type.precision) : type)(value));
  if (!('precision' in type)) return text;
  const [clock, fraction = ''] = text.replace('T', ' ').split('.');
  const seconds = /:\d\d:\d\d$/.test(clock) ? clock : `${clock}:00`;
  return type.precision === 0 ? seconds : `${seconds}.${fraction.padEnd(9, '0').slice(0, type.precision)}`;
}

export function interval(count: number | string, unit: ast.IntervalUnit): ast.IntervalLiteral {
  const digits = /\d+/.exec(String(count))?.[0].length ?? 0;
  return { kind: 'interval', text: String(count), negative: false, unit, precision: digits > 2 ? digits : undefined };
}

const DAY_TIME_UNITS = [
  ['DAY', 86_400_000],
  ['HOUR', 3_600_000],
  ['MINUTE', 60_000],
  ['SECOND', 1000],
] as const;

/** In the largest unit that leaves no remainder. */
export function dayTimeInterval(millis: number): ast.IntervalLiteral {
  const unit = DAY_TIME_UNITS.find(([, size]) => millis % size === 0);
  return unit === undefined ? interval(formatDecimal(millis, 3), 'SECOND') : interval(millis / unit[1], unit[0]);
}
