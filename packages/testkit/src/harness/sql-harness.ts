import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  type CatalogTable,
  type ChangelogMode,
  Duration,
  isMillraceError,
  MillraceError,
  quote,
  rowConverter,
  type Sink,
} from '@millrace/core';
import { StreamTableEnvironment, type Table } from '@millrace/table';
import {
  type JobHandle,
  parsePath,
  referenceTo,
  request,
  type Session,
  sessionOf,
  splitScript,
  type TableAccess,
  type Time,
} from '@millrace/table/internal';
import { type Changelog, Recording } from './changelog.js';
import type { GivenRow } from './given-rows.js';
import { timeOf } from './given-time.js';
import { ManualClock } from './manual-clock.js';
import { modeOf, type ReplacedTable, StandInTable } from './replaced-table.js';

type AnyRow = Record<string, unknown>;
type Reference = Parameters<TableAccess['createSource']>[0];

export interface HarnessOptions {
  /** They have the keys that SET takes. */
  readonly settings?: Readonly<Record<string, string | number | boolean>>;
  /** Where the clock starts, and by default 1970. Text is a timestamp, read in UTC unless it has an offset. */
  readonly now?: Time | string;
}

/** What would make a result depend on the machine, or wait for a clock that stands still. */
const STEADY_SETTINGS = {
  'table.local-time-zone': 'UTC',
  'pipeline.auto-watermark-interval': '0 ms',
  'table.exec.async-scalar.retry-delay': '0 ms',
  'table.exec.async-table.retry-delay': '0 ms',
};

/**
 * Runs an application's SQL over tables and a clock that a test controls. Each method resolves when every job has done
 * all that it can, and rejects with the error of one that failed.
 */
export class SqlHarness {
  /** For the application's own code. Its jobs use the replaced tables too. */
  readonly env: StreamTableEnvironment;
  readonly #session: Session;
  readonly #clock: ManualClock;
  readonly #tables = new Map<string, StandInTable>();
  readonly #sinks = new Map<string, (real: Sink | undefined) => Sink>();
  readonly #ended = new WeakSet<JobHandle>();
  readonly #readers: Promise<unknown>[] = [];

