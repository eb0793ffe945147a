import { isUtf8 } from 'node:buffer';
import type { JobContext } from '../spi/job-context.js';
import type { Json } from '../values/value.js';
import { describeProblem, type RecordProblem, recordError } from './record-problem.js';
import { invalidUtf8 } from './text-encoding.js';

export const LF = 10;
export const CR = 13;
/** A block's buffer goes on for this many bytes past its end, so that a word can be read at any offset. */
export const SLACK_BYTES = 3;

/** Where the records of a block come from. */
export interface BlockSource {
  readonly context: JobContext;
  readonly ignoreErrors: boolean;
  readonly isMessage: boolean;
  readonly charsetOption: string | undefined;
  place(line: number): string;
}

/**
 * Some whole lines, as a format reads them. The byte before `end` is a line break, so a loop that stops at line breaks
 * needs no other bound. The bytes are reused once the format returns.
 */
export class RecordBlock {
  readonly bytes: Buffer;
  readonly end: number;
  /** The same bytes, to be read four at a time from any offset before `end`. What lies past `end` means nothing. */
  readonly words: DataView;
  /** A character for each byte. Slicing it is far cheaper than decoding, and gives the same where the text is ASCII. */
  readonly latin1: string;
  /** Where this is false, each record must pass {@link checkUtf8}. */
  readonly isUtf8: boolean;
  readonly isMessage: boolean;
  /** Whether the input ends here, so that an unfinished record is a bad one. */
  readonly isLast: boolean;
  /** The line on which the current record starts. The format keeps it up to date. */
  line: number;
  /** What the format remembers of the stream so far, such as its header. It is undefined in a later part of a file. */
  state: Json | undefined;
  /** The second result of a function that reads a value: the offset after it. */
  at = 0;
  /** Where the job takes bad records: the first problem that makes one. Its rows are then taken back. */
  problem: RecordProblem | undefined;
  readonly #source: BlockSource;

  constructor(bytes: Buffer, end: number, line: number, isLast: boolean, source: BlockSource) {
    this.bytes = bytes;
    this.end = end;
    this.words = new DataView(bytes.buffer, bytes.byteOffset, end + SLACK_BYTES);
    this.latin1 = bytes.toString('latin1', 0, end);
    this.isUtf8 = isUtf8(new Uint8Array(bytes.buffer, bytes.byteOffset, end));
    this.isMessage = source.isMessage;
    this.isLast = isLast;
    this.line = line;
    this.#source = source;
  }

  /** The text of a range of bytes. `bits` is their bitwise OR, which tells whether they are ASCII. */
  text(start: number, end: number, bits = 0x80): string {
    return bits < 0x80 ? this.latin1.slice(start, end) : this.bytes.toString('utf8', start, end);
  }

  /** Steps over the line break at `at`, be it LF, CRLF or CR, and counts it. */
  nextLine(at: number): number {
    this.line++;
    return this.bytes[at] === CR && at + 1 < this.end && this.bytes[at + 1] === LF ? at + 2 : at + 1;
  }

  /** Rejects a record that is not UTF-8. */
  checkUtf8(start: number, end: number): boolean {
    if (this.isUtf8 || isUtf8(this.bytes.subarray(start, end))) return true;
    this.reject('record', invalidUtf8(this.bytes.subarray(start, end), this.#source.charsetOption));
    return false;
  }

  /** For a problem after which no record can be trusted, so that it is never ignored. */
  fail(problem: RecordProblem): never {
    throw recordError(this.#source.place(this.line), problem);
  }

  /** Throws an error that names the current record, unless errors are ignored or the job takes bad records. */
  reject(what: 'field' | 'record', problem: RecordProblem): void {
    const { line } = this;
    const source = this.#source;
    const keepsRecord = source.ignoreErrors && what === 'field';
    if (source.context.rejectRecord !== undefined && !keepsRecord) this.problem ??= problem;
    else if (source.ignoreErrors)
      source.context.reportIgnored(what, () => describeProblem(source.place(line), problem));
    else throw recordError(source.place(line), problem);
  }
}
