import { type Batch, MillraceError, messageOf, type Row, rowConverter } from '@millrace/core';
import { type Abortable, untilAborted } from './abort.js';
import type { Outcome } from './outcome.js';
import { RowBag } from './row-bag.js';
import { warnUnlessAwaited } from './warnings.js';

/** The current rows of a running query. */
export interface LiveTable<T = Record<string, unknown>> {
  readonly size: number;
  /** In the order of their arrival, where an updated row keeps its place. It is the same array until they change. */
  rows(): readonly T[];
  /**
   * Calls back after each batch of changes, which never ends inside an update. A promise holds the job back, and a
   * failure ends it. The function that this returns ends the subscription.
   */
  subscribe(listener: (changes: readonly Row<T>[]) => unknown): () => void;
  /** Resolves when the query has ended or was closed, and rejects if it failed. The last rows stay readable. */
  readonly done: Promise<void>;
  /** Cancels the query. */
  close(): Promise<void>;
}

type Listener = (changes: readonly Row[]) => unknown;

export class LiveRows implements LiveTable {
  readonly #bag = new RowBag<Record<string, unknown>>();
  readonly #listeners = new Set<{ readonly listener: Listener }>();
  readonly #batches: AsyncIterableIterator<Batch>;
  readonly #awaitEnd: () => Promise<void>;
  #rows: readonly Record<string, unknown>[] | undefined;

  constructor(outcome: Outcome, options: Abortable) {
    this.#batches = untilAborted(outcome.batches(), options);
    this.#awaitEnd = warnUnlessAwaited(this.#follow(rowConverter(outcome.fields)));
  }

  get done(): Promise<void> {
    return this.#awaitEnd();
  }

  get size(): number {
    return this.#bag.size;
  }

  // These two are passed around on their own, as to React's useSyncExternalStore.
  readonly rows = (): readonly Record<string, unknown>[] => {
    this.#rows ??= Object.freeze([...this.#bag.items()]);
    return this.#rows;
  };

  readonly subscribe = (listener: Listener): (() => void) => {
    if (typeof listener !== 'function') throw new MillraceError('VALIDATION', 'subscribe() takes a function.');
    const subscription = { listener };
    this.#listeners.add(subscription);
    return () => void this.#listeners.delete(subscription);
  };

  async close(): Promise<void> {
    await this.#batches.return?.();
  }

  async #follow(toRow: ReturnType<typeof rowConverter>): Promise<void> {
    // Whoever subscribes on getting the table misses nothing.
    await new Promise(setImmediate);
    for await (const batch of this.#batches) {
      const changes = batch.rows.map((row, i) => toRow(row, batch.kinds?.[i]));
      this.#bag.apply(batch, (i) => changes[i].toObject());
      this.#rows = undefined;
      for (const { listener } of [...this.#listeners]) await notify(listener, changes);
    }
  }
}

async function notify(listener: Listener, changes: readonly Row[]): Promise<void> {
  try {
    await listener(changes);
  } catch (cause) {
    throw new MillraceError('EVALUATION', `A subscriber of a live table failed: ${messageOf(cause)}`, { cause });
  }
}
