import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Clock } from '@millrace/core';

let settling: Promise<void> | undefined;

/** Resolves when jobs that use no real I/O have done all that they can. */
export function settle(): Promise<void> {
  // Two loops at once would wait for each other.
  settling ??= (async () => {
    do await nextTurn();
    while (process.getActiveResourcesInfo().includes('Immediate'));
    settling = undefined;
  })();
  return settling;
}

/** Processing time that passes only when a test says so. */
export class ManualClock implements Clock {
  #now: number;
  readonly #calls = new Set<{ readonly time: number; readonly callback: () => void }>();

  constructor(start = 0) {
    this.#now = start;
  }

  /** How many calls are scheduled. A job that is over must leave none. */
  get pending(): number {
    return this.#calls.size;
  }

  now(): number {
    return this.#now;
  }

  schedule(time: number, callback: () => void): () => void {
    const call = { time, callback };
    this.#calls.add(call);
    if (time <= this.#now) setImmediate(() => this.#calls.delete(call) && callback());
    return () => void this.#calls.delete(call);
  }

  /** Stops at each scheduled call on the way, and lets jobs settle there. */
  async advance(milliseconds: number): Promise<void> {
    const end = this.#now + milliseconds;
    for (;;) {
      await settle();
      const [call] = [...this.#calls].sort((a, b) => a.time - b.time);
      if (call === undefined || call.time > end) break;
      this.#now = Math.max(this.#now, call.time);
      this.#calls.delete(call);
      call.callback();
    }
    this.#now = end;
  }
}
