import { type Encoder, type Field, MillraceError, type StreamEncoder } from '@millrace/core';
import type { ParquetOptions } from '../options.js';
import { checkTypes, refuseMessages } from '../table-limits.js';
import { FileWriter } from './file-writer.js';
import { Shredder } from './shredder.js';

/** The files that are open at once share this, so writing many partitions makes smaller row groups. */
const SHARED_BYTES = 128 * 2 ** 20;
const MIN_SHARE_BYTES = 256 * 1024;
const ROWS_BETWEEN_CHECKS = 256;

export function createParquetEncoder(columns: readonly Field[], options: ParquetOptions): Encoder {
  checkTypes(columns);
  if (columns.length === 0) {
    throw new MillraceError('VALIDATION', 'A Parquet file needs a column besides the partition keys.');
  }
  const shredder = new Shredder(columns, options);
  const blockSize = options['block.size'];
  let openFiles = 0;

  function openStream(): StreamEncoder {
    const file = new FileWriter(shredder, options);
    openFiles++;
    return {
      encode({ rows }) {
        const share = Math.max(Math.max(SHARED_BYTES, blockSize) / openFiles, MIN_SHARE_BYTES);
        for (let start = 0; start < rows.length; start += ROWS_BETWEEN_CHECKS) {
          file.add(rows.slice(start, start + ROWS_BETWEEN_CHECKS));
          if (file.heldBytes >= Math.min(blockSize, share)) file.endRowGroup();
        }
        return file.take();
      },
      end() {
        openFiles--;
        file.endFile();
        return file.take();
      },
    };
  }

  return {
    encodeMessage: refuseMessages,
    encodeBatch(batch) {
      const stream = openStream();
      return Buffer.concat([stream.encode(batch), stream.end()]);
    },
    openStream,
  };
}
