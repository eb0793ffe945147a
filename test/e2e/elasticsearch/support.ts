import type { ElasticsearchServer } from '../../services/elasticsearch/server.js';
import { createTable, type TableOptions } from '../../support/statements.js';

export interface Stored {
  readonly _index: string;
  readonly _id: string;
  readonly _source: Readonly<Record<string, unknown>>;
}

/** A server as the tests use it. They get this before it has started. */
export class Store {
  server!: ElasticsearchServer;

  table(definition: string, options: TableOptions): string {
    const all = { connector: `elasticsearch-${this.server.major}`, ...this.server.options, ...options };
    return createTable(definition, all);
  }

  async createIndex(index: string, properties: object = {}, shards = 1, more: object = {}): Promise<void> {
    const mappings = this.server.major === 6 ? { _doc: { properties } } : { properties };
    await this.server.request('PUT', index, { settings: { number_of_shards: shards }, mappings, ...more });
  }

  async put(index: string, id: string | number, source: object | string): Promise<void> {
    await this.server.request('PUT', `${index}/_doc/${id}`, source);
  }

  /** Up to 10,000, by the server's own search. */
  async documents(indices: string): Promise<Stored[]> {
    await this.server.request('POST', `${indices}/_refresh`);
    return JSON.parse(await this.server.request('GET', `${indices}/_search?size=10000`)).hits.hits;
  }

  /** The sources, by `index/id`. */
  async contents(indices: string): Promise<Record<string, object>> {
    const documents = await this.documents(indices);
    return Object.fromEntries(documents.map(({ _index, _id, _source }) => [`${_index}/${_id}`, _source]));
  }

  /** The field `n` of each document, in ascending order. */
  async numbers(indices: string): Promise<number[]> {
    return (await this.documents(indices)).map(({ _source }) => _source.n as number).sort((a, b) => a - b);
  }
}

export const TOTALS = 'totals (k INT PRIMARY KEY NOT ENFORCED, total INT)';
/** Over `sequence(1000)`, a key's row comes, changes, and for the keys from 5 on goes again. */
export const GROUPED =
  'INSERT INTO totals SELECT MOD(n, 10), SUM(n) FROM source GROUP BY MOD(n, 10) HAVING SUM(n) < 50000';

export function groupedContents(index: string): Record<string, object> {
  return Object.fromEntries([0, 1, 2, 3, 4].map((k) => [`${index}/${k}`, { k, total: 49_500 + 100 * k }]));
}
