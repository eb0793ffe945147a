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
  /** The first address that has never been used. */
  #end = FIRST_OFFSET;
  #turn = FIRST_OFFSET;
  /** Addresses, by page. */
  readonly #changed: number[][] = [[]];
  #removed: Key[] = [];

  constructor(keyWidth: number, tracksChanges: boolean) {
    this.#keyWidth = keyWidth;
    this.tracksChanges = tracksChanges;
    this.#stride = keyWidth + (tracksChanges ? 2 : 1);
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
    for (let address = FIRST_OFFSET; address < this.#end; address = this.#after(address)) {
      const value = this.#valueAt(address);
      if (value !== undefined) yield [this.#keyAt(address), value];
    }
  }

  /** The next entries, going round the table. */
  nextInTurn(count: number): (readonly [Key, V])[] {
    const entries: (readonly [Key, V])[] = [];
    for (const wanted = Math.min(count, this.size); entries.length < wanted; this.#turn = this.#after(this.#turn)) {
      if (this.#turn >= this.#end) this.#turn = FIRST_OFFSET;
      const value = this.#valueAt(this.#turn);
      if (value !== undefined) entries.push([this.#keyAt(this.#turn), value]);
    }
    return entries;
  }

  /** Estimates from evenly spread entries. Free cells do not count, since new entries fill them. */
  heapBytes(samples: number): number {
    const slots = this.size + this.#free.length;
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

  #addressesIn(page: number): number[] {
    const addresses: number[] = [];
    const end = Math.min((page + 1) << PAGE_BITS, this.#end);
    for (let address = (page << PAGE_BITS) + FIRST_OFFSET; address < end; address = this.#after(address))
      addresses.push(address);
    return addresses;
  }

  #mark(address: number, mark: number): void {
    const cells = this.pages[address >> PAGE_BITS];
    const at = (address & OFFSET_MASK) + this.#keyWidth + 1;
    if (at === cells.length || (cells[at] ?? SAVED) === SAVED) this.#changed[address >> PAGE_BITS].push(address);
    cells[at] = mark;
  }

  #extend(): number {
    const address = this.#end;
    if (address >> PAGE_BITS === this.pages.length) this.#addPage();
    this.#end = this.#after(address);
    return address;
  }

  #addPage(): void {
    if (this.pages.length === MAX_PAGES) throw tooManyKeys(this.size);
    // To V8, an array made with a length is of another kind than the first page.
    emptyPage ??= Array.from(Array(OFFSET_MASK + 1).keys(), () => undefined);
    this.pages.push(emptyPage.slice());
    this.#changed.push([]);
  }

  /** No entry spans two pages. */
  #after(address: number): number {
    const hasRoom = (address & OFFSET_MASK) + 2 * this.#stride <= OFFSET_MASK;
    return hasRoom ? address + this.#stride : (address | OFFSET_MASK) + 1 + FIRST_OFFSET;
  }

  /** Of the entry that comes after `slot` others. */
  #addressOf(slot: number): number {
    const perPage = Math.floor((OFFSET_MASK - FIRST_OFFSET) / this.#stride);
    return (Math.floor(slot / perPage) << PAGE_BITS) + FIRST_OFFSET + (slot % perPage) * this.#stride;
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
