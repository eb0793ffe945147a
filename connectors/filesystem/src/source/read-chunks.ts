import { createReadStream } from 'node:fs';
import { extname } from 'node:path';
import { pipeline, type Transform } from 'node:stream';
import zlib from 'node:zlib';
import { MillraceError } from '@millrace/core';
import { ioError, quotePath } from '../io-error.js';
import { QuickFile } from './quick-file.js';

/** Large enough that the calls are few, and small enough to stay in a core's cache. */
const CHUNK_BYTES = 256 * 1024;

/** That of the last file. A new one for each would set off full garbage collections. */
let spareBuffer: Buffer | undefined;

type CreateDecompressor = (options: { chunkSize: number }) => Transform;

/** Flink's extensions. Undefined stands for one that this Node cannot read. */
const DECOMPRESSORS = new Map<string, CreateDecompressor | undefined>([
  ['.gz', zlib.createGunzip],
  ['.gzip', zlib.createGunzip],
  ['.deflate', zlib.createInflate],
  ['.zst', (zlib as { createZstdDecompress?: CreateDecompressor }).createZstdDecompress],
  ['.bz2', undefined],
  ['.xz', undefined],
  ['.snappy', undefined],
  ['.lz4', undefined],
  ['.lzo', undefined],
  ['.lzo_deflate', undefined],
]);

export function isCompressed(path: string): boolean {
  return DECOMPRESSORS.has(extname(path).toLowerCase());
}

/**
 * The file's bytes from `offset` on, decompressed as its name says. Only a plain file may have an `end`. A chunk is
 * valid until the next is asked for.
 */
export async function* readChunks(path: string, offset: number, end = Infinity): AsyncIterable<Buffer> {
  const extension = extname(path).toLowerCase();
  const decompressor = DECOMPRESSORS.get(extension);
  if (decompressor === undefined && isCompressed(path)) {
    const why = extension === '.zst' ? 'need Node 22.15 or later' : 'are not supported';
    throw new MillraceError('UNSUPPORTED', `Cannot read ${quotePath(path)}: ${extension} files ${why}.`, {
      hint: 'Decompress it first, or compress it with gzip.',
    });
  }
  try {
    yield* decompressor === undefined
      ? plainChunks(path, offset, end)
      : decompressedChunks(path, offset, decompressor({ chunkSize: CHUNK_BYTES }));
  } catch (cause) {
    throw ioError('read', path, cause);
  }
}

async function* plainChunks(path: string, offset: number, end: number): AsyncIterable<Buffer> {
  const file = end < Infinity ? QuickFile.reopen(path) : await QuickFile.open(path);
  const buffer = spareBuffer ?? Buffer.allocUnsafeSlow(CHUNK_BYTES);
  spareBuffer = undefined;
  try {
    let position = offset;
    while (position < end) {
      const size = await file.read(buffer, Math.min(CHUNK_BYTES, end - position), position);
      if (size === 0) break;
      position += size;
      yield buffer.subarray(0, size);
    }
    if (position < end && end !== Infinity) throw changedFile(path);
  } finally {
    spareBuffer = buffer;
    file.close();
  }
}

async function* decompressedChunks(path: string, offset: number, decompressor: Transform): AsyncIterable<Buffer> {
  let toSkip = offset;
  // The loop sees the pipeline's error, and closes it when it stops early.
  const chunks: AsyncIterable<Buffer> = pipeline(createReadStream(path), decompressor, () => {});
  for await (const chunk of chunks) {
    if (toSkip < chunk.length) yield chunk.subarray(toSkip);
    toSkip = Math.max(toSkip - chunk.length, 0);
  }
  if (toSkip > 0) throw changedFile(path);
}

export function changedFile(path: string): MillraceError {
  return new MillraceError('BAD_RECORD', `The file ${quotePath(path)} has changed since the job began to read it.`, {
    hint: 'Put it back as it was, or start the job anew. New rows belong in new files.',
  });
}
