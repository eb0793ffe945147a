import {
  type CatalogTable,
  ChangelogMode,
  type Field,
  MillraceError,
  quote,
  Row,
  type RowData,
  type RowKind,
  rowConverter,
  type Scan,
  type Source,
  type SourceBatch,
  toExternal,
} from '@millrace/core';
import { type Time, Waiters } from '@millrace/table/internal';
import { applyChange, type GivenRow, rowReader } from './given-rows.js';
import { timeOf } from './given-time.js';

/** Stands for a table that queries read. Each method resolves when every job has dealt with it, or with a job's error. */
export interface ReplacedTable<T = Record<string, unknown>> {
  insert(...rows: readonly GivenRow<T>[]): Promise<void>;
  /** Sends `-U` and `+U`, or for a table of upserts only `+U`. */
  update(before: GivenRow<T>, after: GivenRow<T>): Promise<void>;
  delete(...rows: readonly GivenRow<T>[]): Promise<void>;
  /** Sends each `Row` with its own kind. */
  push(...changes: readonly Row<unknown>[]): Promise<void>;
  /** Text is a timestamp, read in UTC unless it has an offset. Rows move the watermark too, as the table declares. */
  advanceWatermark(time: Time | string): Promise<void>;
  /** No row follows, so the watermark goes to the end of time. */
  end(): Promise<void>;
}

export interface StandInSetup {
  readonly name: string;
  readonly table: CatalogTable;
  readonly changelogMode: ChangelogMode;
  settle(): Promise<void>;
}

interface Change {
  readonly kind: RowKind;
  readonly row: unknown;
}

/** Keeps all that it was given, so each job reads the table from its start. */
export class StandInTable implements ReplacedTable {
  readonly #setup: StandInSetup;
  /** The physical columns and then the metadata, as a source gives them. */
  readonly #fields: readonly Field[];
  readonly #metadataKeys: readonly string[];
  readonly #read: (row: unknown) => RowData;
  readonly #log: SourceBatch[] = [];
  readonly #waiters = new Waiters();
  #hasEnded = false;

