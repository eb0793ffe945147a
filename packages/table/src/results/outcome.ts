import { type Batch, type Field, MillraceError, type RowData, Types } from '@millrace/core';
import type { JobHandle } from './job-handle.js';

/** What a statement gives, in the engine's own values. */
export type Outcome = ListedOutcome | QueryOutcome | InsertOutcome;

/** What results and the client need of a job, wherever it runs. */
export interface FollowedJob extends Pick<JobHandle, 'status' | 'client' | 'isBounded' | 'warnings' | 'cancel'> {
  readonly plan: Pick<JobHandle['plan'], 'runtimeMode' | 'timeZone'>;
  stop(): Promise<void>;
}

interface Rows {
  readonly fields: readonly Field[];
  /** Ends when the job has ended, and fails if it failed. Returning the iterator early cancels a query. */
  batches(): AsyncIterableIterator<Batch>;
  /** Resolves when there is a first row to read, or will be none. */
  ready(): Promise<void>;
}

/** Rows that took no job: the OK of a statement with nothing to show, one long text, or a listing. */
export interface ListedOutcome extends Rows {
  readonly kind: 'ok' | 'text' | 'listing';
  readonly rows: readonly RowData[];
  readonly job?: undefined;
}

export interface QueryOutcome extends Rows {
  readonly kind: 'query';
  readonly job: FollowedJob;
  readonly maxColumnWidth: number;
  /** Whether any row may be other than an insert. For a job elsewhere, the answer takes planning. */
  mayUpdate(): Promise<boolean>;
}

export interface InsertOutcome extends Rows {
  readonly kind: 'insert';
  readonly job: FollowedJob;
}

/** The `batches` of a query, which has one reader. */
export function readOnce(open: Rows['batches']): Rows['batches'] {
  let hasReader = false;
  return () => {
    if (hasReader) {
      throw new MillraceError('VALIDATION', "A query's rows can be collected or printed only once.", {
        hint: 'Keep the rows, or run the query again.',
      });
    }
    hasReader = true;
    return open();
  };
}

function listed(kind: ListedOutcome['kind'], fields: readonly Field[], rows: readonly RowData[]): ListedOutcome {
  return {
    kind,
    fields,
    rows,
    async *batches() {
      yield { rows };
    },
    ready: async () => {},
  };
}

export function textFields(...names: string[]): Field[] {
  return names.map((name) => ({ name, type: Types.STRING }));
}

export const OK = listed('ok', textFields('result'), [['OK']]);

export function text(content: string): Outcome {
  return listed('text', textFields('result'), [[content]]);
}

export function listing(fields: readonly Field[], rows: readonly RowData[]): Outcome {
  return listed('listing', fields, rows);
}

export function nameListing(column: string, names: readonly string[]): Outcome {
  return listing(
    textFields(column),
    names.map((name) => [name]),
  );
}
