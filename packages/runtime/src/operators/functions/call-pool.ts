import { type JobContext, MillraceError, messageOf, printable, type RowData } from '@millrace/core';
import type { AsyncCall } from '@millrace/functions';
import type { AsyncOptions } from '@millrace/planner';
import { OpenCalls } from '../open-calls.js';

type CallOptions = AsyncOptions & { readonly timeoutSetting: string };

/** The calls for one batch of arguments, made in order and within the capacity. */
export class CallPool {
  /** For each call, its rows, once they are known. */
  readonly answers: (readonly RowData[] | undefined)[];
  readonly #calls: readonly RowData[];
  readonly #function: AsyncCall;
  readonly #options: CallOptions;
  readonly #open: OpenCalls;
  #started = 0;

  constructor(calls: readonly RowData[], fn: AsyncCall, options: CallOptions, job: JobContext) {
    this.answers = calls.map(() => undefined);
    this.#calls = calls;
    this.#function = fn;
    this.#options = options;
    this.#open = new OpenCalls(job);
    for (let workers = 0; workers < options.capacity && this.#started < calls.length; workers++) {
      this.#work().catch((error: unknown) => this.#open.fail(error));
    }
  }

  /** Waits for one call. Rejects as soon as any has failed. */
  untilAnswered(index: number): Promise<void> {
    return this.#open.until(() => this.answers[index] !== undefined);
  }

  /** Starts no more calls, and forgets those under way. */
  close(): void {
    this.#open.close();
  }

  /** Makes one call at a time. A call keeps its place while it waits to be repeated. */
  async #work(): Promise<void> {
    const { timeout, timeoutSetting } = this.#options;
    while (this.#started < this.#calls.length && !this.#open.isOver) {
      const index = this.#started++;
      const args = this.#calls[index];
      const onTimeout = (): void => {
        const problem = `${this.#function.describe(`took more than ${timeout} ms`, args)}.`;
        this.#open.fail(
          new MillraceError('IO', problem, { hint: `Raise '${timeoutSetting}', which includes retries.` }),
        );
      };
      // As in Flink, 0 is no limit.
      const cancelTimeout = timeout > 0 ? this.#open.after(timeout, onTimeout) : undefined;
      this.answers[index] = this.#function.rowsOf(await this.#attempt(args), args);
      cancelTimeout?.();
      this.#open.wake();
    }
  }

  async #attempt(args: RowData): Promise<unknown> {
    for (let attempts = 1; ; attempts++) {
      try {
        return await this.#function.attempt(args);
      } catch (cause) {
        if (attempts > this.#options.retries || this.#open.isOver) {
          const what = attempts === 1 ? 'failed' : `failed ${attempts} times`;
          throw new MillraceError(
            'EVALUATION',
            `${this.#function.describe(what, args)}: ${printable(messageOf(cause))}`,
            { cause },
          );
        }
      }
      await this.#open.sleep(this.#options.retryDelay);
    }
  }
}
