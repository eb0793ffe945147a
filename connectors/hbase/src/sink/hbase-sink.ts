import { type Sink, type TableContext, Types } from '@millrace/core';
import { Client } from '../client/client.js';
import { badTable, familiesOf, keyOf, layoutOf } from '../layout.js';
import { clientSettings, type HBaseOptions } from '../options.js';
import type { WritePlan } from './changes.js';
import { TableWriter } from './table-writer.js';

const METADATA = { timestamp: Types.timestampLtz(3), ttl: Types.BIGINT };
/** Well below the 256 MiB that a server takes in one request. */
const MAX_BUFFER_BYTES = 2 ** 26;
/** Decades, in milliseconds. */
const NEVER = 2 ** 40;

export function hbaseSink(options: HBaseOptions, table: TableContext): Sink {
  const layout = layoutOf(table, options['null-string-literal']);
  const [key, families] = [keyOf(layout), familiesOf(layout)];
  if (key === undefined) throw badTable(table, 'cannot be written without a row key.');
  if (families.length === 0) throw badTable(table, 'cannot be written without a column family.');
  const settings = clientSettings(options);
  const limits = {
    maxRows: options['sink.buffer-flush.max-rows'] || Number.POSITIVE_INFINITY,
    maxBytes: Math.min(options['sink.buffer-flush.max-size'] || MAX_BUFFER_BYTES, MAX_BUFFER_BYTES),
  };

  const sinkOf = (plan: WritePlan): Sink => ({
    changelogMode: (offered) => offered.filter((kind) => kind !== '-U'),
    impliedKey: [key.index],
    flushInterval: options['sink.buffer-flush.interval'] || NEVER,
    metadata: METADATA,
    withMetadata: (keys) =>
      sinkOf({ ...plan, metadata: Object.fromEntries(keys.map((name, i) => [name, layout.length + i])) }),
    open: async ({ signal }) => new TableWriter(await Client.open(settings, signal), plan, limits),
  });
  return sinkOf({
    table: settings.table,
    key,
    families,
    ignoresNulls: options['sink.ignore-null-value'],
    metadata: {},
  });
}
