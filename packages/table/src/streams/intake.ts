import { setImmediate as nextTurn } from 'node:timers/promises';
import { Waiters } from '../results/waiters.js';
import { Channel } from './channel.js';
import { CHUNK_SIZE, type Chunk, ChunkBuilder } from './chunk.js';

/** How long a source may run, in milliseconds, before what it has given moves on. */
const TIME_SLICE = 2;

/**
 * One reading of a source. What the source gives within one turn of the event loop becomes a chunk, so a fast source
 * fills chunks and a slow one's element leaves alone.
 */
export class Intake {
  readonly #waiters = new Waiters();
  readonly #channel = new Channel(this.#waiters);
  readonly #builder = new ChunkBuilder();
  readonly #stopping = new AbortController();
  #turn: Promise<void> | undefined;
  #sliceEnd = 0;
  #hasEnded = false;
  #failure: { readonly error: unknown } | undefined;

  /** Aborts when no more is wanted. */
  get signal(): AbortSignal {
    return this.#stopping.signal;
  }

  /** The source should wait for the promise, if there is one. */
  add(element: unknown, timestamp?: number): Promise<void> | undefined {
    this.#builder.add(element, timestamp);
    if (this.#builder.size >= CHUNK_SIZE) this.#flush();
    return this.#pace();
  }

  addWatermark(watermark: number): Promise<void> | undefined {
    this.#channel.put(this.#builder.take(watermark));
    return this.#pace();
  }

  /** For elements that are all at hand. Their chunks do not depend on timing. */
  addAll(elements: readonly unknown[]): void {
    for (let at = 0; at < elements.length; at += CHUNK_SIZE) {
      this.#channel.put({ elements: elements.slice(at, at + CHUNK_SIZE), timestamps: [] });
    }
  }

  end(failure?: { readonly error: unknown }): void {
    this.#flush();
    this.#hasEnded = true;
    this.#failure ??= failure;
    this.#channel.end(failure);
  }

  take(): Promise<Chunk | undefined> {
    return this.#channel.take();
  }

  /** Waits for one element more than `known`, and gives all that have come. It gives no more once no more can come. */
  async peek(known: number): Promise<unknown[]> {
    const channel = this.#channel;
    await this.#waiters.until(() => this.#hasEnded || !channel.hasRoom || channel.elements.length > known);
    const { elements } = channel;
    if (this.#failure !== undefined && elements.length <= known) throw this.#failure.error;
    return elements;
  }

  /** Whoever still peeks gets the failure. */
  close(failure?: { readonly error: unknown }): void {
    this.#channel.close();
    if (!this.#hasEnded) this.#stopping.abort();
    this.end(failure);
  }

  #pace(): Promise<void> | undefined {
    if (this.#turn === undefined) {
      this.#turn = nextTurn().then(() => {
        this.#turn = undefined;
        this.#flush();
      });
    }
    if (this.#channel.hasRoom && performance.now() < this.#sliceEnd) return undefined;
    return this.#rest(this.#turn);
  }

  async #rest(turn: Promise<void>): Promise<void> {
    await turn;
    // The job gets a turn of its own, since a source that computes its next element gives it none.
    await nextTurn();
    await this.#waiters.until(() => this.#channel.hasRoom);
    this.#sliceEnd = performance.now() + TIME_SLICE;
  }

  #flush(): void {
    if (this.#builder.size > 0) this.#channel.put(this.#builder.take());
  }
}
