import { setImmediate as nextTurn } from 'node:timers/promises';
import { Waiters } from '../results/waiters.js';
import { CHUNK_SIZE, type Chunk } from './chunk.js';

/** In milliseconds. */
const TIME_SLICE = 10;

/** The chunks that wait for one consumer. */
export class Channel {
  /** The consumer has asked for a chunk. */
  isOpen = false;
  /** The consumer wants no more. */
  isClosed = false;
  readonly #chunks: Chunk[] = [];
  readonly #waiters: Waiters;
  readonly #capacity: number;
  #load = 0;
  #isAsking = false;
  #hasEnded = false;
  #failure: { readonly error: unknown } | undefined;

  /** `waiters` is shared with the producer. */
  constructor(waiters = new Waiters(), capacity = CHUNK_SIZE) {
    this.#waiters = waiters;
    this.#capacity = capacity;
  }

  get hasRoom(): boolean {
    return this.#load < this.#capacity;
  }

  get isEmpty(): boolean {
    return this.#chunks.length === 0;
  }

  /** The consumer has dealt with all that it was given. */
  get isDrained(): boolean {
    return this.isClosed || (this.#isAsking && this.isEmpty);
  }

  get elements(): unknown[] {
    return this.#chunks.flatMap(({ elements }) => elements);
  }

  put(chunk: Chunk): void {
    if (this.isClosed || this.#hasEnded) return;
    this.#chunks.push(chunk);
    this.#load += loadOf(chunk);
    this.#waiters.wake();
  }

  /** The consumer meets the end, or the failure, after the chunks that came before. */
  end(failure?: { readonly error: unknown }): void {
    if (!this.#hasEnded) this.#failure = failure;
    this.#hasEnded = true;
    this.#waiters.wake();
  }

  /** Drops what waits. A consumer that is still asking gets the failure, or else the end. */
  close(failure?: { readonly error: unknown }): void {
    if (this.isClosed) return;
    this.isClosed = this.#hasEnded = true;
    this.#failure = failure;
    this.#chunks.length = this.#load = 0;
    this.#waiters.wake();
  }

  /** Gives undefined after the last chunk. */
  async take(): Promise<Chunk | undefined> {
    this.isOpen = this.#isAsking = true;
    if (this.isEmpty) this.#waiters.wake();
    await this.#waiters.until(() => !this.isEmpty || this.#hasEnded);
    this.#isAsking = false;
    const chunk = this.#chunks.shift();
    if (chunk === undefined && this.#failure !== undefined) throw this.#failure.error;
    if (chunk !== undefined) this.#load -= loadOf(chunk);
    this.#waiters.wake();
    return chunk;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Chunk, void> {
    try {
      for (let chunk = await this.take(); chunk !== undefined; chunk = await this.take()) yield chunk;
    } finally {
      this.close();
    }
  }
}

/** A lone watermark counts too, or a source of nothing else would never be held back. */
function loadOf({ elements }: Chunk): number {
  return elements.length || 1;
}

/** The channels that one producer feeds, through whatever steps. */
export class Fan {
  readonly #channels: Channel[] = [];
  readonly #waiters = new Waiters();
  readonly #followsFastest: boolean;
  #sliceEnd = performance.now() + TIME_SLICE;

  /** A producer goes at the pace of its slowest consumer, unless it `followsFastest` and lets the others fall behind. */
  constructor(followsFastest: boolean) {
    this.#followsFastest = followsFastest;
  }

  addChannel(capacity?: number): Channel {
    const channel = new Channel(this.#waiters, capacity);
    this.#channels.push(channel);
    return channel;
  }

  get isWanted(): boolean {
    return this.#channels.some(({ isClosed }) => !isClosed);
  }

  async untilRoom(): Promise<void> {
    // Consumers that never wait would otherwise keep the event loop from the rest of the application.
    if (performance.now() > this.#sliceEnd) {
      await nextTurn();
      this.#sliceEnd = performance.now() + TIME_SLICE;
    }
    await this.#waiters.until(() => {
      const wanted = this.#channels.filter(({ isClosed }) => !isClosed);
      // One that has not begun to read may never do so, and holds nobody back.
      const isHeld = !this.#followsFastest && wanted.some(({ isOpen, hasRoom }) => isOpen && !hasRoom);
      return wanted.length === 0 || (!isHeld && wanted.some(({ hasRoom }) => hasRoom));
    });
  }

  untilDrained(): Promise<void> {
    return this.#waiters.until(() => this.#channels.every(({ isDrained }) => isDrained));
  }

  untilUnwanted(): Promise<void> {
    return this.#waiters.until(() => !this.isWanted);
  }

  end(failure?: { readonly error: unknown }): void {
    for (const channel of this.#channels) channel.end(failure);
  }

  close(failure?: { readonly error: unknown }): void {
    for (const channel of this.#channels) channel.close(failure);
  }
}
