import type { Batch, Sink } from '@millrace/core';
import { Waiters } from './waiters.js';

/** How far a job may run ahead of its reader. A small result thus ends, and frees its sources, unread. */
const ROWS_AHEAD = 1024;

/** Carries a query's rows from its job to one reader, and holds the job back while the reader is behind. */
export class ResultQueue {
  readonly #batches: Batch[] = [];
  #waitingRows = 0;
  #capacity = ROWS_AHEAD;
  #hasHadRows = false;
  #end: { readonly failed: boolean; readonly error?: unknown } | undefined;
  readonly #waiters = new Waiters();

  readonly sink: Sink = {
    changelogMode: (offered) => offered,
    open: ({ signal }) => {
      signal.addEventListener('abort', () => this.release(), { once: true });
      return { write: (batch) => this.#put(batch) };
    },
  };

  /** Stops holding the job back. */
  release(): void {
    this.#capacity = Number.POSITIVE_INFINITY;
    this.#waiters.wake();
  }

  /** The reader meets the job's end, or its failure, after the rows that came before. */
  endWith(job: Promise<void>): void {
    job
      .then(
        () => ({ failed: false }),
        (error: unknown) => ({ failed: true, error }),
      )
      .then((end) => {
        this.#end = end;
        this.#waiters.wake();
      });
  }

  async ready(): Promise<void> {
    await this.#waiters.until(() => this.#hasHadRows || this.#end !== undefined);
    if (this.#end?.failed) throw this.#end.error;
  }

  /** Gives undefined after the last batch. */
  async take(): Promise<Batch | undefined> {
    await this.#waiters.until(() => this.#batches.length > 0 || this.#end !== undefined);
    const batch = this.#batches.shift();
    if (batch === undefined && this.#end?.failed) throw this.#end.error;
    this.#waitingRows -= batch?.rows.length ?? 0;
    this.#waiters.wake();
    return batch;
  }

  #put(batch: Batch): Promise<void> | undefined {
    this.#batches.push(batch);
    this.#waitingRows += batch.rows.length;
    this.#hasHadRows = true;
    this.#waiters.wake();
    const hasRoom = (): boolean => this.#waitingRows < this.#capacity;
    return hasRoom() ? undefined : this.#waiters.until(hasRoom);
  }
}
