import type { Batch, JobContext, RejectedRecord, Scan } from '@millrace/core';
import type { WatermarkSpec } from '@millrace/planner';
import { combineWatermarks } from '../job/combine-watermarks.js';
import type { Outlet } from '../job/outlet.js';
import { sliceBatch } from '../slice-batch.js';
import type { Place, ReaderProgress } from './progress.js';
import { readSplit } from './read-split.js';
import { SplitReader, type Stretch } from './split-reader.js';
import type { WatermarkGenerator, WatermarkProgress } from './watermark-generator.js';

export interface SourceSetup {
  readonly scan: Scan;
  readonly out: Outlet;
  readonly batchSize: number;
  readonly context: Omit<JobContext, 'signal'>;
  /** Gives this thread more splits, or undefined when there will be none. */
  deal(): Promise<readonly Place[] | undefined>;
  /** Where the watermark of splits that are read in turn stood in the checkpoint. */
  readonly restoredWatermark?: WatermarkProgress | undefined;
  /** Left out, a record that cannot be decoded fails the job. */
  readonly onRejected?: ((records: readonly RejectedRecord[]) => void) | undefined;
  /** Where `onRejected` sends its rows. */
  readonly deadLetters?: Outlet | undefined;
  readonly compute?: ((batch: Batch) => Batch) | undefined;
  readonly watermarks?: { readonly spec: WatermarkSpec; readonly generate: WatermarkGenerator } | undefined;
}

/** How a source gets the job's attention. */
export interface SourceListener {
  wake(): void;
  fail(error: unknown): void;
}

/** Reads one scan, and sends its rows with the watermarks between them. */
export class SourceTask {
  readonly readers: SplitReader[] = [];
  readonly setup: SourceSetup;
  watermark = Number.NEGATIVE_INFINITY;
  idle = false;
  ended = false;

  readonly #stopping = new AbortController();
  readonly #context: JobContext;
  readonly #finished: string[] = [];
  readonly #closed: Place[] = [];
  #expectsSplits = false;
  #isLeftOut = false;
  #nextPeriod = Number.NEGATIVE_INFINITY;

  constructor(setup: SourceSetup) {
    this.setup = setup;
    this.#context = { ...setup.context, signal: this.#stopping.signal };
  }

  /** Its rows come over time, so the job does not wait for it in turn. */
  get isLive(): boolean {
    return !this.setup.scan.bounded || this.setup.scan.paced === true;
  }

  /** Every split has been read, and only the end is left to send. */
  get isDrained(): boolean {
    return !this.ended && this.readers.length === 0 && !this.#expectsSplits;
  }

  /** It has ended, or is live and has nothing to hand on. An aligned reader may be held back, and not be asked. */
  get isSilent(): boolean {
    if (this.ended || !this.isLive || this.isDrained) return this.ended;
    const isAligned = this.setup.watermarks?.spec.alignment !== undefined;
    return this.readers.every((reader) => reader.isReading || (isAligned && !reader.isReady));
  }

