import { type Decoder, MAX_RECORD_BYTES } from '../spi/format.js';
import { LF, RecordBlock, SLACK_BYTES } from './record-block.js';
import { rejectRecord } from './record-problem.js';
import type { RecordReader } from './record-reader.js';
import { RecordStream } from './record-stream.js';
import { detectUtf16, matchByteOrderMark } from './text-encoding.js';

const SCRATCH_BYTES = 16 * 1024;

/** The decoder of a line-based format. It sees to chunks, positions, byte-order marks and the limit on size. */
export function createRecordDecoder(reader: RecordReader): Decoder {
  const scratch = Buffer.allocUnsafeSlow(SCRATCH_BYTES + SLACK_BYTES);
  return {
    lines: reader.lines ?? (reader.createFramer === undefined ? { breaksAtCr: true } : undefined),

    openStream: (origin, context) => new RecordStream(reader, origin, context),

    decodeMessage(message, out, origin, context) {
      if (message.length > MAX_RECORD_BYTES) {
        rejectRecord(context, message, origin(), {
          code: 'LIMIT_EXCEEDED',
          message: `the message is longer than the limit of ${MAX_RECORD_BYTES / 2 ** 20} MiB.`,
        });
        return;
      }
      const isText = reader.isBinary !== true && message.length >= 2;
      const content = isText && matchByteOrderMark(message, message.length) === 3 ? message.subarray(3) : message;
      const bytes = content.length < SCRATCH_BYTES ? scratch : Buffer.allocUnsafeSlow(content.length + 1 + SLACK_BYTES);
      bytes.set(content);
      bytes[content.length] = LF;
      const end = content.length > 0 && content[content.length - 1] === LF ? content.length : content.length + 1;
      const { ignoreErrors, charsetOption } = reader;
      const source = { context, ignoreErrors, charsetOption, isMessage: true, place: origin };
      const block = new RecordBlock(bytes, end, 1, true, source);
      const utf16 = isText ? detectUtf16(message) : undefined;
      const size = out.size;
      if (utf16 === undefined) reader.read(block, out);
      else block.reject('record', utf16);
      if (block.problem === undefined) return;
      out.truncate(size);
      rejectRecord(context, message, origin(), block.problem);
    },
  };
}
