import { CodeBuilder, type LogicalType } from '@millrace/core';
import { detachCode, equalityCode, hashCode } from '../row-code.js';
import type { StoredState } from './backend.js';
import { shardOf } from './hash-index.js';
import { KeyTable, OFFSET_MASK, PAGE_BITS, SAVED } from './key-table.js';
import type { Key, StateAccess } from './state.js';

const QUICK_SAMPLES = 32;
const THOROUGH_SAMPLES = 8192;

/** Keyed state on the JavaScript heap. */
export class HeapState<V> implements StoredState<V> {
  readonly #table: KeyTable<V>;
  readonly #keyTypes: readonly LogicalType[];
  #byKey: StateAccess<V> | undefined;

  constructor(keyTypes: readonly LogicalType[], tracksChanges = false) {
    this.#table = new KeyTable(keyTypes.length, tracksChanges);
    this.#keyTypes = keyTypes;
  }

  get keyWidth(): number {
    return this.#keyTypes.length;
  }

  get size(): number {
    return this.#table.size;
  }

  get byKey(): StateAccess<V> {
    this.#byKey ??= this.by(this.#keyTypes.map((_, index) => index));
    return this.#byKey;
  }

  by(columns: readonly number[]): StateAccess<V> {
    return compileAccess(this.#table, this.#keyTypes, columns);
  }

  entries(): Iterable<readonly [Key, V]> {
    return this.#table.entries();
  }

  heapBytes(thorough = false): number {
    return this.#table.heapBytes(thorough ? THOROUGH_SAMPLES : QUICK_SAMPLES);
  }

  /** Removes entries in turn, so that those which stay longest go first. */
  takeSome(count: number): (readonly [Key, V])[] {
    const entries = this.#table.nextInTurn(count);
    for (const [key] of entries) this.byKey.delete(key);
    return entries;
  }

  takeChanges(all: boolean): Iterable<readonly [Key, V | undefined]> {
    return this.#table.takeChanges(all);
  }
}

function compileAccess<V>(
  table: KeyTable<V>,
  types: readonly LogicalType[],
  columns: readonly number[],
): StateAccess<V> {
  const code = new CodeBuilder();
  const width = types.length;
  const keys = columns.map((_, i) => `key${i}`);
  const detached = keys.map((key, i) => detachCode(types[i], key, code));
  const readKeys = columns.map((column, i) => `const ${keys[i]} = row[${column}];`).join(' ');
  const isMatch = keys.map((key, i) => equalityCode(types[i], key, `cells[offset + ${i}]`, code));
  const locate = `const cells = pages[address >> ${PAGE_BITS}], offset = address & ${OFFSET_MASK};`;
  const probe = (whenFound: string): string => `
    ${readKeys}
    const hash = ${hashCode(types, keys, code)};
    const pairs = shards[${code.constant(shardOf)}(hash) & index.shardMask], mask = pairs.length - 2;
    let at = hash & mask;
    for (let address; (address = pairs[at + 1]) !== 0; at = (at + 2) & mask) {
      if (pairs[at] !== hash) continue;
      ${locate}
      if (${isMatch.join(' && ') || 'true'}) { ${whenFound} }
    }`;
  const touch = table.tracksChanges ? `if (cells[offset + ${width + 1}] === ${SAVED}) table.touch(address);` : '';
  return code.build(`
    const table = ${code.constant(table)}, { pages, index } = table, { shards } = index;
    return {
      get(row) { ${probe(`${touch} return cells[offset + ${width}];`)} },
      peek(row) { ${probe(`return cells[offset + ${width}];`)} },
      set(row, value) {
        ${probe(`${touch} cells[offset + ${width}] = value; return;`)}
        const address = table.insert(at, hash);
        ${locate}
        ${detached.map((key, i) => `cells[offset + ${i}] = ${key};`).join(' ')}
        cells[offset + ${width}] = value;
        ${table.tracksChanges ? 'table.markUnsaved(address);' : ''}
      },
      delete(row) { ${probe('table.remove(at, hash, address); return;')} },
      keyOf(row) { ${readKeys} return [${detached.join(', ')}]; },
    };`);
}
