import { createRequire } from 'node:module';
import { crc32, deflateRawSync, inflateRawSync } from 'node:zlib';
import { MAX_RECORD_BYTES, messageOf, printable, quote } from '@millrace/core';
import type * as Zstd from 'fzstd';
import type * as Snappy from 'snappy';
import { Problem } from '../problem.js';

/** A block ends with the record that fills it, so this leaves room for a record of the greatest size. */
const MAX_BLOCK_BYTES = 2 * MAX_RECORD_BYTES;

export type Transform = (bytes: Buffer) => Buffer;

interface Bzip2 {
  decode(input: Buffer, output: { writeByte(byte: number): void }): void;
}

// The libraries load on first use, since a table needs one at most.
const load = createRequire(import.meta.url);
const snappy = (): typeof Snappy => load('snappy');

export const COMPRESSORS = {
  null: (bytes) => bytes,
  deflate: (bytes) => deflateRawSync(bytes),
  snappy(bytes) {
    const checksum = Buffer.alloc(4);
    checksum.writeUInt32BE(crc32(bytes));
    return Buffer.concat([snappy().compressSync(bytes), checksum]);
  },
} as const satisfies Record<string, Transform>;

export type WrittenCodec = keyof typeof COMPRESSORS;

const DECOMPRESSORS: Readonly<Record<string, Transform>> = {
  null: (bytes) => bytes,

  deflate: (bytes) => inflateRawSync(bytes, { maxOutputLength: MAX_BLOCK_BYTES }),

  snappy(bytes) {
    let size = 0;
    for (let i = 0; i === 0 || (i < 5 && bytes[i - 1] >= 128); i++) size += (bytes[i] & 127) * 128 ** i;
    checkBlockSize(size);
    const block = snappy().uncompressSync(bytes.subarray(0, -4), { asBuffer: true }) as Buffer;
    if (crc32(block) !== bytes.readUInt32BE(bytes.length - 4)) throw new Error('its checksum is wrong');
    return block;
  },

  zstandard(bytes) {
    const parts: Uint8Array[] = [];
    let size = 0;
    const { Decompress }: typeof Zstd = load('fzstd');
    new Decompress((part) => {
      size = checkBlockSize(size + part.length);
      parts.push(part);
    }).push(bytes, true);
    return Buffer.concat(parts);
  },

  bzip2(bytes) {
    let block = Buffer.allocUnsafe(4 * bytes.length);
    let size = 0;
    const writeByte = (byte: number): void => {
      if (size === block.length) block = Buffer.concat([block], 2 * checkBlockSize(size));
      block[size++] = byte;
    };
    (load('seek-bzip') as Bzip2).decode(bytes, { writeByte });
    return block.subarray(0, size);
  },
};

export function checkBlockSize(size: number): number {
  if (size <= MAX_BLOCK_BYTES) return size;
  throw new Problem(`a block is longer than the limit of ${MAX_BLOCK_BYTES / 2 ** 20} MiB.`, {
    code: 'LIMIT_EXCEEDED',
  });
}

export function decompressorOf(codec: string): Transform {
  if (!Object.hasOwn(DECOMPRESSORS, codec)) {
    throw new Problem(`Millrace does not support the Avro codec ${quote(codec)}.`, {
      code: 'UNSUPPORTED',
      hint: `It reads ${Object.keys(DECOMPRESSORS).join(', ')}.`,
    });
  }
  return (bytes) => {
    try {
      return DECOMPRESSORS[codec](bytes);
    } catch (thrown) {
      if (thrown instanceof Problem) throw thrown;
      if ((thrown as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') checkBlockSize(Number.POSITIVE_INFINITY);
      throw new Problem(`a ${codec} block cannot be decompressed: ${printable(messageOf(thrown))}.`);
    }
  };
}
