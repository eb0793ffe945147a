import { CodeBuilder, type Field, type RowData } from '@millrace/core';
import { typesAt } from '../../operator.js';
import { equalityCode, hashCode } from '../../row-code.js';
import { doubled } from '../../state/hash-index.js';

const INITIAL_BUCKETS = 64;

/** A bundle's entries by key. Unlike state, it copies no key, and is emptied all at once. */
export interface Entries<Entry> {
  /** The entry for the row's key, which is made if there is none. */
  of(row: RowData): Entry;
  /** Gives up all entries, in the order of their making. */
  take(): Entry[];
}

/** An entry keeps the row that it was made for as `first`. */
export function compileEntries<Entry extends { readonly first: RowData }>(
  fields: readonly Field[],
  columns: readonly number[],
  create: (first: RowData) => Entry,
): Entries<Entry> {
  const code = new CodeBuilder();
  const types = typesAt(fields, columns);
  const keys = columns.map((_, i) => `key${i}`);
  const isMatch = keys.map((key, i) => equalityCode(types[i], key, `entry.first[${columns[i]}]`, code));
  // A bucket is a hash, and the number of its entry counted from 1.
  return code.build(`
    let entries = [], buckets = new Int32Array(${2 * INITIAL_BUCKETS});
    return {
      of(row) {
        ${columns.map((column, i) => `const ${keys[i]} = row[${column}];`).join(' ')}
        const hash = ${hashCode(types, keys, code)}, mask = buckets.length - 2;
        let at = hash & mask;
        for (; buckets[at + 1] !== 0; at = (at + 2) & mask) {
          if (buckets[at] !== hash) continue;
          const entry = entries[buckets[at + 1] - 1];
          if (${isMatch.join(' && ') || 'true'}) return entry;
        }
        const entry = ${code.constant(create)}(row);
        buckets[at] = hash;
        buckets[at + 1] = entries.push(entry);
        if (entries.length * 4 > buckets.length) buckets = ${code.constant(doubled)}(buckets);
        return entry;
      },
      take() {
        const taken = entries;
        entries = [];
        // After one large bundle, small ones should not pay for clearing its table.
        if (buckets.length > ${2 * INITIAL_BUCKETS} && taken.length * 64 < buckets.length) buckets = new Int32Array(buckets.length / 2);
        else buckets.fill(0);
        return taken;
      },
    };`);
}
