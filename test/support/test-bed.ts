import {
  type Batch,
  type ChangelogMode,
  defineConnector,
  type RowData,
  type RowKind,
  rowConverter,
  type Sink,
  type Source,
  type TableContext,
} from '@millrace/core';
import { TableEnvironment, type TableResult } from '@millrace/table';
import { onTestFinished } from 'vitest';
import { ManualClock, settle } from './manual-clock.js';
import { createTable, type TableOptions } from './statements.js';

/** One split of a hand-fed source. Values are in the engine's form, so a TIMESTAMP(3) is a count of milliseconds. */
export class FeedSplit {
  readonly #batches: Batch[] = [];
  #hasEnded = false;
  #wake = (): void => {};

  /** Offers one batch of inserts, and lets the job settle. */
  insert(...rows: RowData[]): Promise<void> {
    return this.#offer({ rows });
  }

  /** Offers one batch of changes, such as `['-D', 1, 'a']`, and lets the job settle. */
  change(...changes: (readonly [RowKind, ...RowData])[]): Promise<void> {
    return this.#offer({ rows: changes.map(([, ...row]) => row), kinds: changes.map(([kind]) => kind) });
  }

  end(): Promise<void> {
    this.#hasEnded = true;
    this.#wake();
    return settle();
  }

  async *read(signal: AbortSignal): AsyncIterable<Batch> {
    signal.addEventListener('abort', () => this.#wake());
    while (!signal.aborted) {
      const batch = this.#batches.shift();
      if (batch !== undefined) yield batch;
      else if (this.#hasEnded) return;
      else await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }

  #offer(batch: Batch): Promise<void> {
    this.#batches.push(batch);
    this.#wake();
    return settle();
  }
}

/** What a collecting sink has been given. */
export class Collected {
  readonly #changes: string[] = [];

  add(changes: readonly string[]): void {
    for (const change of changes) this.#changes.push(change);
  }

  /** The changes since the last call, such as `+I[1, a]`. */
  take(): string[] {
    return this.#changes.splice(0);
  }
}

interface MoreOptions {
  /** Further entries of the WITH clause. */
  readonly options?: TableOptions | undefined;
}

interface Connector {
  createSource?(table: TableContext): Source;
  createSink?(table: TableContext): Sink;
}

/** An environment in UTC on a manual clock. The jobs that it starts are cancelled when the test ends. */
export class TestBed {
  readonly clock = new ManualClock();
  readonly env: TableEnvironment;
  #connectors = 0;

  constructor(settings: Readonly<Record<string, string>> = {}) {
    this.env = TableEnvironment.create({ 'table.local-time-zone': 'UTC', ...settings }, { clock: this.clock });
  }

  /** Creates a table, given as `name (columns)`, that has a connector of its own. */
  async table(
    definition: string,
    { createSource, createSink }: Connector,
    { options }: MoreOptions = {},
  ): Promise<void> {
    const identifier = `test-${++this.#connectors}`;
    this.env.registerFactory(
      defineConnector({
        identifier,
        options: {},
        createSource: createSource && ((_, table) => createSource(table)),
        createSink: createSink && ((_, table) => createSink(table)),
      }),
    );
    await this.env.executeSql(createTable(definition, { connector: identifier, ...options }));
  }

  /** Creates an unbounded table, and gives its splits, each of which has its own watermark. It can be read once. */
  async source(
    definition: string,
    { splits = 1, changelogMode, options }: MoreOptions & { splits?: number; changelogMode?: ChangelogMode } = {},
  ): Promise<FeedSplit[]> {
    const feeds = Array.from({ length: splits }, () => new FeedSplit());
    const source: Source = {
      changelogMode,
      scan: {
        bounded: false,
        concurrentSplits: true,
        splits: () => feeds.map((_, index) => ({ id: String(index) })),
        read: ({ id }, _, { signal }) => feeds[Number(id)].read(signal),
      },
    };
    await this.table(definition, { createSource: () => source }, { options });
    return feeds;
  }

  /** Creates a table that collects what is written to it. By default it takes whatever the query sends. */
  async sink(definition: string, changelogMode?: ChangelogMode): Promise<Collected> {
    const collected = new Collected();
    await this.table(definition, {
      createSink({ columns }) {
        const toRow = rowConverter(columns);
        const write = ({ rows, kinds }: Batch): void =>
          collected.add(rows.map((row, i) => String(toRow(row, kinds?.[i]))));
        return { changelogMode: (offered) => changelogMode ?? offered, open: () => ({ write }) };
      },
    });
    return collected;
  }

  /** Starts an INSERT, and lets it settle. */
  async start(statement: string): Promise<TableResult> {
    const result = await this.env.executeSql(statement);
    onTestFinished(() => result.getJobClient()?.cancel());
    await settle();
    return result;
  }

  /** Starts a query, and collects its changes. `done` settles as the job ends. */
  async query(sql: string): Promise<{ take(): string[]; readonly done: Promise<void>; readonly result: TableResult }> {
    const result = await this.start(sql);
    const collected = new Collected();
    const done = (async () => {
      for await (const row of result.collect()) collected.add([String(row)]);
    })();
    done.catch(() => {});
    await settle();
    return { take: () => collected.take(), done, result };
  }
}
