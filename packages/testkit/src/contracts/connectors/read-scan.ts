import { setTimeout as sleep } from 'node:timers/promises';
import type { Batch, Json, Scan, SourceBatch, Split, SplitContext } from '@millrace/core';
import { fail, settlesWithin, throughJson } from '../support/expect.js';
import type { Job, Trial } from '../support/trial.js';
import { joinBatches } from '../values/samples.js';

/** How long an unbounded scan is watched for rows that should not come. */
const QUIET_MILLIS = 100;

/** What was read, by split. */
export type Reading = readonly { readonly split: Split; readonly batches: SourceBatch[] }[];

export interface ReadPlan {
  /** Ends an unbounded scan. A bounded one is always read to its end. */
  isEnough(read: Batch): boolean;
  readonly readers?: number;
  /** Reads only this split, from this position. */
  readonly from?: { readonly split: Split; readonly position: Json };
}

export function allOf(reading: Reading): Batch {
  return joinBatches(reading.flatMap(({ batches }) => batches));
}

export function splitsOf(scan: Scan, job: Job, readers = 1): Iterable<Split> | AsyncIterable<Split> {
  const context: SplitContext = { ...job, readers, isResumed: false, knownSplits: [] };
  return scan.splits?.(context) ?? [{ id: 'table' }];
}

/** Reads a scan as the engine does. */
export async function readScan(trial: Trial, scan: Scan, { isEnough, readers, from }: ReadPlan): Promise<Reading> {
  const job = trial.job();
  const reading: Reading[number][] = [];
  const reads: Promise<void>[] = [];
  const [enough, wake] = latch();
  const failures: unknown[] = [];
  const noteFailure = (error: unknown): void => {
    if (!job.signal.aborted) failures.push(error);
    job.cancel();
    wake();
  };

  async function read(split: Split): Promise<void> {
    if (reading.some((known) => known.split.id === split.id)) fail(`Two splits have the id '${split.id}'.`);
    const batches: SourceBatch[] = [];
    reading.push({ split, batches });
    for await (const batch of scan.read(split, from?.position, job)) {
      if (job.signal.aborted) return;
      const position = batch.position === undefined ? undefined : throughJson(batch.position, 'A position');
      batches.push(position === undefined ? batch : { ...batch, position });
      if (!scan.bounded && isEnough(allOf(reading))) wake();
    }
  }

  async function readSplits(): Promise<void> {
    for await (const split of from === undefined ? splitsOf(scan, job, readers) : [from.split]) {
      if (job.signal.aborted) break;
      reads.push(read(throughJson(split, 'A split')).catch(noteFailure));
      if (!scan.concurrentSplits) await reads.at(-1);
    }
  }

  const ended = readSplits()
    .catch(noteFailure)
    .then(() => Promise.all(reads));
  if (scan.bounded) await trial.expectToStop(ended, 'A bounded scan');
  else {
    if (!isEnough({ rows: [] })) await settlesWithin(Promise.race([ended, enough]), trial.patience);
    await settlesWithin(ended, QUIET_MILLIS);
  }
  job.cancel();
  await trial.expectToStop(ended, 'A cancelled scan');
  if (failures.length > 0) throw failures[0];
  return reading;
}

/** A scan that has given its first rows, and has not been asked for more. */
export interface PausedScan {
  /** Stops as the engine does: by the signal, and by returning the iterators. */
  stop(): Promise<void>;
}

export async function pauseScan(trial: Trial, scan: Scan): Promise<PausedScan> {
  const job = trial.job();
  const [resumed, resume] = latch();
  const [paused, pause] = latch();
  const held: Batch[] = [];
  const reads: Promise<void>[] = [];

  async function read(split: Split): Promise<void> {
    for await (const batch of scan.read(split, undefined, job)) {
      if (job.signal.aborted) return;
      if (batch.rows.length === 0) continue;
      held.push(batch);
      pause();
      return await resumed;
    }
  }

  const ended = (async () => {
    for await (const split of splitsOf(scan, job)) {
      if (job.signal.aborted) break;
      reads.push(read(split));
      if (scan.concurrentSplits) reads.at(-1)?.catch(pause);
      else await reads.at(-1);
      if (job.signal.aborted) break;
    }
    await Promise.all(reads);
  })();
  const stop = async (): Promise<void> => {
    job.cancel();
    resume();
    await trial.expectToStop(ended, 'A cancelled scan');
    held.length = 0;
  };
  trial.onRelease(stop);
  const started = Promise.race([paused, ended]);
  await trial.expectToStop(started, 'The first batch');
  await started;
  if (held.length === 0) await Promise.all(reads).then(() => fail('The scan gave no rows.'));
  // Time to read ahead, for a source that would.
  await sleep(3 * QUIET_MILLIS);
  return { stop };
}

/** A promise, and the function that resolves it. */
function latch(): [Promise<void>, () => void] {
  let open = (): void => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return [opened, open];
}
