import type { Batch, RowData } from '@millrace/core';
import { RowBag } from '@millrace/table/internal';

/** The rows of a result that can be paged through. Past a limit, the oldest go. */
export interface KeptRows {
  readonly size: number;
  readonly dropped: number;
  add(batch: Batch): void;
  slice(start: number, end: number): RowData[];
}

/** Rows as they came. With `withKinds`, each starts with its kind. */
export class RowLog implements KeptRows {
  dropped = 0;
  readonly #limit: number;
  readonly #withKinds: boolean;
  /** A ring, once it is full. */
  readonly #rows: RowData[] = [];

  constructor(limit: number, withKinds: boolean) {
    this.#limit = limit;
    this.#withKinds = withKinds;
  }

  get size(): number {
    return this.#rows.length;
  }

  add({ rows, kinds }: Batch): void {
    for (const [i, row] of rows.entries()) {
      const at = this.size < this.#limit ? this.size : this.dropped++ % this.#limit;
      this.#rows[at] = this.#withKinds ? [kinds?.[i] ?? '+I', ...row] : row;
    }
  }

  slice(start: number, end: number): RowData[] {
    const length = Math.min(end, this.size) - start;
    return Array.from({ length }, (_, i) => this.#rows[(this.dropped + start + i) % this.#limit]);
  }
}

/** What the changes add up to. An updated row keeps its place. */
export class CurrentRows implements KeptRows {
  dropped = 0;
  readonly #limit: number;
  readonly #bag = new RowBag<RowData>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  get size(): number {
    return this.#bag.size;
  }

  add(batch: Batch): void {
    this.#bag.apply(batch, (i) => batch.rows[i]);
    for (const oldest of this.slice(0, this.size - this.#limit)) {
      this.#bag.remove(oldest);
      this.dropped++;
    }
  }

  slice(start: number, end: number): RowData[] {
    const rows: RowData[] = [];
    let at = 0;
    for (const row of this.#bag.items()) {
      if (at >= end) break;
      if (at++ >= start) rows.push(row);
    }
    return rows;
  }
}
