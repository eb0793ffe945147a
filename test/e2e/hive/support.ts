import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Catalog } from '@millrace/core';
import { splitScript } from '@millrace/sql';
import { TableEnvironment, type TableResult } from '@millrace/table';
import { onTestFinished } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';

/** Gives the options of a catalog for one test, beside its type. */
export type Place = () => string;

let databases = 0;

export const embedded: Place = () => `'warehouse' = '${temporaryDirectory()}'`;

export function writeFile(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** The visible files of a directory, end to end. */
export function textIn(directory: string): string {
  const names = readdirSync(directory).filter((name) => !/^[._]/.test(name));
  return names
    .sort()
    .map((name) => readFileSync(join(directory, name), 'utf8'))
    .join('');
}

/** A session in batch mode and Hive's dialect, in a new database of the catalog `myHive`. */
export class HiveSession {
  readonly env = TableEnvironment.create({ 'table.local-time-zone': 'UTC', 'execution.runtime-mode': 'batch' });
  readonly database: string;
  /** What brings another session, in the default dialect, to the same database. */
  readonly preamble: string;

  private constructor(database: string, preamble: string) {
    this.database = database;
    this.preamble = preamble;
  }

  static open(place: Place): Promise<HiveSession> {
    const database = `db_${process.pid}_${databases++}`;
    const preamble = `CREATE CATALOG myHive WITH ('type' = 'hive', ${place()}); USE CATALOG myHive;
      CREATE DATABASE IF NOT EXISTS ${database}; USE ${database};`;
    return new HiveSession(database, preamble).#begin();
  }

  /** One that shares nothing with this but the metastore. */
  another(): Promise<HiveSession> {
    return new HiveSession(this.database, this.preamble).#begin();
  }

  /** Runs a script, each statement to its end, and gives the last one's rows in order, such as `1, a`. */
  async run(script: string): Promise<string[]> {
    const rows: string[] = [];
    for await (const row of (await this.#startLast(script)).collect()) rows.push(String(row).slice(3, -1));
    return rows.sort();
  }

  /** Leaves the last statement running in streaming mode. Its rows are gathered in their own order. */
  async start(script: string): Promise<{ readonly rows: readonly string[]; readonly done: Promise<void> }> {
    const result = await this.#startLast(`SET execution.runtime-mode = streaming; ${script}`);
    onTestFinished(() => result.getJobClient()?.cancel());
    const rows: string[] = [];
    const done = (async () => {
      for await (const row of result.collect()) rows.push(String(row).slice(3, -1));
    })();
    // Any other failure fails the test run, as an unhandled rejection.
    void done.catch((error) => error.code === 'CANCELLED' || Promise.reject(error));
    return { rows, done };
  }

  async catalog(): Promise<Catalog> {
    return (await this.env.getCatalog('myHive')) as Catalog;
  }

  async optionsOf(name: string): Promise<Readonly<Record<string, string>>> {
    return (await (await this.catalog()).getTable({ database: this.database, name })).options;
  }

  async directoryOf(name: string): Promise<string> {
    return (await this.optionsOf(name))['metastore.location'].replace(/^file:\/*/, '/');
  }

  async #begin(): Promise<this> {
    await this.run(`${this.preamble} SET table.sql-dialect=hive`);
    const catalog = await this.catalog();
    onTestFinished(() => catalog.close?.());
    return this;
  }

  async #startLast(script: string): Promise<TableResult> {
    let result: TableResult | undefined;
    for (const { start, end } of splitScript(script, undefined, this.env.getConfig().getSqlDialect())) {
      await result?.await();
      result = await this.env.executeSql(script.slice(start, end));
    }
    return result as TableResult;
  }
}
