import { Readable } from 'node:stream';
import { invalid } from '../api/arguments.js';
import { endFailure, shown } from './errors.js';
import { Intake } from './intake.js';
import { millisOf, type Time } from './time.js';

/** Each method's promise resolves when the job has room for more. A source that does not wait for it fills memory. */
export interface SourceContext<T> {
  collect(element: T): Promise<void>;
  collectWithTimestamp(element: T, timestamp: Time): Promise<void>;
  emitWatermark(watermark: Time): Promise<void>;
  /** Aborts when the job wants no more. */
  readonly signal: AbortSignal;
}

export interface SourceFunction<T> {
  /** The stream ends when this returns, or when its promise resolves. */
  run(context: SourceContext<T>): void | Promise<void>;
  /** Called if the job wants no more before then. */
  cancel?(): void;
}

/** Not every declaration of `ReadableStream` says that it is iterable. */
export type Elements<T> = (Iterable<T> & object) | AsyncIterable<T> | ReadableStream<T>;

/** A function is called for each job, with a signal that aborts when the job wants no more. */
export type StreamSource<T> = Elements<T> | SourceFunction<T> | ((signal: AbortSignal) => Elements<T>);

export interface Origin {
  /** Its elements are all in memory, and the same each time. */
  readonly isCollection: boolean;
  /** Whether its elements may come with timestamps. */
  readonly mayHaveTime: boolean;
  open(): Intake;
}

type Cursor = Iterator<unknown> | AsyncIterator<unknown>;

const READY = Promise.resolve();
const used = new WeakSet<object>();

export function originOf(source: StreamSource<unknown>): Origin {
  if (Array.isArray(source) || source instanceof Set || source instanceof Map) return collectionOrigin([...source]);
  if (typeof source === 'function') return liveOrigin((intake) => pour(source(intake.signal), intake));
  if (isElements(source)) {
    prepareToWait(source);
    return liveOrigin((intake) => pour(source, intake));
  }
  if (has(source, 'run')) return { ...liveOrigin((intake) => runFunction(source, intake)), mayHaveTime: true };
  throw notASource(source);
}

function collectionOrigin(elements: readonly unknown[]): Origin {
  return {
    isCollection: true,
    mayHaveTime: false,
    open() {
      const intake = new Intake();
      intake.addAll(elements);
      intake.end();
      return intake;
    },
  };
}

function liveOrigin(fill: (intake: Intake) => Promise<void>): Origin {
  return {
    isCollection: false,
    mayHaveTime: false,
    open() {
      const intake = new Intake();
      READY.then(() => fill(intake)).then(
        () => intake.end(),
        (error: unknown) => intake.end({ error: endFailure('source', error) }),
      );
      return intake;
    },
  };
}

/** Some time passes between making a stream and running its job. */
function prepareToWait(source: Elements<unknown>): void {
  // Its iterator will report the error, which would end the process if nobody listened.
  if (source instanceof Readable) source.on('error', () => {});
  // Lines are lost until the iterator is made, and later calls give the same one.
  if (isLineReader(source)) source[Symbol.asyncIterator]();
}

async function runFunction(source: SourceFunction<unknown>, intake: Intake): Promise<void> {
  const { signal } = intake;
  if (signal.aborted) return;
  signal.addEventListener('abort', () => quietly(() => source.cancel?.()));
  await source.run({
    signal,
    collect: (element) => intake.add(element) ?? READY,
    collectWithTimestamp: (element, timestamp) => intake.add(element, millisOf(timestamp)) ?? READY,
    emitWatermark: (watermark) => intake.addWatermark(millisOf(watermark)) ?? READY,
  });
}

async function pour(source: Elements<unknown>, intake: Intake): Promise<void> {
  const { signal } = intake;
  const cursor = cursorOf(source);
  const stop = (): void =>
    quietly(() => {
      // An iterator's `return` may wait behind a `next` that a silent stream never answers.
      if (source instanceof Readable) source.destroy();
      if (isLineReader(source)) source.close();
      return cursor.return?.();
    });
  if (signal.aborted) return stop();
  signal.addEventListener('abort', stop);
  while (!signal.aborted) {
    const next = cursor.next();
    const { done, value } = 'then' in next ? await next : next;
    if (done) return;
    const waiting = intake.add(value);
    if (waiting !== undefined) await waiting;
  }
}

function cursorOf(source: Elements<unknown>): Cursor {
  if (!isElements(source)) throw notASource(source);
  if (has(source, 'next') || has(source, 'getReader') || source instanceof Readable || isLineReader(source)) {
    if (used.has(source)) {
      throw invalid(
        'The source of the stream can be read only once, and another job has it.',
        'Run the outputs as one job, by env.execute() or a statement set, or give a function that makes the source.',
      );
    }
    used.add(source);
  }
  if ('getReader' in source) {
    const reader = source.getReader();
    return {
      next: () => reader.read() as Promise<IteratorResult<unknown>>,
      return: () => reader.cancel().then(() => ({ done: true, value: undefined })),
    };
  }
  return Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
}

/** The job wants no more, so nothing is left for a failure to stop. */
function quietly(stop: () => unknown): void {
  new Promise((resolve) => resolve(stop())).catch(() => {});
}

function notASource(value: unknown): Error {
  return invalid(
    `${shown(value)} is no source of a stream.`,
    'Give an iterable, an async iterable, a Node or web stream, a function that returns one, or an object with run().',
  );
}

function isElements(value: unknown): value is Elements<unknown> {
  return has(value, Symbol.iterator) || has(value, Symbol.asyncIterator) || has(value, 'getReader');
}

/** An interface of `node:readline`, known without loading that module. */
function isLineReader(value: unknown): value is AsyncIterable<string> & { close(): void } {
  return has(value, 'question') && has(value, 'close');
}

function has(value: unknown, method: PropertyKey): boolean {
  return typeof value === 'object' && value !== null && typeof Reflect.get(value, method) === 'function';
}
