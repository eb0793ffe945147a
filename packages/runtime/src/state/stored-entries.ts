import type { LogicalType } from '@millrace/core';
import { compileEquality, compileHash, type RowEquality } from '../row-code.js';
import type { DiskStore } from './disk-store.js';
import type { Key } from './state.js';

export type Entry<V> = readonly [Key, V];

/**
 * The part of one state that is on disk. Entries are filed by their key's hash, so a key may have any type and length,
 * and needs no form in which equal keys are equal bytes.
 */
export class StoredEntries<V> {
  readonly #store: DiskStore;
  /** The next shelf is for the log of changed keys. */
  readonly #shelf: number;
  readonly #hashOf: (key: Key) => number;
  readonly #isSame: RowEquality;
  readonly #logsChanges: boolean;
  #logLength = 0;

  constructor(store: DiskStore, id: number, keyTypes: readonly LogicalType[], logsChanges: boolean) {
    this.#store = store;
    this.#shelf = 2 * id;
    const hashOf = compileHash(keyTypes, [...keyTypes.keys()]);
    this.#hashOf = (key) => hashOf(key) >>> 0;
    this.#isSame = compileEquality(keyTypes.map((type) => ({ name: '', type })));
    this.#logsChanges = logsChanges;
  }

  get(key: Key): V | undefined {
    return this.#store
      .get<Entry<V>[]>(this.#shelf, this.#hashOf(key))
      ?.find(([other]) => this.#isSame(key, other))?.[1];
  }

  /** Undefined deletes a key. */
  write(entries: readonly Entry<V | undefined>[]): void {
    const store = this.#store;
    const hashed = entries.map((entry) => [this.#hashOf(entry[0]), entry] as const).sort(([a], [b]) => a - b);
    store.write(() => {
      for (const [hash, entry] of hashed) {
        const bucket =
          store.get<Entry<V | undefined>[]>(this.#shelf, hash)?.filter(([other]) => !this.#isSame(entry[0], other)) ??
          [];
        if (entry[1] !== undefined) bucket.push(entry);
        store.put(this.#shelf, hash, bucket.length === 0 ? undefined : bucket);
      }
      if (this.#logsChanges)
        store.put(
          this.#shelf + 1,
          this.#logLength++,
          entries.map(([key]) => key),
        );
    });
  }

  *entries(): Iterable<Entry<V>> {
    for (const bucket of this.#store.records<Entry<V>[]>(this.#shelf)) yield* bucket;
  }

  /** The keys written since the last call, perhaps with repeats. Later records of the log overwrite these. */
  *takeChangedKeys(): Iterable<Key> {
    const length = this.#logLength;
    this.#logLength = 0;
    for (let at = 0; at < length; at++) yield* this.#store.get<Key[]>(this.#shelf + 1, at) ?? [];
  }

  forgetChanges(): void {
    this.#logLength = 0;
  }
}
