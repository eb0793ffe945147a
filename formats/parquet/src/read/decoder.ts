import {
  type Decoder,
  type DecodingSchema,
  type JobContext,
  MAX_RECORD_BYTES,
  printable,
  recordError,
  type StreamDecoder,
  type StreamOrigin,
} from '@millrace/core';
import type { ParquetOptions } from '../options.js';
import { checkTypes, refuseMessages } from '../table-limits.js';
import { zoneOf } from '../time-zone.js';
import { type ReadPlan, readRows } from './file-reader.js';

export function createParquetDecoder(schema: DecodingSchema, options: ParquetOptions): Decoder {
  checkTypes(schema.columns);
  const plan: ReadPlan = { ...schema, zone: zoneOf(options), batchRows: options['batch-size'] };
  return {
    decodeMessage: refuseMessages,
    openStream: (origin, context) => wholeStream(origin, { ...plan, filters: [] }, context),
    async *readFile(file, part, context) {
      const reading = readRows(file, part, plan, context);
      for (let step = reading.next(); !step.done && !context.signal.aborted; ) {
        if ('rows' in step.value) {
          yield step.value;
          step = reading.next();
        } else {
          const bytes = await file.read(step.value.offset, step.value.length);
          step = reading.next(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
        }
      }
    },
  };
}

/** Nothing can be read before the footer, so a stream that cannot seek is held in memory until its end. */
function wholeStream({ name, position: from }: StreamOrigin, plan: ReadPlan, context: JobContext): StreamDecoder {
  const chunks: Buffer[] = [];
  let size = 0;
  let position = from ?? { offset: 0, line: 1 };
  return {
    get position() {
      return position;
    },
    decode(chunk) {
      size += chunk.length;
      if (size > MAX_RECORD_BYTES) {
        throw recordError(printable(name), {
          code: 'LIMIT_EXCEEDED',
          message: `Parquet that comes as a stream may have ${MAX_RECORD_BYTES / 2 ** 20} MiB at most.`,
          hint: 'Store it as a plain file, which has no such limit.',
        });
      }
      chunks.push(Buffer.from(chunk));
    },
    end(out) {
      if (position.offset > 0) return;
      const bytes = Buffer.concat(chunks.splice(0));
      const reading = readRows({ name, size }, { start: 0, end: size }, plan, context);
      let { line } = position;
      for (let step = reading.next(); !step.done; ) {
        if ('rows' in step.value) {
          for (const row of step.value.rows) out.add(row);
          line = step.value.position.line;
          step = reading.next();
        } else step = reading.next(bytes.subarray(step.value.offset, step.value.offset + step.value.length));
      }
      position = { offset: size, line };
    },
  };
}
