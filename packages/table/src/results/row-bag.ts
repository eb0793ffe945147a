import { type Batch, isAddition, type RowData } from '@millrace/core';

/** What a changelog adds up to: an item for each current row, in the order of arrival. Rows may repeat. */
export class RowBag<T> {
  readonly #items = new Map<number, T>();
  readonly #places = new Map<string, number[]>();
  #nextPlace = 0;

  get size(): number {
    return this.#items.size;
  }

  items(): Iterable<T> {
    return this.#items.values();
  }

  /** An updated row keeps its place. `itemAt` makes the item for a row of the batch. */
  apply({ rows, kinds }: Batch, itemAt: (index: number) => T): void {
    let vacated: number | undefined;
    for (const [i, row] of rows.entries()) {
      if (isAddition(kinds?.[i] ?? '+I')) {
        this.#add(row, itemAt(i), vacated);
        vacated = undefined;
      } else if (kinds?.[i + 1] === '+U') vacated = this.#takePlaceOf(row);
      else this.remove(row);
    }
  }

  remove(row: RowData): void {
    const place = this.#takePlaceOf(row);
    if (place !== undefined) this.#items.delete(place);
  }

  #add(row: RowData, item: T, place = this.#nextPlace++): void {
    const key = keyOf(row);
    const places = this.#places.get(key) ?? [];
    places.push(place);
    this.#places.set(key, places);
    this.#items.set(place, item);
  }

  #takePlaceOf(row: RowData): number | undefined {
    const key = keyOf(row);
    const places = this.#places.get(key);
    const place = places?.pop();
    if (places?.length === 0) this.#places.delete(key);
    return place;
  }
}

/** Equal for equal values. Each has one form, but a map's entries have no order. */
function keyOf(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(keyOf)}]`;
  if (value instanceof Map) return `{${[...value].map(keyOf).sort()}}`;
  return value instanceof Uint8Array ? `<${value.join(' ')}>` : String(value);
}
