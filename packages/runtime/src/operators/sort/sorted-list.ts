import { insertAt, removeAt } from '../array-edits.js';

/** Items in order, as plain data: chunks that are never empty. A change moves the items of one chunk only. */
export type SortedList<T> = T[][];

const MAX_CHUNK_LENGTH = 128;

/** The operations on lists with one order. An index costs a step for each chunk before it, so the front is cheap. */
export class SortedLists<T> {
  readonly #compare: (a: T, b: T) => number;

  constructor(compare: (a: T, b: T) => number) {
    this.#compare = compare;
  }

  /** Puts the item after its equals. Gives its index, which is exact only below `horizon`. */
  insert(list: SortedList<T>, item: T, horizon: number): number {
    if (list.length === 0) {
      list.push([item]);
      return 0;
    }
    let at = list.length - 1;
    let offset = list[at].length;
    if (this.#compare(list[at][offset - 1], item) <= 0) {
      list[at].push(item);
    } else {
      at = this.#chunkOf(list, item, 1);
      offset = this.#offsetOf(list[at], item, 1);
      insertAt(list[at], offset, item);
    }
    if (list[at].length > MAX_CHUNK_LENGTH) list.splice(at + 1, 0, list[at].splice(MAX_CHUNK_LENGTH / 2));
    return indexOf(list, at, offset, horizon);
  }

  /** The first of the items that are equal to `item` in the order. */
  find(list: SortedList<T>, item: T): T | undefined {
    if (list.length === 0) return undefined;
    const chunk = list[this.#chunkOf(list, item, 0)];
    const found = chunk.at(this.#offsetOf(chunk, item, 0));
    return found !== undefined && this.#compare(found, item) === 0 ? found : undefined;
  }

  /**
   * Removes the first of the item's equals that `isSame` accepts, or puts `successor` in its place. Gives its index as
   * `insert` does, or else -1.
   */
  remove(list: SortedList<T>, item: T, isSame: (a: T, b: T) => boolean, horizon: number, successor?: T): number {
    if (list.length === 0) return -1;
    let at = this.#chunkOf(list, item, 0);
    for (let offset = this.#offsetOf(list[at], item, 0); at < list.length; at++, offset = 0) {
      const chunk = list[at];
      while (offset < chunk.length && !isSame(chunk[offset], item)) offset++;
      if (offset < chunk.length) {
        if (successor !== undefined) chunk[offset] = successor;
        else if (chunk.length === 1) removeAt(list, at);
        else removeAt(chunk, offset);
        return indexOf(list, at, offset, horizon);
      }
      if (this.#compare(chunk[chunk.length - 1], item) > 0) break;
    }
    return -1;
  }

  /** The first chunk that reaches `item` (or with a `bias` of 1 passes it), or else the last. */
  #chunkOf(list: SortedList<T>, item: T, bias: 0 | 1): number {
    let low = 0;
    let high = list.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      const chunk = list[middle];
      if (this.#compare(chunk[chunk.length - 1], item) < bias) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #offsetOf(chunk: readonly T[], item: T, bias: 0 | 1): number {
    let low = 0;
    let high = chunk.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#compare(chunk[middle], item) < bias) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function indexOf<T>(list: SortedList<T>, chunk: number, offset: number, horizon: number): number {
  let index = offset;
  for (let at = 0; at < chunk && index < horizon; at++) index += list[at].length;
  return index;
}

export function itemAt<T>(list: SortedList<T>, index: number): T | undefined {
  let rest = index;
  for (const chunk of list) {
    if (rest < chunk.length) return chunk[rest];
    rest -= chunk.length;
  }
  return undefined;
}

/** The items from `start` up to `end`, as far as there are any. */
export function sliceOf<T>(list: SortedList<T>, start: number, end: number): T[] {
  const items: T[] = [];
  let passed = 0;
  for (let at = 0; at < list.length && passed < end; passed += list[at++].length) {
    const chunk = list[at];
    const stop = Math.min(chunk.length, end - passed);
    for (let i = Math.max(0, start - passed); i < stop; i++) items.push(chunk[i]);
  }
  return items;
}

/** The list must not be empty, here and below. */
export function lastOf<T>(list: SortedList<T>): T {
  const chunk = list[list.length - 1];
  return chunk[chunk.length - 1];
}

export function takeFirst<T>(list: SortedList<T>): T {
  const item = list[0].shift() as T;
  if (list[0].length === 0) list.shift();
  return item;
}

export function takeLast<T>(list: SortedList<T>): T {
  const chunk = list[list.length - 1];
  if (chunk.length === 1) list.pop();
  return chunk.pop() as T;
}