  start(listener: SourceListener): void {
    const { scan, restoredWatermark } = this.setup;
    this.#expectsSplits = scan.concurrentSplits === true;
    if (this.#expectsSplits) this.#takeSplits(listener).catch(listener.fail);
    else this.readers.push(new SplitReader((reader) => this.#readInTurn(reader), restoredWatermark));
    this.#sendWatermark();
  }

  /** Whether a checkpoint can say exactly where the reader stands. Of a live source without positions none can. */
  isAtRest(reader: SplitReader): boolean {
    return this.setup.scan.repeatable === true || (this.isLive ? reader.taken : (reader.place?.skip ?? 0)) === 0;
  }

  progress(): ReaderProgress {
    const { concurrentSplits, repeatable } = this.setup.scan;
    const watermarkOf = ({ highest, sent }: SplitReader): WatermarkProgress => ({ highest, sent });
    const active = this.readers.flatMap((reader): Place[] => {
      const { place } = reader;
      if (place === undefined) return [];
      return [
        { ...place, skip: repeatable ? place.skip : 0, watermark: concurrentSplits ? watermarkOf(reader) : undefined },
      ];
    });
    const watermark = concurrentSplits ? undefined : this.readers.map(watermarkOf)[0];
    return { ended: this.ended, active, finished: [...this.#finished], closed: [...this.#closed], watermark };
  }

  sendBarrier(): void {
    if (this.ended) return;
    this.setup.out.send('barrier');
    this.setup.deadLetters?.send('barrier');
  }

  /** Sends the reader's rows up to its next watermark. */
  advance(reader: SplitReader): void {
    const { batch, taken: start } = reader;
    if (batch === undefined) {
      this.readers.splice(this.readers.indexOf(reader), 1);
    } else if (batch.rows.length === 0) {
      this.#take(reader, 0);
    } else {
      const { out, batchSize, watermarks } = this.setup;
      const limit = Math.min(start + batchSize, batch.rows.length);
      let end = watermarks?.generate(batch, start, limit, reader) ?? limit;
      // Both halves of an update travel in one batch.
      if (batch.kinds?.[end - 1] === '-U' && batch.kinds[end] === '+U') {
        end = watermarks?.generate(batch, end, end + 1, reader) ?? end + 1;
      }
      reader.idle = false;
      this.#setIdle(false);
      const isWhole = start === 0 && end === batch.rows.length;
      out.addBatch(isWhole ? batch : sliceBatch(batch, start, end));
      this.#take(reader, end);
    }
    this.#sendWatermark();
  }

  /** Does what goes by the wall clock, and gives the time at which there is more of that to do. */
  tick(now: number): number {
    const spec = this.setup.watermarks?.spec;
    if (!this.isLive || this.ended || !spec?.isRead) return Number.POSITIVE_INFINITY;
    const isDue = now >= this.#nextPeriod;
    if (isDue) this.#nextPeriod = now + spec.interval;
    let next = Number.POSITIVE_INFINITY;
    for (const reader of this.readers) {
      if (isDue) reader.sent = reader.highest;
      else if (reader.highest > reader.sent) next = Math.min(next, this.#nextPeriod);
      if (spec.idleTimeout === undefined || reader.idle) continue;
      const idleAt = (reader.silentSince ?? now) + spec.idleTimeout;
      if (idleAt > now) {
        next = Math.min(next, idleAt);
      } else {
        reader.sent = reader.highest;
        reader.idle = true;
      }
    }
    this.#sendWatermark();
    return next;
  }

  end(): void {
    this.ended = true;
    this.watermark = Number.POSITIVE_INFINITY;
    this.setup.out.end();
    this.setup.deadLetters?.end();
  }

  async close(): Promise<void> {
    this.#stopping.abort();
    await Promise.all(this.readers.splice(0).map((reader) => reader.close()));
  }

  /** Rejected records leave when their batch's position is reached, so that a checkpoint holds both or neither. */
  #take(reader: SplitReader, end: number): void {
    const { rejected = [], watermark = 0 } = reader.takeUpTo(end) ?? {};
    if (rejected.length > 0) this.setup.onRejected?.(rejected);
    if (watermark > reader.sent && this.setup.watermarks?.spec.isRead) reader.advanceTo(watermark);
  }

  #sendWatermark(): void {
    if (this.readers.length === 0) {
      if (this.#isLeftOut) this.#setIdle(true);
      return;
    }
    const { watermark, idle } = this.readers.length === 1 ? this.readers[0] : combineWatermarks(this.readers);
    if (watermark > this.watermark) {
      this.watermark = watermark;
      this.setup.out.send(watermark);
    }
    this.#setIdle(idle);
  }

  #setIdle(idle: boolean): void {
    if (idle !== this.idle) this.setup.out.send(idle ? 'idle' : 'active');
    this.idle = idle;
  }

  async #takeSplits(listener: SourceListener): Promise<void> {
    const { deal } = this.setup;
    for (let places = await deal(); places !== undefined && !this.#stopping.signal.aborted; places = await deal()) {
      for (const place of places) {
        const reader = new SplitReader((each) => this.#read(place, each), place.watermark);
        reader.start = place;
        this.readers.push(reader);
      }
      // A thread that gets no split must not hold the others' watermark back.
      this.#isLeftOut = this.readers.length === 0;
      listener.wake();
    }
    this.#expectsSplits = false;
    listener.wake();
  }

  async *#readInTurn(reader: SplitReader): AsyncIterable<Stretch> {
    const { deal } = this.setup;
    for (let places = await deal(); places !== undefined && !this.#stopping.signal.aborted; places = await deal()) {
      yield* this.#read(places[0], reader);
    }
  }

  async *#read(place: Place, reader: SplitReader): AsyncIterable<Stretch> {
    const { scan } = this.setup;
    reader.start = place;
    yield* readSplit(this.setup, place, this.#context);
    // A source that is told to stop returns as if it had come to its end.
    if (this.#stopping.signal.aborted) return;
    this.#finished.push(place.split.id);
    if (scan.onCommit !== undefined) this.#closed.push(reader.start);
    reader.start = undefined;
  }
}
