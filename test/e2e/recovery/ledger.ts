// A source that can resume and a sink that commits in two phases, both kept in the test's own memory.
import { once } from 'node:events';
import { defineConnector, type RowData, rowConverter, type Sink, type Source, type TableContext } from '@millrace/core';
import { TableEnvironment, type TableResult } from '@millrace/table';
import { onTestFinished } from 'vitest';
import type { Settings } from '../../conformance/run-script.js';

type Transaction = { readonly id: string; readonly table: string; readonly rows: string[] };

/** Stands for the world outside a job, which outlives it. Every source table reads `input`. */
export class Ledger {
  readonly input: RowData[] = [];
  /** How many rows of the input completed checkpoints hold. */
  checkpointed = 0;
  /** Called before each write and each commit. A test makes them throw. */
  faults: { write?(): void; commit?(): void } = {};
  readonly #committed = new Map<string, Transaction>();
  readonly #events = new EventTarget();

  /** The changes that are visible in a table, such as `+I[a, 1]`. */
  committed(table = 'results'): string[] {
    return [...this.#committed.values()].flatMap((transaction) =>
      transaction.table.endsWith(`.${table}`) ? transaction.rows : [],
    );
  }

  append(rows: readonly RowData[]): void {
    for (const row of rows) this.input.push(row);
    this.#events.dispatchEvent(new Event('input'));
  }

  /** Appends rows, and waits until a checkpoint holds them and its output is committed. */
  async feed(...rows: RowData[]): Promise<void> {
    this.append(rows);
    while (this.checkpointed < this.input.length) await once(this.#events, 'checkpoint');
  }

  /** A new environment, as after a crash, in which `'connector' = 'ledger'` means this one. */
  environment(settings: Settings): TableEnvironment {
    const env = TableEnvironment.create({ 'table.local-time-zone': 'UTC', ...settings });
    env.registerFactory(
      defineConnector({
        identifier: 'ledger',
        options: {},
        createSource: () => this.#source(),
        createSink: (_, table) => this.#sink(table),
      }),
    );
    return env;
  }

  /** Gives the last statement's result. Its job is cancelled when the test ends. */
  async run(settings: Settings | TableEnvironment, ...statements: string[]): Promise<TableResult> {
    const env = settings instanceof TableEnvironment ? settings : this.environment(settings);
    for (const statement of statements.slice(0, -1)) await env.executeSql(statement);
    const result = await env.executeSql(statements[statements.length - 1]);
    onTestFinished(() => result.getJobClient()?.cancel());
    return result;
  }

  #source(): Source {
    const { input } = this;
    const events = this.#events;
    return {
      scan: {
        bounded: false,
        async *read(_, from, { signal }) {
          for (let position = Number(from ?? 0); !signal.aborted; ) {
            const rows = input.slice(position);
            position += rows.length;
            if (rows.length > 0) yield { rows, position };
            else await once(events, 'input', { signal }).catch(() => {});
          }
        },
        onCommit: async ([{ position }]) => {
          this.checkpointed = Number(position);
          events.dispatchEvent(new Event('checkpoint'));
        },
      },
    };
  }

  #sink({ name, columns }: TableContext): Sink<Transaction> {
    const toRow = rowConverter(columns);
    return {
      changelogMode: (offered) => offered,
      open: ({ id }) => {
        const rows: string[] = [];
        return {
          write: (batch) => {
            this.faults.write?.();
            for (const [i, row] of batch.rows.entries()) rows.push(String(toRow(row, batch.kinds?.[i])));
          },
          prepareCommit: async ({ checkpoint }) =>
            rows.length === 0 ? [] : [{ id: `${id}-${checkpoint}`, table: name, rows: rows.splice(0) }],
        };
      },
      commit: async (transactions) => {
        this.faults.commit?.();
        for (const transaction of transactions) this.#committed.set(transaction.id, transaction);
      },
    };
  }
}

export function ledgerTable(definition: string): string {
  return `CREATE TABLE ${definition} WITH ('connector' = 'ledger')`;
}

export const SALES = ledgerTable('sales (shop STRING, amount INT)');
export const RESULTS = ledgerTable('results (shop STRING, total INT)');
export const TOTALS = [SALES, RESULTS, 'INSERT INTO results SELECT shop, SUM(amount) FROM sales GROUP BY shop'];

export function checkpointsIn(directory: string): Settings {
  return { 'execution.checkpointing.dir': directory, 'execution.checkpointing.interval': '5 ms' };
}
