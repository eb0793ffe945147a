import { quote } from '@millrace/core';
import { errorAt, type Span } from '@millrace/core/internal';
import type { SortKey, TimeDomain } from '../physical/plan.js';
import type { Stream } from './stream.js';

/** The time attribute that an order runs along, if its first key is one and ascends. */
export function timeOfOrder([first]: readonly SortKey[], input: Stream): TimeDomain | undefined {
  return first === undefined || first.descending ? undefined : input.columns[first.column].time;
}

/** `subject` starts the sentence. */
export function notATimeAttribute(subject: string, input: Stream, column: number, span: Span | undefined): Error {
  return errorAt(
    span,
    'VALIDATION',
    `${subject} on a stream needs a time attribute, and ${quote(input.fields[column].name)} is not one here.`,
    {
      hint: [
        'Declare a WATERMARK FOR the column, or use a column AS PROCTIME(), or run in batch mode.',
        'A time attribute becomes an ordinary column in any expression, and after a regular join, a GROUP BY or a Top-N.',
      ].join('\n'),
    },
  );
}
