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

/** Gathers rows into a batch, and keeps no kinds while all are inserts. */
export class BatchBuilder {
  #rows: RowData[] = [];
  #kinds: RowKind[] | undefined;

  get size(): number {
    return this.#rows.length;
  }

  add(row: RowData, kind: RowKind = '+I'): void {
    const rows = this.#rows;
    if (kind !== '+I') this.#kinds ??= new Array<RowKind>(rows.length).fill('+I');
    // V8 stops inlining a `push` once it has met a new, empty array. A store costs a third of the call.
    if (this.#kinds !== undefined) this.#kinds[rows.length] = kind;
    rows[rows.length] = row;
  }

  /** Takes back the rows after the first `size`. */
  truncate(size: number): void {
    this.#rows.length = size;
    if (this.#kinds !== undefined) this.#kinds.length = size;
  }

  /** Hands over the rows so far, and starts anew. */
  take(): Batch {
    const batch = { rows: this.#rows, kinds: this.#kinds };
    this.#rows = [];
    this.#kinds = undefined;
    return batch;
  }
}
