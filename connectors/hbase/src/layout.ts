import {
  type Field,
  formatType,
  isString,
  type LogicalType,
  MillraceError,
  quote,
  type TableContext,
} from '@millrace/core';
import { type Codec, codecOf } from './codecs.js';

export interface KeyColumn {
  readonly kind: 'key';
  readonly name: string;
  readonly type: LogicalType;
  readonly codec: Codec;
}

export interface Qualifier {
  /** As `family.qualifier`, for messages. */
  readonly name: string;
  readonly bytes: Buffer;
  readonly type: LogicalType;
  readonly codec: Codec;
  /** What the cell holds for NULL. */
  readonly nullBytes: Buffer;
}

export interface Family {
  readonly kind: 'family';
  readonly bytes: Buffer;
  readonly qualifiers: readonly Qualifier[];
}

/** Where in HBase each of a table's columns is. */
export type Layout = readonly (KeyColumn | Family)[];

const SHAPE =
  'An HBase table has one column for the row key, and a ROW for each column family: (id INT, f ROW<q INT>).';

export function layoutOf(table: TableContext, nullStringLiteral: string): Layout {
  function codecFor({ name, type }: Field): Codec {
    const codec = codecOf(type);
    if (codec !== undefined) return codec;
    const hint = 'precision' in type ? 'Times are stored as milliseconds: give it a precision of at most 3.' : SHAPE;
    throw badTable(table, `cannot keep ${quote(name)} in HBase, since it is ${formatType(type)}.`, hint);
  }

  const layout = table.columns.map((column): KeyColumn | Family => {
    if (column.type.kind !== 'ROW') return { kind: 'key', ...column, codec: codecFor(column) };
    const qualifiers = column.type.fields.map(({ name: qualifier, type }): Qualifier => {
      const name = `${column.name}.${qualifier}`;
      const nullBytes = Buffer.from(isString(type) ? nullStringLiteral : '');
      return { name, bytes: Buffer.from(qualifier), type, codec: codecFor({ name, type }), nullBytes };
    });
    return { kind: 'family', bytes: Buffer.from(column.name), qualifiers };
  });

  const keys = layout.filter((column) => column.kind === 'key').map(({ name }) => quote(name));
  if (keys.length > 1) throw badTable(table, `has more than one row key: ${keys.join(', ')}.`);
  if (table.primaryKey.some((index) => layout[index].kind !== 'key')) {
    throw badTable(table, 'can have no primary key but its row key.');
  }
  return layout;
}

/** The row key and its index, where the table declares one. */
export function keyOf(layout: Layout): (KeyColumn & { readonly index: number }) | undefined {
  return layout.flatMap((column, index) => (column.kind === 'key' ? { ...column, index } : [])).at(0);
}

export function familiesOf(layout: Layout): (Family & { readonly index: number })[] {
  return layout.flatMap((column, index) =>
    column.kind === 'family' && column.qualifiers.length > 0 ? { ...column, index } : [],
  );
}

export function badTable(table: TableContext, problem: string, hint = SHAPE): MillraceError {
  return new MillraceError('VALIDATION', `Table ${quote(table.name)} ${problem}`, { hint });
}
