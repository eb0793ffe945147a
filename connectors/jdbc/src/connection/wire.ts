import { Socket } from 'node:net';
import type { CellRow } from '../dialect.js';
import { sizeOf } from '../row-size.js';

const DEFAULT_CONNECT_TIMEOUT = 5000;
const KEEP_ALIVE_DELAY = 30_000;
const MAX_BATCH_BYTES = 1 << 20;

/** In milliseconds; 0 is no limit. */
export interface Timeouts {
  readonly connect: number | undefined;
  readonly answer: number | undefined;
}

/** A driver's running query. */
export interface RowFeed {
  pause(): void;
  resume(): void;
}

export interface RowListener {
  row(row: CellRow): void;
  end(): void;
  fail(error: unknown): void;
}

/** The socket under a driver. Whatever waits through it stops when it closes, even where the driver would wait on. */
export class Wire {
  readonly socket = new Socket();
  readonly #timeouts: Timeouts;
  readonly #waiting = new Set<(error: unknown) => void>();
  #failure: { readonly error: unknown } | undefined;

  constructor(timeouts: Timeouts, signal: AbortSignal) {
    signal.throwIfAborted();
    this.#timeouts = timeouts;
    this.socket.setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_DELAY);
    this.socket.on('error', this.cut);
    // The driver may know a better reason, so it speaks first.
    this.socket.on('close', () => setImmediate(this.cut, new Error('the server closed the connection')));
    signal.addEventListener('abort', () => this.cut(signal.reason), { once: true });
  }

  readonly cut = (error: unknown): void => {
    this.#failure ??= { error };
    this.socket.destroy();
    for (const reject of this.#waiting) reject(this.#failure.error);
  };

  /** A failure closes the socket. */
  async connecting(start: () => Promise<unknown>): Promise<void> {
    try {
      await this.#wait(start, this.#timeouts.connect ?? DEFAULT_CONNECT_TIMEOUT);
    } catch (error) {
      this.cut(error);
      throw error;
    }
  }

  asking<T>(start: () => Promise<T>): Promise<T> {
    return this.#wait(start, this.#timeouts.answer ?? 0);
  }

  /** Stops reading while a batch waits, so that TCP holds the server back. */
  async *stream(batchRows: number, start: (listener: RowListener) => RowFeed): AsyncIterable<readonly CellRow[]> {
    const full: CellRow[][] = [];
    let rows: CellRow[] = [];
    let bytes = 0;
    let hasEnded = false;
    let wake = (): void => {};
    const seal = (): void => {
      if (rows.length > 0) full.push(rows);
      [rows, bytes] = [[], 0];
      wake();
    };
    const feed = start({
      row(row) {
        bytes += sizeOf(row);
        if (rows.push(row) < batchRows && bytes < MAX_BATCH_BYTES) return;
        feed.pause();
        seal();
      },
      end: () => {
        // A driver may announce the end of a query that has failed.
        if (this.#failure !== undefined) return;
        hasEnded = true;
        seal();
      },
      fail: this.cut,
    });
    while (!hasEnded || full.length > 0) {
      if (full.length === 0) {
        await this.asking(
          () =>
            new Promise<void>((resolve) => {
              wake = resolve;
              feed.resume();
            }),
        );
      }
      yield* full.splice(0);
    }
  }

  async #wait<T>(start: () => Promise<T>, timeout: number): Promise<T> {
    if (this.#failure !== undefined) throw this.#failure.error;
    const giveUp = (): void => this.cut(new Error(`no answer within ${timeout} ms`));
    const timer = timeout > 0 ? setTimeout(giveUp, timeout) : undefined;
    let fail: (error: unknown) => void = () => {};
    try {
      return await new Promise<T>((resolve, reject) => {
        fail = reject;
        this.#waiting.add(reject);
        start().then(resolve, reject);
      });
    } finally {
      clearTimeout(timer);
      this.#waiting.delete(fail);
    }
  }
}
