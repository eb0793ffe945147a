import { type Clock, MillraceError } from '@millrace/core';
import { CHUNK_SIZE, type Chunk, ChunkBuilder, type Emit } from './chunk.js';
import { functionFailure, shown } from './errors.js';
import type { ExpandNode, Expansion } from './nodes.js';
import { millisOf } from './time.js';
import type { StrategyParts } from './watermark-strategy.js';

export interface StepContext {
  readonly clock: Clock;
  /** In milliseconds. 0 asks for a watermark after each element. */
  readonly watermarkInterval: number;
  /** Aborts when the step has had its last chunk, or nobody wants more. */
  readonly signal: AbortSignal;
  /** For what goes wrong outside a call of the step. */
  fail(error: unknown): void;
}

/** Runs a map, a filter or a flatMap. `known` has what the first elements gave when they were sampled. */
export function expander(node: ExpandNode, known: readonly Expansion[], emit: Emit, { signal }: StepContext): Emit {
  const out = new ChunkBuilder();
  let seen = 0;
  const flush = (): Promise<void> | undefined => (out.size > 0 ? emit(out.take()) : undefined);

  /** What has come so far leaves before each wait, so that a slow function holds none of it up. */
  async function expandSlowly(
    element: unknown,
    pending: Expansion | Promise<Expansion>,
    timestamp: number | undefined,
  ): Promise<void> {
    const results = resultsOf(node, element, pending);
    if (pending instanceof Promise || Symbol.asyncIterator in pending) {
      // It is awaited below, once what came before has left.
      if (pending instanceof Promise) pending.catch(() => {});
      await flush();
      for await (const result of results) {
        await emit({ elements: [result], timestamps: [timestamp] });
        if (signal.aborted) return;
      }
      return;
    }
    for await (const result of results) {
      out.add(result, timestamp);
      if (out.size >= CHUNK_SIZE) await flush();
      if (signal.aborted) return;
    }
  }

  return async ({ elements, timestamps, watermark }) => {
    for (let i = 0; i < elements.length && !signal.aborted; i++) {
      const results = seen < known.length ? known[seen++] : call(node, elements[i]);
      if (Array.isArray(results)) for (const result of results) out.add(result, timestamps[i]);
      else await expandSlowly(elements[i], results, timestamps[i]);
      if (out.size >= CHUNK_SIZE) await flush();
    }
    if (out.size > 0 || watermark !== undefined) await emit(out.take(watermark));
  };
}

export function call(node: ExpandNode, element: unknown): Expansion | Promise<Expansion> {
  try {
    return node.expand(element);
  } catch (error) {
    throw functionFailure(node.kind, element, error);
  }
}

export async function* resultsOf(
  node: ExpandNode,
  element: unknown,
  pending: Expansion | Promise<Expansion>,
): AsyncGenerator<unknown> {
  try {
    yield* await pending;
  } catch (error) {
    throw functionFailure(node.kind, element, error);
  }
}

/**
 * Gives elements their timestamps, and puts its own watermarks in the place of the input's. The period goes by the
 * clock, except that each chunk of a collection is one, so that a collection always gives the same answer.
 */
export function watermarker(
  { createGenerator, timestampOf }: StrategyParts,
  isCollection: boolean,
  emit: Emit,
  { clock, watermarkInterval, signal, fail }: StepContext,
): Emit {
  const generator = createGenerator();
  const out = new ChunkBuilder();
  const ready: Chunk[] = [];
  let highest = Number.NEGATIVE_INFINITY;
  let last = Promise.resolve();
  const output = {
    emitWatermark(time: unknown): void {
      const watermark = millisOf(time);
      if (watermark > highest) ready.push(out.take(watermark));
      highest = Math.max(highest, watermark);
    },
  };

  /** One at a time, or a watermark could overtake the elements before it. */
  function inTurn(work: () => void): Promise<void> {
    last = last.then(async () => {
      work();
      if (out.size > 0) ready.push(out.take());
      for (const chunk of ready.splice(0)) await emit(chunk);
    });
    return last;
  }

  function take(element: unknown, given: number | undefined): void {
    if (timestampOf === undefined && given === undefined) {
      throw new MillraceError('BAD_RECORD', `The element ${shown(element)} has no timestamp.`, {
        hint: 'Give the WatermarkStrategy withTimestampAssigner(…).',
      });
    }
    try {
      const timestamp = millisOf(timestampOf === undefined ? given : timestampOf(element, given));
      out.add(element, timestamp);
      generator.onEvent(element, timestamp, output);
      if (watermarkInterval === 0) generator.onPeriodicEmit(output);
    } catch (error) {
      throw functionFailure('assignTimestampsAndWatermarks', element, error);
    }
  }

  let cancelTimer: (() => void) | undefined;
  function waitAPeriod(): void {
    if (signal.aborted) return;
    cancelTimer = clock.schedule(clock.now() + watermarkInterval, () => {
      inTurn(() => generator.onPeriodicEmit(output)).then(waitAPeriod, fail);
    });
  }
  if (!isCollection && watermarkInterval > 0) waitAPeriod();
  signal.addEventListener('abort', () => cancelTimer?.());

  return ({ elements, timestamps }) =>
    inTurn(() => {
      for (let i = 0; i < elements.length; i++) take(elements[i], timestamps[i]);
      if (isCollection && elements.length > 0) generator.onPeriodicEmit(output);
    });
}
