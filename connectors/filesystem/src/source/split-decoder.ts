import { stat } from 'node:fs/promises';
import {
  type Batch,
  BatchBuilder,
  type Decoder,
  type JobContext,
  type SourceBatch,
  type StreamPosition,
} from '@millrace/core';
import { attempt } from '../io-error.js';
import type { FileSplit } from './file-splits.js';
import { LineCounter } from './line-counter.js';
import { changedFile, isCompressed, readChunks } from './read-chunks.js';
import { readBySeeking } from './seeking.js';

/** In the middle of a file that was cut, the line may not have been counted. */
export type FilePosition = StreamPosition | { readonly offset: number };

type Batches<Position extends FilePosition> = AsyncIterable<SourceBatch<Position> & { readonly position: Position }>;

/** The rows of a small batch die before the garbage collector has to move them. */
const BATCH_BYTES = 64 * 1024;

/** Reads splits through a format. */
export class SplitDecoder {
  readonly #decoder: Decoder;
  readonly #lines: LineCounter;

  constructor(decoder: Decoder) {
    this.#decoder = decoder;
    this.#lines = new LineCounter(decoder.lines?.breaksAtCr ?? false);
  }

  async *read(
    path: string,
    split: FileSplit,
    from: FilePosition | undefined,
    context: JobContext,
  ): Batches<FilePosition> {
    if (this.#decoder.readFile !== undefined && !isCompressed(path)) {
      return yield* readBySeeking(this.#decoder, path, split, from as StreamPosition | undefined, context);
    }
    const { part } = split;
    if (from !== undefined && !isCompressed(path)) {
      const { size } = await attempt('read', path, () => stat(path));
      if (part === undefined ? size < from.offset : size !== part.fileSize) throw changedFile(path);
    }
    let { offset } = from ?? { offset: part?.start ?? 0 };
    if (from !== undefined && 'line' in from) return yield* this.#decode(path, from, part?.end, context);
    if (offset === 0) return yield* this.#decode(path, undefined, part?.end, context);

    // Only a bad record needs the number of its line. So the first one is read again, once the lines are counted.
    const strict = { ...context, rejectRecord: undefined, reportIgnored: stopAtBadInput };
    try {
      for await (const batch of this.#decode(path, { offset, line: 1 }, part?.end, strict)) {
        offset = batch.position.offset;
        yield positioned(batch, { offset });
      }
    } catch {
      const line = await this.#lines.lineAt(path, offset, context.signal);
      yield* this.#decode(path, { offset, line }, part?.end, context);
    }
  }

  async *#decode(
    path: string,
    from: StreamPosition | undefined,
    end: number | undefined,
    context: JobContext,
  ): Batches<StreamPosition> {
    const stream = this.#decoder.openStream({ name: path, position: from }, context);
    const out = new BatchBuilder();
    let { offset } = stream.position;
    for await (const chunk of readChunks(path, offset, end)) {
      for (let start = 0; start < chunk.length; start += BATCH_BYTES) {
        if (context.signal.aborted) return;
        stream.decode(chunk.subarray(start, start + BATCH_BYTES), out);
        const { position } = stream;
        // A batch of no rows still carries the records that were rejected past a checkpoint.
        if (out.size > 0 || position.offset > offset) yield positioned(out.take(), position);
        offset = position.offset;
      }
    }
    stream.end(out);
    if (out.size > 0 || stream.position.offset > offset) yield positioned(out.take(), stream.position);
  }
}

/** A spread would give each batch a hidden class of its own, which only a full collection frees. */
function positioned<Position>({ rows, kinds }: Batch, position: Position): Batch & { readonly position: Position } {
  return { rows, kinds, position };
}

function stopAtBadInput(): never {
  throw new Error('The line of bad input is not known yet.');
}
