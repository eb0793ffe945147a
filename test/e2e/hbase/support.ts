import { randomUUID } from 'node:crypto';
import type { JavaClient, JavaRow, Typed } from '../../services/hbase/java-client.js';
import type { HBaseServer } from '../../services/hbase/server.js';
import { createTable, range } from '../../support/statements.js';

/** One server serves all the suites. They get this before it has started. */
export interface Servers {
  hbase: HBaseServer;
  java: JavaClient;
}

export type HBaseOptions = Readonly<Record<string, string>>;

/** The columns of the rows that `numbered` makes. */
export const NUMBERS = '(id INT, f ROW<n INT>)';
export const NUMBER_TYPES = { key: 'int', 'f:n': 'int' };

export function hbaseOptions({ hbase }: Servers, table: string, options: HBaseOptions = {}): HBaseOptions {
  return { connector: 'hbase-2.2', 'table-name': table, 'zookeeper.quorum': hbase.quorum, ...options };
}

/** A new table in HBase. */
export class StoredTable {
  readonly name = `table-${randomUUID()}`;
  readonly #servers: Servers;

  private constructor(servers: Servers) {
    this.#servers = servers;
  }

  static async create(
    servers: Servers,
    {
      families = ['f'],
      splitKeys = [],
      rows = [],
    }: { families?: string[]; splitKeys?: Typed[]; rows?: JavaRow[] } = {},
  ): Promise<StoredTable> {
    const table = new StoredTable(servers);
    await servers.java.createTable(table.name, families, splitKeys);
    await servers.java.put(table.name, rows);
    return table;
  }

  options(more?: HBaseOptions): HBaseOptions {
    return hbaseOptions(this.#servers, this.name, more);
  }

  /** The statement that makes it known as `t`. */
  declare(columns = NUMBERS, options?: HBaseOptions): string {
    return createTable(`t ${columns}`, this.options(options));
  }

  /** What Java's client finds. */
  rows(types: Readonly<Record<string, string>> = NUMBER_TYPES): Promise<JavaRow[]> {
    return this.#servers.java.scan(this.name, types);
  }
}

export function numbered(from: number, to: number): JavaRow[] {
  return range(from, to).map((id) => ({ key: `int ${id}`, 'f:n': `int ${id}` }));
}

/** The table `source`, with the time attribute `pt`, and a column `n` that counts up to just before `to`. */
export function counter(from: number, to: number): string {
  return `CREATE TABLE source (n INT, pt AS PROCTIME()) WITH ('connector' = 'datagen', 'rows-per-second' = '100000000',
    'fields.n.kind' = 'sequence', 'fields.n.start' = '${from}', 'fields.n.end' = '${to - 1}')`;
}
