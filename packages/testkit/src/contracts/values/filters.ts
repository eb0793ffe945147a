import type { Filter, LogicalType, RowData, Value } from '@millrace/core';
import { showValue } from './show.js';

const OPERATORS = ['=', '<>', '<', '<=', '>', '>='] as const;

export function isScalar({ kind }: LogicalType): boolean {
  return kind !== 'ARRAY' && kind !== 'MAP' && kind !== 'MULTISET' && kind !== 'ROW';
}

/** Each operator with each of the values, and the other kinds of filter once. */
export function filtersOn(column: number, values: readonly Value[]): Filter[] {
  return [
    ...values.flatMap((value) =>
      OPERATORS.map((operator): Filter => ({ kind: 'comparison', column, operator, value })),
    ),
    { kind: 'in', column, values },
    { kind: 'is-null', column },
    { kind: 'is-not-null', column },
  ];
}

export function showFilter(filter: Filter): string {
  switch (filter.kind) {
    case 'comparison':
      return `#${filter.column} ${filter.operator} ${showValue(filter.value).slice(0, 60)}`;
    case 'in':
      return `#${filter.column} in ${showValue(filter.values).slice(0, 200)}`;
    case 'and':
    case 'or':
      return `(${filter.filters.map(showFilter).join(` ${filter.kind} `)})`;
    default:
      return `#${filter.column} ${filter.kind}`;
  }
}

export function holds(filter: Filter, row: RowData): boolean {
  switch (filter.kind) {
    case 'and':
      return filter.filters.every((part) => holds(part, row));
    case 'or':
      return filter.filters.some((part) => holds(part, row));
    case 'is-null':
      return row[filter.column] === null;
    case 'is-not-null':
      return row[filter.column] !== null;
    case 'in':
      return filter.values.some((value) =>
        holds({ kind: 'comparison', column: filter.column, operator: '=', value }, row),
      );
    case 'comparison': {
      if (row[filter.column] === null) return false;
      const sign = compare(row[filter.column], filter.value);
      return { '=': sign === 0, '<>': sign !== 0, '<': sign < 0, '<=': sign <= 0, '>': sign > 0, '>=': sign >= 0 }[
        filter.operator
      ];
    }
  }
}

/** NaN where either is NaN. UTF-8 is in the order of code points. */
function compare(a: Value, b: Value): number {
  if (typeof a === 'string' || a instanceof Uint8Array) return Buffer.compare(Buffer.from(a), Buffer.from(b as string));
  const [x, y] = [a as number, b as number];
  return x < y ? -1 : x > y ? 1 : x === y ? 0 : Number.NaN;
}
