import type { JobContext } from '@millrace/core';

/** What asynchronous calls that run side by side share: their timers, their first failure, and whoever waits for them. */
export class OpenCalls {
  isOver = false;
  readonly #job: JobContext;
  readonly #timers = new Set<() => void>();
  readonly #onAbort = (): void => this.fail(this.#job.signal.reason);
  #failure: { readonly error: unknown } | undefined;
  #wake = (): void => {};

  constructor(job: JobContext) {
    this.#job = job;
    job.signal.throwIfAborted();
    job.signal.addEventListener('abort', this.#onAbort);
  }

  /** Gives what cancels the timer. */
  after(delay: number, callback: () => void): () => void {
    const { clock } = this.#job;
    const cancel = clock.schedule(clock.now() + delay, () => {
      this.#timers.delete(cancel);
      callback();
    });
    this.#timers.add(cancel);
    return () => {
      cancel();
      this.#timers.delete(cancel);
    };
  }

  sleep(delay: number): Promise<void> {
    return new Promise((resolve) => this.after(delay, resolve));
  }

  /** Makes `until` look again. */
  wake(): void {
    this.#wake();
  }

  /** Rejects as soon as any call has failed. */
  async until(holds: () => boolean): Promise<void> {
    while (this.#failure === undefined && !holds()) await new Promise<void>((resolve) => (this.#wake = resolve));
    if (this.#failure !== undefined) throw this.#failure.error;
  }

  fail(error: unknown): void {
    this.#failure ??= { error };
    this.close();
    this.#wake();
  }

  /** Forgets the calls that are under way. */
  close(): void {
    this.isOver = true;
    this.#job.signal.removeEventListener('abort', this.#onAbort);
    for (const cancel of this.#timers) cancel();
  }
}
