import { type LogicalType, type RowData, Types, type Value, type ValueMap, type Whole } from '@millrace/core';

export type Comparator = (a: Value, b: Value) => number;

/** A total order that agrees with `equalityOf`: NULL comes first, and NaN last. */
export function comparatorOf(type: LogicalType): Comparator {
  const compare = presentComparatorOf(type) as Comparator;
  return (a, b) => (a === null ? (b === null ? 0 : -1) : b === null ? 1 : compare(a, b));
}

function presentComparatorOf(type: LogicalType): (a: never, b: never) => number {
  switch (type.kind) {
    case 'CHAR':
    case 'VARCHAR':
      return compareStrings;
    case 'BINARY':
    case 'VARBINARY':
      return Buffer.compare;
    case 'FLOAT':
    case 'DOUBLE':
      return (a: number, b: number) => (a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b)));
    case 'ARRAY': {
      const element = comparatorOf(type.element);
      return sequenceComparator(() => element);
    }
    case 'ROW': {
      const fields = type.fields.map((field) => comparatorOf(field.type));
      return sequenceComparator((i) => fields[i]);
    }
    case 'MAP':
      return mapComparator(type.key, type.value);
    case 'MULTISET':
      return mapComparator(type.element, Types.INT);
    default:
      return (a: Whole, b: Whole) => (a < b ? -1 : a > b ? 1 : 0);
  }
}

/** By code point, which is the order of UTF-8. JavaScript's `<` puts U+10000 and above before U+E000. */
export function compareStrings(a: string, b: string): number {
  if (a === b) return 0;
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x !== y) return x < 0xd800 || y < 0xd800 ? x - y : surrogatesLast(x) - surrogatesLast(y);
  }
  return a.length - b.length;
}

function surrogatesLast(unit: number): number {
  return unit < 0xe000 ? unit + 0x10000 : unit;
}

function sequenceComparator(comparatorAt: (index: number) => Comparator): (a: RowData, b: RowData) => number {
  return (a, b) => {
    const length = Math.min(a.length, b.length);
    for (let i = 0; i < length; i++) {
      const order = comparatorAt(i)(a[i], b[i]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  };
}

function mapComparator(key: LogicalType, value: LogicalType): (a: ValueMap, b: ValueMap) => number {
  const parts = [comparatorOf(key), comparatorOf(value)];
  const compareEntries = sequenceComparator((i) => parts[i]);
  const compareLists = sequenceComparator(() => compareEntries as Comparator);
  return (a, b) => compareLists([...a].sort(compareEntries), [...b].sort(compareEntries));
}
