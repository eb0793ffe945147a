import type { LineLayout } from '@millrace/core';
import { ioError } from '../io-error.js';
import { QuickFile } from './quick-file.js';

const LF = 10;
const PIECE_BYTES = 1024 * 1024;
/** Where every LF ends a record, this much is read to find one. */
const PROBE_BYTES = 64 * 1024;
export const MIN_PART_BYTES = 4 * PIECE_BYTES;
const MAX_PART_BYTES = 64 * PIECE_BYTES;

/**
 * Parts grow along the file, so that a huge one has few and the readers still end at about the same time. Checkpoints
 * know parts by where they start, so the cuts are part of the stored format, and must not change.
 */
function partBytes(start: number): number {
  return Math.min(Math.max(Math.floor(start / 32), MIN_PART_BYTES), MAX_PART_BYTES);
}

/** Offsets at which a record starts, in ascending order. A very long line ends the search, and nothing is guessed. */
export async function* cutFile(path: string, size: number, lines: LineLayout): AsyncGenerator<number> {
  const endsRecord = lines.createTracker?.();
  const buffer = Buffer.allocUnsafeSlow(endsRecord === undefined ? PROBE_BYTES : PIECE_BYTES);
  try {
    const file = await QuickFile.open(path);
    try {
      const start = buffer.subarray(0, await file.read(buffer, PROBE_BYTES, 0));
      if (lines.canCut?.(start) === false) return;
      for (let at = 0, goal = partBytes(0); goal + PIECE_BYTES < size; ) {
        if (endsRecord === undefined) at = goal;
        const bytesRead = await file.read(buffer, Math.min(buffer.length, size - at), at);
        const length = buffer.subarray(0, bytesRead).lastIndexOf(LF) + 1;
        at += length;
        if (length === 0 || at >= size) return;
        const isRecordStart = endsRecord?.(buffer.subarray(0, length)) ?? true;
        if (!isRecordStart || at < goal) continue;
        yield at;
        goal = at + partBytes(at);
      }
    } finally {
      file.close();
    }
  } catch (cause) {
    throw ioError('read', path, cause);
  }
}
