import type { Source, TableContext } from '@millrace/core';
import { Client } from '../client/client.js';
import { ALL_KEYS } from '../key-ranges.js';
import { badTable, keyOf, layoutOf } from '../layout.js';
import { clientSettings, type HBaseOptions, lookupCache } from '../options.js';
import { filteredKeys } from './filtered-keys.js';
import { rowLookup } from './row-lookup.js';
import { type ScanPlan, tableScan } from './table-scan.js';

export function hbaseSource(options: HBaseOptions, table: TableContext): Source {
  const cache = lookupCache(options);

  function sourceOf(plan: ScanPlan): Source {
    const { settings, layout, pageSize } = plan;
    const key = keyOf(layout);
    return {
      scan: tableScan(plan),
      lookup: {
        cache,
        async open(keyColumns, { signal }) {
          if (key === undefined || keyColumns.length !== 1 || keyColumns[0] !== key.index) {
            throw badTable(table, 'can be looked up by its row key alone.', 'Join it on the column that is no ROW.');
          }
          const client = await Client.open(settings, signal);
          const maxRetries = options['lookup.max-retries'];
          return rowLookup(client, { table: settings.table, layout, keyCodec: key.codec, maxRetries });
        },
      },
      withProjection: (columns) => sourceOf({ ...plan, layout: columns.map((index) => layout[index]) }),
      withFilters: (filters) =>
        sourceOf({ ...plan, keys: key ? filteredKeys({ kind: 'and', filters }, key) : ALL_KEYS }),
      withLimit: (rows) =>
        sourceOf({ ...plan, pageSize: { ...pageSize, maxRows: Math.min(pageSize.maxRows, Math.max(rows, 1)) } }),
    };
  }

  return sourceOf({
    settings: clientSettings(options),
    layout: layoutOf(table, options['null-string-literal']),
    keys: ALL_KEYS,
    pageSize: {
      maxRows: options['properties.hbase.client.scanner.caching'],
      maxBytes: options['properties.hbase.client.scanner.max.result.size'],
    },
  });
}
