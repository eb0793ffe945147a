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

export interface RowPacking {
  /** The numbers that a row takes. */
  readonly width: number;
  /** `numbers` must have room. */
  add(packed: PackedRows, row: RowData): void;
  unpack(packed: PackedRows): RowData[];
}

/** Longer strings travel by themselves, so that `text` stays far below the limit of a string. */
const MAX_JOINED_LENGTH = 8192;

/** It is 0 for an insert. */
export function kindCode(kind: RowKind): number {
  return ChangelogMode.ALL.indexOf(kind);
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
      ? [
          `value !== null && value.length <= ${MAX_JOINED_LENGTH}`,
          'numbers[at++] = value.length; packed.text += value;',
        ]
      : [isPrimitive(type) ? "typeof value === 'number' && value === value" : 'false', 'numbers[at++] = value;'];
    return `value = row[${i}]; if (${test}) { ${keep} } else { numbers[at++] = NaN; others.push(value); }`;
  });
  const unpacks = fields.map(({ type }) => `(n = numbers[at++]) !== n ? others[other++] : ${unpacked(type)}`);
  return new CodeBuilder().build(`return {
    width: ${fields.length},
    add(packed, row) {
      const { numbers, others } = packed;
      let at = packed.count++ * ${fields.length}, value;
      ${packs.join('\n')}
    },
    unpack({ count, numbers, text, others }) {
      const rows = new Array(count);
      for (let i = 0, at = 0, from = 0, other = 0, n = 0; i < count; i++) rows[i] = [${unpacks.join(', ')}];
      return rows;
    },
  };`);
}
