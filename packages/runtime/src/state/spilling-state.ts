import type { LogicalType, RowData } from '@millrace/core';
import type { StoredState } from './backend.js';
import { HeapState } from './heap-state.js';
import type { Resident } from './memory-manager.js';
import type { Key, StateAccess } from './state.js';
import type { Entry, StoredEntries } from './stored-entries.js';

/** Hides an entry that is still on disk. */
const DELETED = Symbol('deleted');
/** So few keys would only go to disk to be fetched by the next row, unless the cache is to hold none. */
const MIN_RESIDENT_KEYS = 8;
/** Writing is done in portions of this many keys, of which a step has time for a few. */
const PORTION = 1024;

/** Keyed state that is all on the heap while it fits. After that, the heap is a write-back cache over the disk. */
export class SpillingState<V> implements StoredState<V>, Resident {
  readonly owner: string;
  readonly #keyTypes: readonly LogicalType[];
  readonly #openStored: () => StoredEntries<V>;
  /** What may differ from the disk. */
  readonly #fresh: HeapState<V | typeof DELETED>;
  /** What was only read from there. */
  readonly #read: HeapState<V>;
  #stored: StoredEntries<V> | undefined;
  #size = 0;
  #maxFresh = Number.POSITIVE_INFINITY;
  /** An iteration over the heap would miss what left it. */
  #iterations = 0;
  readonly #passed: Key[] = [];
  #byKey: StateAccess<V> | undefined;

  constructor(
    keyTypes: readonly LogicalType[],
    owner: string,
    tracksChanges: boolean,
    openStored: () => StoredEntries<V>,
  ) {
    this.owner = owner;
    this.#keyTypes = keyTypes;
    this.#openStored = openStored;
    this.#fresh = new HeapState(keyTypes, tracksChanges);
    this.#read = new HeapState(keyTypes);
  }

  get keyWidth(): number {
    return this.#keyTypes.length;
  }

  get size(): number {
    return this.#stored === undefined ? this.#fresh.size : this.#size;
  }

  get byKey(): StateAccess<V> {
    this.#byKey ??= this.by([...this.#keyTypes.keys()]);
    return this.#byKey;
  }

  by(columns: readonly number[]): StateAccess<V> {
    const heap = this.#fresh.by(columns) as StateAccess<V>;
    let cached: StateAccess<V> | undefined;
    const access = (): StateAccess<V> => {
      if (this.#stored === undefined) return heap;
      cached ??= this.#cachedAccess(columns, this.#stored);
      return cached;
    };
    return {
      get: (row) => access().get(row),
      peek: (row) => access().peek(row),
      set: (row, value) => access().set(row, value),
      delete: (row) => access().delete(row),
      keyOf: heap.keyOf,
    };
  }

  *entries(): Iterable<Entry<V>> {
    const fresh = this.#fresh.byKey;
    this.#iterations++;
    try {
      for (const entry of this.#stored?.entries() ?? []) {
        if (fresh.peek(entry[0]) !== undefined) continue;
        yield entry;
        // The heap is not trimmed meanwhile, so a deletion on the way must not stay there.
        if (fresh.peek(entry[0]) === DELETED && this.#passed.push(entry[0]) === PORTION) this.#deletePassed();
      }
      this.#deletePassed();
      for (const [key, value] of this.#fresh.entries()) if (value !== DELETED) yield [key, value];
    } finally {
      this.#iterations--;
    }
  }

  *takeChanges(all: boolean): Iterable<Entry<V | undefined>> {
    const stored = this.#stored;
    const fresh = this.#fresh.byKey;
    for (const [key, value] of this.#fresh.takeChanges(all)) {
      // A key that the heap has lost may only have gone to disk, and then the log below brings it back.
      if (value !== DELETED || !all) yield [key, value === DELETED ? undefined : value];
    }
    if (stored === undefined) return;
    if (all) {
      stored.forgetChanges();
      for (const entry of stored.entries()) if (fresh.peek(entry[0]) === undefined) yield entry;
    } else {
      for (const key of stored.takeChangedKeys()) if (fresh.peek(key) === undefined) yield [key, stored.get(key)];
    }
  }

  heapBytes(thorough?: boolean): number {
    return this.#fresh.heapBytes(thorough) + this.#read.heapBytes(thorough);
  }

  shrinkTo(share: number): void {
    this.#maxFresh = share === 0 ? 0 : Math.max(Math.max(this.#fresh.size, 1) * share, MIN_RESIDENT_KEYS);
    if (share < 1) this.#read.takeSome(Math.ceil(this.#read.size * (1 - share)));
  }

  /** Writes back what is over the limit, a little at each step, so that no step takes long. */
  trim(): void {
    if (this.#fresh.size <= this.#maxFresh || this.#iterations > 0) return;
    const belowLimit = this.#maxFresh - Math.min(PORTION, this.#maxFresh / 8);
    const excess = this.#fresh.size - belowLimit;
    this.#writeBack(this.#fresh.size - Math.min(excess, Math.max(2 * PORTION, excess / 8)));
  }

  #deletePassed(): void {
    const keys = this.#passed.splice(0);
    if (keys.length > 0) this.#stored?.write(keys.map((key) => [key, undefined]));
    for (const key of keys) this.#fresh.byKey.delete(key);
  }

  #writeBack(keysLeft: number): void {
    while (this.#fresh.size > keysLeft) {
      if (this.#stored === undefined) this.#size = this.#fresh.size;
      this.#stored ??= this.#openStored();
      const entries = this.#fresh.takeSome(Math.min(Math.ceil(this.#fresh.size - keysLeft), PORTION));
      this.#stored.write(entries.map(([key, value]) => [key, value === DELETED ? undefined : value]));
    }
  }

  #cachedAccess(columns: readonly number[], stored: StoredEntries<V>): StateAccess<V> {
    const fresh = this.#fresh.by(columns);
    const read = this.#read.by(columns);
    const { keyOf } = fresh;
    /** A key is never in both tables. */
    const takeBack = (row: RowData): V | undefined => {
      const value = read.peek(row);
      if (value !== undefined) read.delete(row);
      return value ?? stored.get(keyOf(row));
    };
    const replace = (row: RowData, value: V | typeof DELETED): void => {
      const old = fresh.peek(row) ?? takeBack(row) ?? DELETED;
      this.#size += Number(value !== DELETED) - Number(old !== DELETED);
      if (value !== old || value !== DELETED) fresh.set(row, value);
    };
    return {
      get(row) {
        const held = fresh.get(row);
        if (held !== undefined) return held === DELETED ? undefined : held;
        const value = takeBack(row);
        if (value !== undefined) fresh.set(row, value);
        return value;
      },
      peek(row) {
        const held = fresh.peek(row) ?? read.peek(row);
        if (held !== undefined) return held === DELETED ? undefined : held;
        const value = stored.get(keyOf(row));
        if (value !== undefined) read.set(row, value);
        return value;
      },
      set: replace,
      delete: (row) => replace(row, DELETED),
      keyOf,
    };
  }
}
