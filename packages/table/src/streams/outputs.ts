import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { printable } from '@millrace/core';
import { formatExternal } from '@millrace/core/internal';
import { invalid } from '../api/arguments.js';
import { isRecord } from '../api/infer-type.js';
import { unlessAborted } from '../results/abort.js';
import { send } from '../results/send.js';
import type { Channel } from './channel.js';
import { endFailure, functionFailure, functionOf } from './errors.js';

/** Takes a stream's elements to their end. Once `signal` aborts, it waits for no target that is stuck. */
export type Output = (channel: Channel, signal: AbortSignal) => Promise<unknown>;

export interface SinkFunction<T> {
  open?(): unknown;
  /** A promise holds the job back until it settles. */
  invoke(element: T): unknown;
  /** Always comes last, after a failure too. */
  close?(): unknown;
}

export async function* elementsOf(channel: Channel): AsyncGenerator<unknown, void> {
  for await (const { elements } of channel) {
    for (let i = 0; i < elements.length && !channel.isClosed; i++) yield elements[i];
  }
}

export function printer(stream: 'stdout' | 'stderr', label: string | undefined): Output {
  const prefix = label ? `${label}> ` : '';
  async function* linesOf(channel: Channel): AsyncGenerator<string> {
    for await (const { elements } of channel) {
      if (elements.length > 0) yield elements.map((element) => `${prefix}${printable(textOf(element))}\n`).join('');
    }
  }
  return (channel, signal) => untilCancelled(send(process[stream], linesOf(channel)), signal);
}

/** As Flink prints an element, where an array is a tuple. */
function textOf(element: unknown): string {
  if (Array.isArray(element)) return `(${element.map(textOf).join(',')})`;
  if (!isRecord(element)) return formatExternal(element, undefined);
  const { toString: own } = element as object;
  return own === undefined || own === Object.prototype.toString
    ? formatExternal({ ...(element as object) }, undefined)
    : String(element);
}

export function invoker(given: unknown): Output {
  const invoke = functionOf<(element: unknown) => unknown>(given, 'invoke', 'addSink');
  const sink = given as Partial<SinkFunction<unknown>>;
  const attempt = async (method: 'open' | 'close'): Promise<void> => {
    try {
      await sink[method]?.();
    } catch (error) {
      throw endFailure('sink', error);
    }
  };
  async function invokeAll(channel: Channel): Promise<void> {
    await attempt('open');
    for await (const { elements } of channel) {
      for (let i = 0; i < elements.length && !channel.isClosed; i++) {
        try {
          const waiting = invoke(elements[i]);
          if (waiting !== undefined) await waiting;
        } catch (error) {
          throw functionFailure('addSink', elements[i], error);
        }
      }
    }
  }
  return (channel, signal) =>
    untilCancelled(invokeAll(channel), signal).then(
      () => attempt('close'),
      // The first failure is the cause, and one in closing would hide it.
      (error: unknown) => attempt('close').finally(() => Promise.reject(error)),
    );
}

export function writer(target: unknown): Output {
  const isWeb = target instanceof WritableStream;
  if (!isWeb && typeof (target as Partial<Writable> | undefined)?.write !== 'function') {
    throw invalid('sinkTo() takes a Node Writable or a web WritableStream.', 'addSink() takes a function.');
  }
  let early: unknown;
  // An error before the job starts would end the process if nobody listened.
  if (target instanceof Writable) {
    target.once('error', (error) => {
      early = error;
    });
  }
  return async (channel, signal) => {
    try {
      if (early !== undefined) throw early;
      const writable = isWeb ? Writable.fromWeb(target, { objectMode: true }) : (target as Writable);
      // A target that fails must not wait for the next element to say so.
      writable.once('close', () => channel.close());
      await pipeline(Readable.from(elementsOf(channel), { highWaterMark: 1 }), writable, { signal });
    } catch (error) {
      throw signal.aborted ? signal.reason : endFailure('sink', error);
    }
  };
}

async function untilCancelled(work: Promise<unknown>, signal: AbortSignal): Promise<void> {
  await unlessAborted(work, signal);
  signal.throwIfAborted();
}
