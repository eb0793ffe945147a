import {
  type Field,
  type Filter,
  type JobContext,
  keyInterner,
  type LookupCache,
  type LookupReader,
  partialCacheOf,
  type RowData,
  type Value,
} from '@millrace/core';
import type { Cluster } from '../client/cluster.js';
import type { ElasticsearchOptions } from '../options.js';
import type { HitDecoder } from './hit-decoder.js';
import { type FieldTypes, queryOf } from './query.js';
import type { Searcher } from './searcher.js';

export interface LookupSetup {
  readonly cluster: Cluster;
  readonly searcher: Searcher;
  readonly decode: HitDecoder;
  /** The physical columns of the rows. Their metadata follows. */
  readonly columns: readonly Field[];
  readonly keyColumns: readonly number[];
}

const MAX_KEYS = 200;

/** One search serves many keys. It may find more than they match, so the rows are sorted out here. */
export async function openLookup(setup: LookupSetup, context: JobContext): Promise<LookupReader> {
  const { cluster, searcher, decode, columns, keyColumns } = setup;
  const filterOf = (keys: readonly RowData[]): Filter => ({
    kind: 'and',
    filters: keyColumns.flatMap((column, at) =>
      column < columns.length ? { kind: 'in', column, values: [...new Set(keys.map((key) => key[at]))] } : [],
    ),
  });
  let types: FieldTypes;
  try {
    await searcher.refresh();
    types = await searcher.fieldTypes(filterOf([]), columns);
  } catch (error) {
    cluster.close();
    throw error;
  }
  return {
    maxBatchSize: MAX_KEYS,
    async lookup(keys) {
      const filter = filterOf(keys);
      // The index may have been empty, and so unmapped, when it was last asked.
      if (queryOf(filter, columns, types) === undefined) types = await searcher.fieldTypes(filter, columns);
      const intern = keyInterner();
      const found = new Map(keys.map((key): [Value, RowData[]] => [intern(key), []]));
      for await (const hits of searcher.search(queryOf(filter, columns, types))) {
        for (const row of decode(hits, context)) found.get(intern(keyColumns.map((column) => row[column])))?.push(row);
      }
      return keys.map((key) => found.get(intern(key)) ?? []);
    },
    close: cluster.close,
  };
}

export function lookupCacheOf(options: ElasticsearchOptions): LookupCache | undefined {
  return options['lookup.cache'] === 'NONE' ? undefined : partialCacheOf(options);
}
