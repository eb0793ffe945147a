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
  readonly count: number;
  /** For each value a number, the length of its part of `text`, or NaN where it is the next of `others`. */
  readonly numbers: Float64Array;
  readonly text: string;
  readonly others: readonly Value[];
}

export interface RowPacking {
  /** `numbers` has room for every value. */
  pack(rows: readonly RowData[], numbers: Float64Array): PackedRows;
  unpack(packed: PackedRows): RowData[];
}

/** Longer strings travel by themselves, so that `text` stays far below the limit of a string. */
const MAX_JOINED_LENGTH = 8192;

export function packKinds(kinds: readonly RowKind[]): Uint8Array {
  const indexes = new Uint8Array(kinds.length);
  for (let i = 0; i < kinds.length; i++) indexes[i] = ChangelogMode.ALL.indexOf(kinds[i]);
  return indexes;
}

export function unpackKinds(indexes: Uint8Array): RowKind[] {
  const kinds: RowKind[] = [];
  for (let i = 0; i < indexes.length; i++) kinds.push(ChangelogMode.ALL[indexes[i]]);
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
    pack(rows, numbers) {
      const others = [];
      let text = '', at = 0, value;
      for (let i = 0; i < rows.length; i++) { const row = rows[i]; ${packs.join('\n')} }
      return { count: rows.length, numbers, text, others };
    },
    unpack({ count, numbers, text, others }) {
      const rows = new Array(count);
      for (let i = 0, at = 0, from = 0, other = 0, n = 0; i < count; i++) rows[i] = [${unpacks.join(', ')}];
      return rows;
    },
  };`);
}
