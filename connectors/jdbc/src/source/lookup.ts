import { type LookupCache, type LookupReader, MillraceError, partialCacheOf, type RowData } from '@millrace/core';
import type { CellRow } from '../dialect.js';
import { hasAllOrNone, type JdbcOptions } from '../options.js';
import { Conditions } from '../table/conditions.js';
import type { JdbcTable } from '../table/jdbc-table.js';
import { decodeRow, identityOf, selectList } from '../table/rows.js';

/** Few enough that the planners of both databases still go by the index. */
const MAX_KEYS = 128;

export function cacheOf(options: JdbcOptions): LookupCache | undefined {
  if (options['lookup.cache'] === 'FULL') {
    throw new MillraceError('UNSUPPORTED', "As in Flink, the JDBC connector has no 'lookup.cache' = 'FULL'.", {
      hint: "Use 'PARTIAL'.",
    });
  }
  const hasOlderNames = hasAllOrNone(options, ['lookup.cache.max-rows', 'lookup.cache.ttl']);
  if (options['lookup.cache'] === 'PARTIAL') return partialCacheOf(options);
  const { 'lookup.cache.max-rows': maxRows = 0, 'lookup.cache.ttl': expireAfterWrite = 0 } = options;
  if (!hasOlderNames || maxRows <= 0 || expireAfterWrite <= 0) return undefined;
  return { maxRows, expireAfterWrite, cacheMissingKey: options['lookup.cache.caching-missing-key'] };
}

/** One query finds the rows of many keys. Each then goes to the key that it equals exactly, whatever the collation. */
export function openLookup(
  table: JdbcTable,
  projection: readonly number[],
  keyColumns: readonly number[],
  signal: AbortSignal,
): Promise<LookupReader> {
  const { dialect, options } = table;
  return table.open('A look-up in', options['lookup.max-retries'], signal, ({ session, sql, column }) => {
    const columns = projection.map(column);
    const key = keyColumns.map((index) => columns[index]);
    const wholeKey = [...key.keys()];

    async function find(keys: readonly RowData[]): Promise<readonly CellRow[]> {
      const conditions = new Conditions(dialect);
      const asked = keys
        .map((values) => values.map((value, i) => conditions.cellOf(key[i], value)))
        .filter((cells) => cells.every((cell) => cell !== undefined));
      if (asked.length === 0) return [];
      const select = `SELECT ${selectList(columns)} FROM ${sql} WHERE ${conditions.anyOf(key, asked as CellRow[])}`;
      return session.run((connection) => connection.query({ sql: select, values: conditions.values }));
    }

    return {
      maxBatchSize: Math.min(MAX_KEYS, Math.floor(dialect.maxValues / key.length)),
      async lookup(keys) {
        const identities = keys.map((values) => identityOf(values, wholeKey));
        const answers = new Map(identities.map((identity): [unknown, RowData[]] => [identity, []]));
        for (const cells of await find(keys)) {
          const row = decodeRow(options['table-name'], columns, cells);
          answers.get(identityOf(row, keyColumns))?.push(row);
        }
        return identities.map((identity) => answers.get(identity) ?? []);
      },
      close: session.close,
    };
  });
}
