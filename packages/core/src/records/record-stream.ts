import { MAX_RECORD_BYTES, type StreamDecoder, type StreamOrigin, type StreamPosition } from '../spi/format.js';
import type { JobContext } from '../spi/job-context.js';
import { printable } from '../text.js';
import type { BatchBuilder } from '../values/batch.js';
import type { Json } from '../values/value.js';
import { type BlockSource, CR, LF, RecordBlock, SLACK_BYTES } from './record-block.js';
import { recordError, rejectRecord } from './record-problem.js';
import type { Framer, RecordReader } from './record-reader.js';
import { detectUtf16, matchByteOrderMark } from './text-encoding.js';

// A block of this size stays in the processor's cache, and its text in V8's young generation.
const PIECE_BYTES = 64 * 1024;

/** Holds a piece, and what the last one left unfinished. */
const USUAL_BUFFER_BYTES = 2 * PIECE_BYTES + SLACK_BYTES;

/** That of the last stream. A new one for each part of a file would set off full garbage collections. */
let spareBuffer: Buffer | undefined;

const findLineBreak: Framer = (bytes, start, end) => {
  for (let at = start; at < end; at++) if (bytes[at] === LF || bytes[at] === CR) return at;
  return -1;
};

/** Cuts chunks into blocks of whole lines, and carries the unfinished record from one chunk to the next. */
export class RecordStream implements StreamDecoder {
  readonly #reader: RecordReader;
  readonly #source: BlockSource;
  /** Its first `#length` bytes are unread, and begin with a record. */
  #buffer: Buffer = Buffer.alloc(0);
  #length = 0;
  #offset: number;
  #line: number;
  #state: Json | undefined;
  #isEncodingKnown: boolean;
  /** It has seen the first `#framed` bytes, and found no end of a record in them. */
  #framer: Framer;
  #framed = 0;

