import {
  ChangelogMode,
  CodeBuilder,
  type Field,
  isString,
  type LogicalType,
  type RowData,
  type RowKind,
  type Value,
} from '@millrace/core';
import { isPrimitive } from '@millrace/functions';

/** Rows in a form that crosses threads quickly: numbers in shared memory, and one string that is copied whole. */
export interface PackedRows {
  count: number;
  /** For each value a number, the length of its part of `text`, or NaN where it is the next of `others`. */
  numbers: Float64Array;
  text: string;
  readonly others: Value[];
}

/** Where the next row to be unpacked begins in the three parts. */
export interface Cursor {
  numbers: number;
  text: number;
  others: number;
}

export interface RowPacking {
  /** The numbers that a row takes. */
  readonly width: number;
  /** Adds the rows at `indexes`. `numbers` must have room. */
  add(packed: PackedRows, rows: readonly RowData[], indexes: Int32Array): void;
  /** Gives the next `count` rows, and moves the cursor past them. */
  unpack(packed: PackedRows, cursor: Cursor, count: number): RowData[];
}

/** Longer strings travel by themselves, so that `text` stays far below the limit of a string. */
const MAX_JOINED_LENGTH = 8192;

/** It is 0 for an insert. */
export function kindCode(kind: RowKind): number {
  return ChangelogMode.ALL.indexOf(kind);
}

export function unpackKinds(codes: Uint8Array, start: number, end: number): RowKind[] {
  const kinds = new Array<RowKind>(end - start);
  for (let i = start; i < end; i++) kinds[i - start] = ChangelogMode.ALL[codes[i]];
  return kinds;
}

/** A small integer is made one again, so that rows which have crossed look to V8 like those which have not. */
function unpacked(type: LogicalType): string {
  if (isString(type)) return 'text.slice(from, (from += n | 0))';
  return type.kind === 'FLOAT' || type.kind === 'DOUBLE' ? 'n' : '(n | 0) === n ? n | 0 : n';
}

export function compileRowPacking(fields: readonly Field[]): RowPacking {
  const packs = fields.map(({ type }, i) => {
    const [test, keep] = isString(type)
      ? [`value !== null && value.length <= ${MAX_JOINED_LENGTH}`, 'numbers[at++] = value.length; text += value;']
      : [isPrimitive(type) ? "typeof value === 'number' && value === value" : 'false', 'numbers[at++] = value;'];
    return `value = row[${i}]; if (${test}) { ${keep} } else { numbers[at++] = NaN; others.push(value); }`;
  });
  const unpacks = fields.map(({ type }) => `(n = numbers[at++]) !== n ? others[other++] : ${unpacked(type)}`);
  return new CodeBuilder().build(`return {
    width: ${fields.length},
    add(packed, rows, indexes) {
      const { numbers, others } = packed;
      let { text } = packed;
      for (let i = 0, at = packed.count * ${fields.length}, value; i < indexes.length; i++) {
        const row = rows[indexes[i]];
        ${packs.join('\n')}
      }
      packed.count += indexes.length;
      packed.text = text;
    },
    unpack({ numbers, text, others }, cursor, count) {
      const rows = new Array(count);
      let at = cursor.numbers, from = cursor.text, other = cursor.others;
      for (let i = 0, n = 0; i < count; i++) rows[i] = [${unpacks.join(', ')}];
      cursor.numbers = at;
      cursor.text = from;
      cursor.others = other;
      return rows;
    },
  };`);
}
