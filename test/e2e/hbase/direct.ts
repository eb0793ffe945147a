import { hbase22Connector } from '@millrace/connector-hbase';
import {
  type Field,
  type Sink,
  type SinkContext,
  type SinkWriter,
  type Source,
  type SourceBatch,
  type Split,
  systemClock,
  type TableContext,
  Types,
} from '@millrace/core';
import { readFactoryOptions } from '@millrace/core/internal';
import { onTestFinished } from 'vitest';
import type { HBaseOptions } from './support.js';

// Drives the connector without the engine, for tests that must decide what happens between two batches.

type Values = Parameters<NonNullable<typeof hbase22Connector.createSource>>[0];

/** The columns `(id INT, f ROW<…>)`, with an INT for each qualifier. */
export function intColumns(...qualifiers: string[]): Field[] {
  return [
    { name: 'id', type: Types.INT },
    { name: 'f', type: Types.row(qualifiers.map((name) => ({ name, type: Types.INT }))) },
  ];
}

function argumentsOf({ connector: _, ...options }: HBaseOptions, columns: readonly Field[]): [Values, TableContext] {
  return [
    readFactoryOptions(hbase22Connector, [], options, 'hbase') as Values,
    { name: 't', columns, primaryKey: [], partitionKeys: [], runtimeMode: 'streaming', timeZone: 'UTC' },
  ];
}

/** It is cancelled when the test ends. */
export function job(): SinkContext {
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  const writer = { id: 'test', writer: 0, writers: 1, nextCheckpoint: 1, isCheckpointing: false, restored: [] };
  return { signal: controller.signal, clock: systemClock, reportIgnored() {}, ...writer };
}

export function sourceOf(options: HBaseOptions, columns = intColumns('n')): Required<Source> {
  return hbase22Connector.createSource?.(...argumentsOf(options, columns)) as Required<Source>;
}

export async function writerOf(options: HBaseOptions, columns = intColumns('n')): Promise<Required<SinkWriter>> {
  const sink = hbase22Connector.createSink?.(...argumentsOf(options, columns)) as Sink;
  return (await sink.open(job())) as Required<SinkWriter>;
}

export async function splitsOf({ scan }: Source, readers = 1): Promise<Split[]> {
  const splits: Split[] = [];
  for await (const split of scan?.splits?.({ ...job(), readers, isResumed: false, knownSplits: [] }) ?? [])
    splits.push(split);
  return splits;
}

export async function* batchesOf(source: Source): AsyncGenerator<SourceBatch> {
  for (const split of await splitsOf(source)) yield* source.scan?.read(split, undefined, job()) ?? [];
}

/** The row keys of the next batches, or of all that are left. */
export async function keysIn(
  batches: AsyncIterator<SourceBatch>,
  count = Number.POSITIVE_INFINITY,
): Promise<unknown[]> {
  const keys: unknown[] = [];
  for (let taken = 0; taken < count; taken++) {
    const next = await batches.next();
    if (next.done) break;
    keys.push(...next.value.rows.map(([key]) => key));
  }
  return keys;
}
