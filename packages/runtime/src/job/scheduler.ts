import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Clock } from '@millrace/core';
import type { Network } from '../parallel/network.js';
import { SourcePicker } from '../sources/source-picker.js';
import type { SourceListener, SourceTask } from '../sources/source-task.js';
import type { StateBackend } from '../state/backend.js';
import type { Vertex } from './vertex.js';

/** How long a job may hold the event loop, in milliseconds, before it lets the application run. */
const TIME_SLICE = 10;

/**
 * - `running`: reads sources and fires timers.
 * - `resting`: reads only as far as a checkpoint needs to say where each source stands.
 * - `held`: only lets what is under way go through.
 */
export type Pace = 'running' | 'resting' | 'held';

/**
 * Drives one thread's vertices. The most downstream one with work always goes first, and a source is read only when
 * all is drained. That is the back-pressure: while a sink or another thread is behind, nothing above it runs.
 */
export class Scheduler {
  readonly #vertices: readonly Vertex[];
  readonly #sources: readonly SourceTask[];
  readonly #picker: SourcePicker;
  readonly #clock: Clock;
  readonly #network: Network;
  readonly #backend: StateBackend;
  readonly #watchers = new Set<{ holds(): boolean; resolve(): void }>();
  #pace: Pace = 'running';
  #isHalted = false;
  #sliceEnd = 0;
  #failure: { readonly error: unknown } | undefined;
  #wake: (() => void) | undefined;

  readonly #listener: SourceListener = {
    wake: () => this.#wake?.(),
    fail: (error) => {
      this.#failure ??= { error };
      this.#wake?.();
    },
  };

  constructor(
    vertices: readonly Vertex[],
    sources: readonly SourceTask[],
    clock: Clock,
    network: Network,
    backend: StateBackend,
  ) {
    this.#vertices = vertices;
    this.#sources = sources;
    this.#picker = new SourcePicker(sources, this.#listener);
    this.#clock = clock;
    this.#network = network;
    this.#backend = backend;
  }

  setPace(pace: Pace): void {
    this.#pace = pace;
    this.#wake?.();
  }

  /** Makes `run` resolve at its next step. */
  halt(): void {
    this.#isHalted = true;
    this.#wake?.();
  }

  /** Resolves at the first moment at which `holds` and no vertex has work. After a failure it never does. */
  until(holds: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      this.#watchers.add({ holds, resolve });
      this.#wake?.();
    });
  }

  async run(): Promise<void> {
    this.#network.listen(this.#listener.wake);
    for (const source of this.#sources) source.start(this.#listener);
    for (let turns = 0; !this.#isHalted; turns++) {
      if (this.#failure !== undefined) throw this.#failure.error;
      // Most turns go through without waiting, and then they make no promise.
      const waiting = turns % 16 === 0 && performance.now() > this.#sliceEnd ? this.#letOthersRun() : this.#turn();
      if (waiting !== undefined) await waiting;
    }
  }

  #turn(): Promise<void> | undefined {
    for (let at = this.#vertices.length - 1; at >= 0; at--) {
      const vertex = this.#vertices[at];
      if (vertex.hasWork) {
        this.#backend.betweenSteps();
        return vertex.step();
      }
      if (vertex.isCongested) return this.#sleepUntil(Number.POSITIVE_INFINITY);
    }
    for (const watcher of this.#watchers) {
      if (watcher.holds() && this.#watchers.delete(watcher)) watcher.resolve();
    }
    this.#network.poll();
    return this.#hasWork() ? undefined : this.#feed();
  }

  /** Lets a timer, a source's end or its next rows in. */
  #feed(): Promise<void> | undefined {
    if (this.#pace === 'held') return this.#sleepUntil(Number.POSITIVE_INFINITY);
    const now = this.#clock.now();
    const isRunning = this.#pace === 'running';
    let wakeUp = isRunning ? this.#fireTimers(now) : Number.POSITIVE_INFINITY;
    for (const source of this.#sources) {
      if (source.isDrained || (!source.ended && !source.setup.out.isWanted)) {
        source.end();
        return source.close();
      }
      if (isRunning) wakeUp = Math.min(wakeUp, source.tick(now));
    }
    if (this.#hasWork()) return undefined;
    const next = isRunning ? this.#picker.pick(now) : this.#picker.pickUnrested(now);
    if (next === undefined) return this.#sleepUntil(wakeUp);
    next.source.advance(next.reader);
    return undefined;
  }

  #hasWork(): boolean {
    return this.#vertices.some((vertex) => vertex.hasWork);
  }

  /** Fires the first vertex that is due, so that its rows arrive before a later one fires. Gives when one is next due. */
  #fireTimers(now: number): number {
    let wakeUp = Number.POSITIVE_INFINITY;
    for (const vertex of this.#vertices) {
      const due = vertex.nextTimer + 1;
      if (due <= now) {
        vertex.schedule(() => vertex.operator.onProcessingTime?.(now - 1));
        return now;
      }
      if (vertex.flushTime <= now) {
        vertex.flush();
        return now;
      }
      wakeUp = Math.min(wakeUp, due, vertex.flushTime);
    }
    return wakeUp;
  }

  async #letOthersRun(): Promise<void> {
    this.#network.flushSoon();
    await nextTurn();
    this.#sliceEnd = performance.now() + TIME_SLICE;
  }

  async #sleepUntil(time: number): Promise<void> {
    this.#network.flushSoon();
    let cancel: (() => void) | undefined;
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      if (time < Number.POSITIVE_INFINITY) cancel = this.#clock.schedule(time, resolve);
    });
    cancel?.();
    this.#wake = undefined;
  }
}
