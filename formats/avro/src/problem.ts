import { type ErrorCode, type JobContext, type RecordProblem, recordError, rejectRecord } from '@millrace/core';

/** What is wrong with some data, before its place is known. It is no Error, so it costs no stack trace. */
export class Problem implements RecordProblem {
  readonly message: string;
  readonly hint: string | undefined;
  readonly code: ErrorCode;
  column: string | undefined;

  constructor(message: string, { hint, code = 'BAD_RECORD', column }: Omit<RecordProblem, 'message'> = {}) {
    this.message = message;
    this.hint = hint;
    this.code = code;
    this.column = column;
  }
}

export function inColumn(thrown: unknown, name: string): unknown {
  if (thrown instanceof Problem) {
    thrown.column = thrown.column === undefined ? name : `${name}.${thrown.column}`;
  }
  return thrown;
}

export function placed(thrown: unknown, place: string): unknown {
  return thrown instanceof Problem ? recordError(place, thrown) : thrown;
}

/** Fails, unless the job sets bad records aside. */
export function reject(thrown: unknown, bytes: Uint8Array, position: string, context: JobContext): void {
  if (!(thrown instanceof Problem)) throw thrown;
  rejectRecord(context, bytes, position, thrown);
}
