import { MillraceError, type Value } from '@millrace/core';
import { HashIndex } from './hash-index.js';
import type { Key } from './state.js';
import { sizeOf } from './value-size.js';

/** An entry's address is the number of its page, and in these low bits the offset of its first cell there. */
export const PAGE_BITS = 16;
export const OFFSET_MASK = 2 ** PAGE_BITS - 1;
/** An address must be a small integer to V8. */
const MAX_PAGES = 2 ** (30 - PAGE_BITS);
/** A page's first cell is left empty, so that no entry has the address 0. */
const FIRST_OFFSET = 1;
/** How far a sample looks for an entry that is not free. */
const SAMPLE_REACH = 64;

/** What a checkpoint knows of an entry. Any but a saved one is listed among the changed. */
export const SAVED = 0;
const CHANGED = 1;
const UNSAVED = 2;

let emptyPage: readonly unknown[] | undefined;

/**
 * A hash table without the limit of 2^24 entries that a Map has. It grows a page at a time, so that no step copies all
 * of it. It holds the storage; generated code (see `compileAccess`) hashes and compares the keys.
 */
export class KeyTable<V> {
  /**
   * For each entry, the values of its key, its value and, where changes are tracked, its mark. A free entry's value is
   * undefined. Most tables stay small, so the first page grows with its entries.
   */
  readonly pages: unknown[][] = [[undefined]];
  readonly index = new HashIndex();
  size = 0;
  readonly tracksChanges: boolean;
  readonly #keyWidth: number;
  readonly #free: number[] = [];
  readonly #stride: number;
  /** No entry spans two pages. */
  readonly #slotsPerPage: number;
  #turn = 0;
  /** Addresses, by page. */
  readonly #changed: number[][] = [[]];
  #removed: Key[] = [];

  constructor(keyWidth: number, tracksChanges: boolean) {
    this.#keyWidth = keyWidth;
    this.tracksChanges = tracksChanges;
    this.#stride = keyWidth + (tracksChanges ? 2 : 1);
    this.#slotsPerPage = Math.floor((OFFSET_MASK - FIRST_OFFSET) / this.#stride);
  }

  /** Notes that a saved entry may be about to change. */
  touch(address: number): void {
    this.#mark(address, CHANGED);
  }

  /** Marks an entry that was just inserted and filled. */
  markUnsaved(address: number): void {
    this.#mark(address, UNSAVED);
  }

  /** Claims the index's empty pair at `position`, and gives the address at which to write the key and the value. */
  insert(position: number, hash: number): number {
    const address = this.#free.pop() ?? this.#extend();
    this.index.insert(position, hash, address);
    this.size++;
    return address;
  }

  remove(position: number, hash: number, address: number): void {
    const cells = this.pages[address >> PAGE_BITS];
    const offset = address & OFFSET_MASK;
    if (this.tracksChanges && cells[offset + this.#keyWidth + 1] !== UNSAVED) this.#removed.push(this.#keyAt(address));
    for (let i = 0; i <= this.#keyWidth; i++) cells[offset + i] = undefined;
    this.#free.push(address);
    this.index.remove(position, hash);
    this.size--;
  }

  *entries(): Iterable<readonly [Key, V]> {
    for (let slot = 0; slot < this.#slots; slot++) {
      const address = this.#addressOf(slot);
      const value = this.#valueAt(address);
      if (value !== undefined) yield [this.#keyAt(address), value];
    }
  }

  /** The next entries, going round the table. */
  nextInTurn(count: number): (readonly [Key, V])[] {
    const entries: (readonly [Key, V])[] = [];
    for (const wanted = Math.min(count, this.size); entries.length < wanted; this.#turn++) {
      if (this.#turn >= this.#slots) this.#turn = 0;
      const address = this.#addressOf(this.#turn);
      const value = this.#valueAt(address);
      if (value !== undefined) entries.push([this.#keyAt(address), value]);
    }
    return entries;
  }

  /** Estimates from evenly spread entries. Free cells do not count, since new entries fill them. */
  heapBytes(samples: number): number {
    const slots = this.#slots;
    const step = Math.ceil(slots / samples);
    let [bytes, count] = [0, 0];
    for (let start = 0; start < slots; start += step) {
      const limit = Math.min(start + Math.min(step, SAMPLE_REACH), slots);
      let slot = start;
      while (slot < limit && this.#valueAt(this.#addressOf(slot)) === undefined) slot++;
      if (slot === limit) continue;
      const address = this.#addressOf(slot);
      for (const value of this.#keyAt(address)) bytes += sizeOf(value);
      bytes += sizeOf(this.#valueAt(address));
      count++;
    }
    return this.size * (12 * this.#stride + bytes / Math.max(count, 1));
  }

  /**
   * The keys removed since the last call, and then the entries that may have changed; or with `all`, every entry. Once
   * the last has been taken, all count as saved.
   */
  *takeChanges(all: boolean): Iterable<readonly [Key, V | undefined]> {
    const removed = this.#removed;
    this.#removed = [];
    if (!all) for (const key of removed) yield [key, undefined];
    for (const [page, cells] of this.pages.entries()) {
      const changed = this.#changed[page];
      this.#changed[page] = [];
      for (const address of changed) cells[(address & OFFSET_MASK) + this.#keyWidth + 1] = SAVED;
      for (const address of all ? this.#addressesIn(page) : changed) {
        const value = this.#valueAt(address);
        if (value !== undefined) yield [this.#keyAt(address), value];
      }
    }
  }

  /** The places that entries hold or have held. */
  get #slots(): number {
    return this.size + this.#free.length;
  }

  #addressesIn(page: number): number[] {
    const addresses: number[] = [];
    const end = Math.min((page + 1) * this.#slotsPerPage, this.#slots);
    for (let slot = page * this.#slotsPerPage; slot < end; slot++) addresses.push(this.#addressOf(slot));
    return addresses;
  }

  #mark(address: number, mark: number): void {
    const cells = this.pages[address >> PAGE_BITS];
    const at = (address & OFFSET_MASK) + this.#keyWidth + 1;
    if (at === cells.length || (cells[at] ?? SAVED) === SAVED) this.#changed[address >> PAGE_BITS].push(address);
    cells[at] = mark;
  }

  #extend(): number {
    const address = this.#addressOf(this.#slots);
    if (address >> PAGE_BITS === this.pages.length) this.#addPage();
    return address;
  }

  #addPage(): void {
    if (this.pages.length === MAX_PAGES) throw tooManyKeys(this.size);
    // To V8, an array made with a length is of another kind than the first page.
    emptyPage ??= Array.from(Array(OFFSET_MASK + 1).keys(), () => undefined);
    this.pages.push(emptyPage.slice());
    this.#changed.push([]);
  }

  #addressOf(slot: number): number {
    const page = Math.floor(slot / this.#slotsPerPage);
    return (page << PAGE_BITS) + FIRST_OFFSET + (slot % this.#slotsPerPage) * this.#stride;
  }

  #keyAt(address: number): Key {
    const offset = address & OFFSET_MASK;
    return this.pages[address >> PAGE_BITS].slice(offset, offset + this.#keyWidth) as Value[];
  }

  #valueAt(address: number): V | undefined {
    return this.pages[address >> PAGE_BITS][(address & OFFSET_MASK) + this.#keyWidth] as V | undefined;
  }
}

function tooManyKeys(size: number): MillraceError {
  return new MillraceError(
    'LIMIT_EXCEEDED',
    `An operator has ${size} keys on one thread, which is all that the heap can index.`,
    {
      hint: "SET 'state.backend.type' = 'lmdb', or raise 'parallelism.default'.",
    },
  );
}
