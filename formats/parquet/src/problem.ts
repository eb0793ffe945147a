import type { ErrorCode, RecordProblem } from '@millrace/core';

/** What is wrong with a file or a value, before its place is known. It is no Error, so it costs no stack trace. */
export class Problem implements RecordProblem {
  readonly message: string;
  readonly hint: string | undefined;
  readonly code: ErrorCode;
  readonly column: string | undefined;

  constructor(message: string, { hint, code = 'BAD_RECORD', column }: Omit<RecordProblem, 'message'> = {}) {
    this.message = message;
    this.hint = hint;
    this.code = code;
    this.column = column;
  }

  in(column: string): Problem {
    return new Problem(this.message, { hint: this.hint, code: this.code, column: this.column ?? column });
  }
}

export function damage(reason: string): Problem {
  return new Problem(`the Parquet file is damaged: ${reason}.`);
}

/** Reading past the end of some bytes throws whatever the runtime or a library sees fit. */
export function problemOf(thrown: unknown, part: string): Problem {
  return thrown instanceof Problem ? thrown : damage(`${part} cannot be decoded`);
}

export function tooLarge(what: string, limit: string): Problem {
  return new Problem(`${what} passes the limit of ${limit}.`, { code: 'LIMIT_EXCEEDED' });
}
