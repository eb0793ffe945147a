import { type Batch, isAddition, type RowData } from '@millrace/core';
import { sizeOf } from '../row-size.js';
import { identityOf } from '../table/rows.js';

/** The changes of one flush. Where there is a key, only the last change of each counts. */
export class ChangeBuffer {
  /** How many changes came, and their rough size. */
  changes = 0;
  bytes = 0;
  readonly #key: readonly number[];
  readonly #appended: RowData[] = [];
  readonly #upserted = new Map<unknown, RowData>();
  readonly #deleted = new Map<unknown, RowData>();

  constructor(key: readonly number[]) {
    this.#key = key;
  }

  add({ rows, kinds }: Batch): void {
    this.changes += rows.length;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      this.bytes += sizeOf(row);
      if (this.#key.length === 0) {
        this.#appended.push(row);
        continue;
      }
      const identity = identityOf(row, this.#key);
      if (kinds === undefined || isAddition(kinds[i])) {
        if (this.#deleted.size > 0) this.#deleted.delete(identity);
        // A collation may take two texts for one key, so they keep the order of their last changes.
        if (typeof identity === 'string') this.#upserted.delete(identity);
        this.#upserted.set(identity, row);
      } else {
        this.#upserted.delete(identity);
        this.#deleted.set(identity, row);
      }
    }
  }

  get additions(): readonly RowData[] {
    return this.#key.length === 0 ? this.#appended : [...this.#upserted.values()];
  }

  get deletedKeys(): readonly RowData[] {
    return Array.from(this.#deleted.values(), (row) => this.#key.map((index) => row[index]));
  }
}
