import type { RowData } from './value.js';

/** What a row does to a table. Each value is Flink's short form. */
export const RowKind = { INSERT: '+I', UPDATE_BEFORE: '-U', UPDATE_AFTER: '+U', DELETE: '-D' } as const;
export type RowKind = (typeof RowKind)[keyof typeof RowKind];

/** Whether the row joins its table, as opposed to leaving it. */
export function isAddition(kind: RowKind): boolean {
  return kind === '+I' || kind === '+U';
}

/** The kinds of row that a stream may hold. */
export type ChangelogMode = readonly RowKind[];

export const ChangelogMode = {
  INSERT_ONLY: ['+I'],
  /** A row replaces the one with the same primary key. */
  UPSERT: ['+I', '+U', '-D'],
  ALL: ['+I', '-U', '+U', '-D'],
} as const satisfies Record<string, ChangelogMode>;

export interface Batch {
  readonly rows: readonly RowData[];
  /** One for each row. Left out, every row is an insert. */
  readonly kinds?: readonly RowKind[] | undefined;
}

/** A batch longer than this is not taken as a sign of the next one's length. */
const MAX_EXPECTED_ROWS = 4096;

/** Gathers rows into a batch, and keeps no kinds while all are inserts. */
export class BatchBuilder {
  #rows: RowData[] = new Array(0);
  #kinds: RowKind[] | undefined;
  #size = 0;

  get size(): number {
    return this.#size;
  }

  add(row: RowData, kind: RowKind = '+I'): void {
    const at = this.#size++;
    // V8 stops inlining a `push` once it has met a new, empty array. A store costs a third of the call.
    this.#rows[at] = row;
    if (kind !== '+I' || this.#kinds !== undefined) (this.#kinds ?? this.#startKinds(at))[at] = kind;
  }

  /** Takes back the rows after the first `size`. */
  truncate(size: number): void {
    this.#size = size;
    this.#rows.length = size;
    if (this.#kinds !== undefined) this.#kinds.length = size;
  }

  /** Hands over the rows so far, and starts anew. */
  take(): Batch {
    const size = this.#size;
    this.truncate(size);
    const batch = { rows: this.#rows, kinds: this.#kinds };
    // With room for a batch like the last, since growing an array copies it several times over.
    this.#rows = new Array(Math.min(size + (size >> 3), MAX_EXPECTED_ROWS));
    this.#kinds = undefined;
    this.#size = 0;
    return batch;
  }

  #startKinds(inserts: number): RowKind[] {
    this.#kinds = new Array<RowKind>(this.#rows.length).fill('+I', 0, inserts);
    return this.#kinds;
  }
}