  constructor({ settings, now = 0 }: HarnessOptions = {}) {
    this.#clock = new ManualClock(timeOf(now));
    this.env = StreamTableEnvironment.create({ ...STEADY_SETTINGS, ...settings }, { clock: this.#clock });
    this.#session = sessionOf(this.env);
    this.#session.standIns = (access) => {
      const isBatch = this.#session.settings.get('execution.runtime-mode') === 'batch';
      return {
        createSource: async (table) => this.#tables.get(table.name)?.source(isBatch) ?? access.createSource(table),
        createSink: async (table) =>
          this.#sinks.get(table.name)?.(await access.createSink(table).catch(unavailable)) ?? access.createSink(table),
      };
    };
  }

  /** Runs a script. An INSERT's job goes on running. */
  async executeSql(script: string): Promise<void> {
    for (const { start, end } of splitScript(script)) await this.env.executeSql(script.slice(start, end));
    await this.settle();
  }

  /**
   * Jobs that start from now on read these rows in the place of the table's connector, and then whatever is pushed. The
   * table takes the kinds of row that its connector would send, unless `changelogMode` says others.
   */
  async replaceTable<T = AnyRow>(
    path: string,
    rows: readonly GivenRow<T>[] = [],
    options: { readonly changelogMode?: ChangelogMode } = {},
  ): Promise<ReplacedTable<T>> {
    const { table, reference } = await this.#find(path);
    const real = await this.#session.plannerContext().createSource(reference).catch(unavailable);
    const changelogMode =
      options.changelogMode ?? (real?.changelogMode?.length === 1 ? undefined : real?.changelogMode) ?? modeOf(rows);
    const standIn = new StandInTable({ name: path, table, changelogMode, settle: () => this.settle() });
    await standIn.push(...rows);
    this.#tables.set(reference.name, standIn);
    return standIn;
  }

  /** Jobs that start from now on write here in the place of the table's connector, with the kinds that it would take. */
  async replaceSink<T = AnyRow>(path: string): Promise<Changelog<T>> {
    const { table, reference } = await this.#find(path);
    const metadata = table.columns.filter((column) => column.kind === 'metadata').filter(({ virtual }) => !virtual);
    const fields = [...reference.columns, ...metadata];
    const recording = new Recording(fields, reference.primaryKey);
    const toRow = rowConverter(fields);
    this.#sinks.set(reference.name, (real) => {
      const takesUpserts = reference.primaryKey.length > 0;
      const sink: Sink = {
        changelogMode: (offered) =>
          real === undefined
            ? offered.filter((kind) => kind !== '-U' || !takesUpserts)
            : (real.changelogMode?.(offered) ?? ['+I']),
        metadata: Object.fromEntries(metadata.map(({ key, name, type }) => [key ?? name, type])),
        withMetadata: () => sink,
        withOverwrite: () => sink,
        withStaticPartition: () => sink,
        open: () => ({
          write({ rows, kinds }) {
            for (const [i, row] of rows.entries()) recording.add(toRow(row, kinds?.[i]));
          },
        }),
      };
      return sink;
    });
    return recording as Changelog<unknown> as Changelog<T>;
  }

  /** Starts a query, and records what it sends. */
  async query<T = AnyRow>(query: string | Table<T>): Promise<Changelog<T>> {
    const result = await (typeof query === 'string' ? this.env.sqlQuery(query) : query).execute();
    const schema = result.getResolvedSchema();
    const types = schema.getColumnDataTypes();
    const recording = new Recording(
      schema.getColumnNames().map((name, i) => ({ name, type: types[i].getLogicalType() })),
    );
    const record = async (): Promise<void> => {
      for await (const row of result.collect()) recording.add(row as Parameters<Recording['add']>[0]);
    };
    // `settle` reports the job's failure.
    this.#readers.push(record().catch(() => {}));
    await this.settle();
    return recording as Changelog<unknown> as Changelog<T>;
  }

  /** Moves processing time on, and stops at each timer on the way. A number counts milliseconds. */
  async advanceClock(by: Duration | number): Promise<void> {
    const millis = by instanceof Duration ? by.toMillis() : by;
    if (!Number.isSafeInteger(millis) || millis < 0) {
      throw new MillraceError(
        'VALIDATION',
        `The clock moves on by a Duration or by milliseconds, not ${quote(String(by))}.`,
      );
    }
    await this.settle();
    for (const goal = this.#clock.now() + millis; this.#clock.now() < goal; await this.settle()) this.#clock.step(goal);
  }

  /** Ends every replaced table, so that all windows close and the jobs finish. */
  async endInput(): Promise<void> {
    for (const table of this.#tables.values()) await table.end();
  }

  /** Needed only after starting a job through `env`. */
  async settle(): Promise<void> {
    await request(this.#session, async () => {});
    for (const job of this.#session.jobs.all) {
      if (this.#ended.has(job)) continue;
      try {
        await (await job.start()).untilIdle();
      } catch (error) {
        this.#ended.add(job);
        if (!isMillraceError(error) || error.code !== 'CANCELLED') throw error;
      }
    }
    // Readers take what a job has sent within the turn.
    await nextTurn();
  }

  /** Cancels the jobs that still run. */
  async close(): Promise<void> {
    await Promise.all(this.#session.jobs.all.map((job) => job.cancel()));
    await Promise.all(this.#readers);
  }

  #find(path: string): Promise<{ table: CatalogTable; reference: Reference }> {
    const { tables, catalogs } = this.#session;
    return request(this.#session, async () => {
      const { name, table } = await tables.get(catalogs.fullName(parsePath(path)), 'table');
      return { table, reference: referenceTo(name, table, table.options) };
    });
  }
}

/** The connector is not installed, or its options need what only the real place has. */
function unavailable(error: unknown): undefined {
  if (!isMillraceError(error)) throw error;
  return undefined;
}
