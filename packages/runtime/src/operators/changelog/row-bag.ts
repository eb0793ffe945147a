import type { Field, RowData } from '@millrace/core';
import { typesAt } from '../../operator.js';
import { compileDetach, compileEquality, compileHash, type RowEquality } from '../../row-code.js';
import { removeAt } from '../array-edits.js';

/** The rows of one key, in the order of their arrival. It is plain data, and {@link RowBags} changes it. */
export interface RowBag {
  /** A removal may leave a null, but never at the end. */
  rows: (RowData | null)[];
  /** For each row, how many rows of a join's other input it matches. Only some joins count that. */
  matches: number[] | undefined;
  /** For each row, when it was last written. Only rows that expire have that. */
  times?: number[] | undefined;
  /** Made at the first removal from a large bag. */
  index: RowIndex | undefined;
}

/** The positions of rows with one hash form a ring, from the oldest to the newest and round again. */
interface RowIndex {
  readonly newest: Map<number, number>;
  readonly next: number[];
  gaps: number;
}

export interface BagOptions {
  readonly countsMatches?: boolean;
  /** Finds the row for a retraction that equals none, as when it carries the metadata of a later event. */
  readonly uniqueKey?: readonly number[] | undefined;
}

const LONGEST_SCAN = 16;

/** Adds and removes rows of one type, in constant time on average. */
export class RowBags {
  readonly #detach: (row: RowData) => RowData;
  readonly #equals: RowEquality;
  readonly #haveSameKey: RowEquality | undefined;
  readonly #hash: (row: RowData) => number;
  readonly #countsMatches: boolean;

  constructor(fields: readonly Field[], { countsMatches = false, uniqueKey }: BagOptions = {}) {
    const hashed = uniqueKey ?? [...fields.keys()];
    this.#hash = compileHash(typesAt(fields, hashed), hashed);
    this.#detach = compileDetach(fields);
    this.#equals = compileEquality(fields);
    this.#haveSameKey = uniqueKey && compileEquality(fields, uniqueKey);
    this.#countsMatches = countsMatches;
  }

  of(row: RowData, matches = 0): RowBag {
    return { rows: [this.#detach(row)], matches: this.#countsMatches ? [matches] : undefined, index: undefined };
  }

  add(bag: RowBag, row: RowData, matches = 0): void {
    if (bag.index !== undefined) this.#link(bag.index, row, bag.rows.length);
    bag.rows.push(this.#detach(row));
    bag.matches?.push(matches);
  }

  /** Removes the oldest equal row, and says which it was. */
  remove(bag: RowBag, row: RowData): 'newest' | 'older' | 'none' {
    const { rows, matches, times } = bag;
    if (bag.index === undefined && rows.length > LONGEST_SCAN) bag.index = this.#indexOf(rows as RowData[]);
    const { index } = bag;
    let position = this.#find(bag, row, this.#equals);
    if (position < 0 && this.#haveSameKey !== undefined) position = this.#find(bag, row, this.#haveSameKey);
    if (position < 0) return 'none';
    const which = position === rows.length - 1 ? 'newest' : 'older';
    if (index === undefined) {
      removeAt(rows, position);
      if (matches !== undefined) removeAt(matches, position);
      if (times !== undefined) removeAt(times, position);
    } else {
      leaveGap(bag, index, position);
    }
    return which;
  }

  /** Gives the position, and takes it out of the index. */
  #find({ rows, index }: RowBag, row: RowData, equals: RowEquality): number {
    if (index !== undefined) return this.#unlink(index, rows, row, equals);
    for (let at = 0; at < rows.length; at++) if (equals(rows[at] as RowData, row)) return at;
    return -1;
  }

  #indexOf(rows: readonly RowData[]): RowIndex {
    const index: RowIndex = { newest: new Map(), next: [], gaps: 0 };
    for (let at = 0; at < rows.length; at++) this.#link(index, rows[at], at);
    return index;
  }

  #link({ newest, next }: RowIndex, row: RowData, position: number): void {
    const hash = this.#hash(row);
    const last = newest.get(hash);
    next[position] = last === undefined ? position : next[last];
    if (last !== undefined) next[last] = position;
    newest.set(hash, position);
  }

  #unlink({ newest, next }: RowIndex, rows: RowBag['rows'], row: RowData, equals: RowEquality): number {
    const hash = this.#hash(row);
    const last = newest.get(hash);
    if (last === undefined) return -1;
    let before = last;
    while (!equals(rows[next[before]] as RowData, row)) {
      before = next[before];
      if (before === last) return -1;
    }
    const position = next[before];
    next[before] = next[position];
    if (position === before) newest.delete(hash);
    else if (position === last) newest.set(hash, before);
    return position;
  }
}

/** Keeps the other rows where the index has them, until half of the bag is gaps. */
function leaveGap(bag: RowBag, index: RowIndex, position: number): void {
  const { rows, matches, times } = bag;
  rows[position] = null;
  for (index.gaps++; rows.at(-1) === null; index.gaps--) {
    rows.pop();
    matches?.pop();
    times?.pop();
  }
  if (2 * index.gaps > rows.length) keepOnly(bag, () => true);
}

/** Keeps the rows at the positions that pass, and closes the gaps. */
export function keepOnly(bag: RowBag, passes: (position: number) => boolean): void {
  const kept = bag.rows.map((row, at) => row !== null && passes(at));
  const isKept = (_: unknown, at: number): boolean => kept[at];
  bag.rows = bag.rows.filter(isKept);
  bag.matches = bag.matches?.filter(isKept);
  if (bag.times !== undefined) bag.times = bag.times.filter(isKept);
  bag.index = undefined;
}