  constructor(reader: RecordReader, { name, position }: StreamOrigin, context: JobContext) {
    this.#reader = reader;
    this.#source = {
      context,
      ignoreErrors: reader.ignoreErrors,
      charsetOption: reader.charsetOption,
      isMessage: false,
      place: (line) => `${printable(name)}, line ${line}`,
    };
    this.#offset = position?.offset ?? 0;
    this.#line = position?.line ?? 1;
    this.#state = this.#offset === 0 ? reader.initialState : position?.header;
    this.#isEncodingKnown = this.#offset > 0 || reader.isBinary === true;
    this.#framer = this.#newFramer();
  }

  get position(): StreamPosition {
    const [offset, line, header] = [this.#offset, this.#line, this.#state];
    return header === undefined ? { offset, line } : { offset, line, header };
  }

  decode(chunk: Uint8Array, out: BatchBuilder): void {
    for (let start = 0; start < chunk.length; start += PIECE_BYTES) {
      this.#append(chunk.subarray(start, start + PIECE_BYTES));
      if (!this.#isEncodingKnown) this.#checkEncoding();
      if (this.#isEncodingKnown && this.#holdsRecord()) this.#read(this.#endOfLines(), false, out);
    }
  }

  end(out: BatchBuilder): void {
    if (this.#length > 0) {
      const endOffset = this.#offset + this.#length;
      if (this.#buffer[this.#length - 1] !== LF) this.#append(Uint8Array.of(LF));
      this.#read(this.#length, true, out);
      this.#offset = endOffset;
    }
    if (this.#buffer.length === USUAL_BUFFER_BYTES) spareBuffer = this.#buffer;
    this.#buffer = Buffer.alloc(0);
    this.#length = 0;
  }

  #append(piece: Uint8Array): void {
    const length = this.#length + piece.length;
    if (length + SLACK_BYTES > this.#buffer.length) {
      const grown = allocate(Math.min(2 * length, MAX_RECORD_BYTES + 2 * PIECE_BYTES) + SLACK_BYTES);
      this.#buffer.copy(grown, 0, 0, this.#length);
      this.#buffer = grown;
    }
    this.#buffer.set(piece, this.#length);
    this.#length = length;
  }

  #checkEncoding(): void {
    const matched = matchByteOrderMark(this.#buffer, this.#length);
    if (this.#length < 2 || (this.#length === 2 && matched === 2)) return;
    this.#isEncodingKnown = true;
    const utf16 = detectUtf16(this.#buffer);
    if (utf16 !== undefined) throw recordError(this.#source.place(1), utf16);
    if (matched === 3) this.#drop(3);
  }

  #holdsRecord(): boolean {
    const recordEnd = this.#framer(this.#buffer, this.#framed, this.#length);
    this.#framed = this.#length;
    if ((recordEnd < 0 ? this.#length : recordEnd) <= MAX_RECORD_BYTES) return recordEnd >= 0;
    throw recordError(this.#source.place(this.#line), {
      code: 'LIMIT_EXCEEDED',
      message: `the record is longer than the limit of ${MAX_RECORD_BYTES / 2 ** 20} MiB.`,
      hint: 'Each record must end with a line break. Look for a quote that is never closed, or for the wrong format.',
    });
  }

  /** A CR in the last byte waits for the next one, so that no position falls inside a CRLF. */
  #endOfLines(): number {
    const buffer = this.#buffer;
    let end = buffer[this.#length - 1] === CR ? this.#length - 1 : this.#length;
    while (end > 0 && buffer[end - 1] !== LF && buffer[end - 1] !== CR) end--;
    return end;
  }

  #read(end: number, isLast: boolean, out: BatchBuilder): void {
    const { context } = this.#source;
    if (context.rejectRecord === undefined) {
      const block = this.#newBlock(this.#buffer, end, isLast, this.#source);
      const count = this.#reader.read(block, out);
      this.#goOnFrom(block);
      this.#drop(count);
    } else if (!this.#readIfClean(end, isLast, out)) this.#readSingly(end, isLast, out);
  }

  /** Leaves no trace if anything is wrong in the block. */
  #readIfClean(end: number, isLast: boolean, out: BatchBuilder): boolean {
    const size = out.size;
    const block = this.#newBlock(this.#buffer, end, isLast, { ...this.#source, ignoreErrors: false });
    const count = this.#reader.read(block, out);
    if (block.problem !== undefined) {
      out.truncate(size);
      return false;
    }
    this.#goOnFrom(block);
    this.#drop(count);
    return true;
  }

  /** Gives each record a block of its own, so that a bad one is known by its bytes, whatever the format. */
  #readSingly(end: number, isLast: boolean, out: BatchBuilder): void {
    const buffer = this.#buffer;
    const source = this.#source;
    let start = 0;
    while (start < end) {
      const found = this.#newFramer()(buffer, start, end);
      if (found < 0 && !isLast) break;
      const lineBreak = found < 0 ? end - 1 : found;
      const next =
        lineBreak + (buffer[lineBreak] === CR && lineBreak + 1 < end && buffer[lineBreak + 1] === LF ? 2 : 1);
      const size = out.size;
      const block = this.#newBlock(buffer.subarray(start, next), next - start, isLast, source);
      this.#reader.read(block, out);
      if (block.problem !== undefined) {
        out.truncate(size);
        rejectRecord(source.context, buffer.subarray(start, lineBreak), source.place(this.#line), block.problem);
      }
      this.#goOnFrom(block);
      start = next;
    }
    this.#drop(start);
  }

  #newBlock(bytes: Buffer, end: number, isLast: boolean, source: BlockSource): RecordBlock {
    const block = new RecordBlock(bytes, end, this.#line, isLast, source);
    block.state = this.#state;
    return block;
  }

  #goOnFrom({ line, state }: RecordBlock): void {
    this.#line = line;
    this.#state = state;
  }

  #newFramer(): Framer {
    return this.#reader.createFramer?.(this.#state) ?? findLineBreak;
  }

  #drop(count: number): void {
    this.#buffer.copyWithin(0, count, this.#length);
    this.#length -= count;
    this.#offset += count;
    this.#framer = this.#newFramer();
    this.#framed = 0;
  }
}

function allocate(bytes: number): Buffer {
  const spare = spareBuffer;
  if (spare === undefined || spare.length < bytes) return Buffer.allocUnsafeSlow(bytes);
  spareBuffer = undefined;
  return spare;
}
