import type { JobContext, RejectedRecord } from '@millrace/core';
import { sliceBatch } from '../slice-batch.js';
import type { Place } from './progress.js';
import type { SourceSetup } from './source-task.js';
import type { Stretch } from './split-reader.js';

/** Reads a split from a place on. */
export async function* readSplit(
  { scan, compute, onRejected }: SourceSetup,
  start: Place,
  context: JobContext,
): AsyncIterable<Stretch> {
  const { split } = start;
  const pending: RejectedRecord[] = [];
  const rejectRecord = onRejected && ((record: RejectedRecord): void => void pending.push(record));
  let from: Place = { split, position: start.position, skip: start.skip };
  let toSkip = start.skip;
  for await (const read of scan.read(split, start.position, { ...context, rejectRecord })) {
    const { position, watermark } = read;
    const skipped = Math.min(toSkip, read.rows.length);
    const batch = skipped === 0 ? read : sliceBatch(read, skipped);
    // Without positions, a batch that is skipped whole was taken whole before.
    if (position === undefined && toSkip > 0 && batch.rows.length === 0) pending.length = 0;
    toSkip -= skipped;
    const to =
      position === undefined ? { ...from, skip: from.skip + batch.rows.length } : { split, position, skip: toSkip };
    yield { batch: compute?.(batch) ?? batch, rejected: pending.splice(0), watermark, from, to };
    from = to;
  }
  if (pending.length > 0) yield { batch: { rows: [] }, rejected: pending, from, to: from };
}