  constructor(setup: StandInSetup) {
    const stored = setup.table.columns.filter((column) => column.kind !== 'computed');
    const metadata = stored.filter((column) => column.kind === 'metadata');
    this.#setup = setup;
    this.#fields = [...stored.filter(({ kind }) => kind === 'physical'), ...metadata];
    this.#metadataKeys = metadata.map(({ key, name }) => key ?? name);
    const read = rowReader(stored, `Table ${quote(setup.name)}`);
    const order = this.#fields.map((field) => stored.findIndex(({ name }) => name === field.name));
    this.#read = (given) => {
      const row = read(given);
      return order.map((column) => row[column]);
    };
  }

  insert(...rows: readonly unknown[]): Promise<void> {
    return this.#send(rows.map((row) => ({ kind: '+I', row })));
  }

  update(before: unknown, after: unknown): Promise<void> {
    const changes: Change[] = [
      { kind: '-U', row: before },
      { kind: '+U', row: after },
    ];
    return this.#send(changes.slice(this.#setup.changelogMode.includes('-U') ? 0 : 1));
  }

  delete(...rows: readonly unknown[]): Promise<void> {
    return this.#send(rows.map((row) => ({ kind: '-D', row })));
  }

  push(...changes: readonly unknown[]): Promise<void> {
    return this.#send(changes.map((row) => ({ kind: kindOf(row), row })));
  }

  async advanceWatermark(time: Time | string): Promise<void> {
    if (this.#setup.table.watermark === undefined) throw this.#refusal('declares no watermark');
    await this.#append([{ rows: [], watermark: timeOf(time) }]);
  }

  end(): Promise<void> {
    this.#hasEnded = true;
    this.#waiters.wake();
    return this.#setup.settle();
  }

  /** A batch job reads the rows that the table has, and waits for no more. */
  source(isBatch: boolean, keys: readonly string[] = []): Source {
    const width = this.#fields.length - this.#metadataKeys.length;
    const columns = [...Array(width).keys(), ...keys.map((key) => width + this.#metadataKeys.indexOf(key))];
    const narrow = (row: RowData): RowData => columns.map((column) => row[column]);
    return {
      changelogMode: this.#setup.changelogMode,
      metadata: Object.fromEntries(this.#metadataKeys.map((key, i) => [key, this.#fields[width + i].type])),
      withMetadata: (wanted) => this.source(isBatch, wanted),
      scan: {
        bounded: isBatch,
        hasWatermarks: true,
        read: (_, __, { signal }) => this.#replay(narrow, isBatch, signal),
      },
      lookup: {
        open: (keyColumns) => ({
          lookup: async (wanted) =>
            wanted.map((key) =>
              this.#find(
                keyColumns.map((at) => columns[at]),
                key,
              ).map(narrow),
            ),
        }),
      },
    };
  }

  async *#replay(narrow: (row: RowData) => RowData, isBatch: boolean, signal: AbortSignal): ReturnType<Scan['read']> {
    signal.addEventListener('abort', () => this.#waiters.wake());
    for (let at = 0; ; at++) {
      await this.#waiters.until(() => at < this.#log.length || isBatch || this.#hasEnded || signal.aborted);
      if (at === this.#log.length || signal.aborted) return;
      yield { ...this.#log[at], rows: this.#log[at].rows.map(narrow) };
    }
  }

  /** The rows that the table has now, with these values in these columns. */
  #find(columns: readonly number[], values: RowData): RowData[] {
    const toRow = rowConverter(this.#fields);
    const { changelogMode, table } = this.#setup;
    const keyNames = changelogMode.length > 1 ? (table.primaryKey?.columns ?? []) : [];
    const key = keyNames.map((name) => this.#fields.findIndex((field) => field.name === name));
    const current: Row[] = [];
    for (const { rows, kinds } of this.#log)
      for (const [i, row] of rows.entries()) applyChange(current, toRow(row, kinds?.[i]), key);
    const wanted = Row.of(...columns.map((column, i) => toExternal(this.#fields[column].type)(values[i])));
    return current
      .filter((row) => wanted.equals(Row.of(...columns.map((column) => row.getField(column)))))
      .map((row) => this.#read(row.toObject()));
  }

  /** One change to a batch, as they would come from outside, but an update stays whole. */
  async #send(changes: readonly Change[]): Promise<void> {
    const batches: { rows: RowData[]; kinds: RowKind[] }[] = [];
    for (const [i, { kind, row }] of changes.entries()) {
      if (!this.#setup.changelogMode.includes(kind)) {
        throw this.#refusal(
          `takes no ${kind} rows`,
          'Give replaceTable() a changelogMode, such as ChangelogMode.all().',
        );
      }
      if (kind !== '+U' || changes[i - 1]?.kind !== '-U') batches.push({ rows: [], kinds: [] });
      batches[batches.length - 1].rows.push(this.#read(row));
      batches[batches.length - 1].kinds.push(kind);
    }
    await this.#append(batches.map(({ rows, kinds }) => (kinds[0] === '+I' ? { rows } : { rows, kinds })));
  }

  #append(batches: readonly SourceBatch[]): Promise<void> {
    if (this.#hasEnded) throw this.#refusal('has ended');
    for (const batch of batches) this.#log.push(batch);
    this.#waiters.wake();
    return this.#setup.settle();
  }

  #refusal(problem: string, hint?: string): MillraceError {
    return new MillraceError('VALIDATION', `Table ${quote(this.#setup.name)} ${problem}.`, { hint });
  }
}

function kindOf(row: unknown): RowKind {
  return row instanceof Row ? row.getKind() : '+I';
}

/** The narrowest mode that has the kinds of these rows. */
export function modeOf(rows: readonly unknown[]): ChangelogMode {
  return rows.every((row) => kindOf(row) === '+I') ? ChangelogMode.INSERT_ONLY : ChangelogMode.ALL;
}
