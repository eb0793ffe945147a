import { ChangelogMode, quote, type Sink, type TableContext } from '@millrace/core';
import { Endpoint } from '../client/endpoint.js';
import { invalid, isIdempotent, waitsForAll } from '../options/options.js';
import { checkFormats, type TopicTable } from '../topic-table.js';
import { commitAll, type PreparedTransaction } from './exactly-once.js';
import type { Partitioning } from './partitioner.js';
import { createRecordEncoder, WRITABLE_METADATA } from './record-encoder.js';
import { openWriter } from './topic-writer.js';

/** Records go out after `properties.linger.ms` without a flush, which only waits for them and reports a failure. */
const FLUSH_INTERVAL = 1000;

export function kafkaSink(table: TopicTable, context: TableContext, partitioning: Partitioning): Sink {
  checkFormats(table, context, 'encoding');
  checkOptions(table, partitioning);
  const { options } = table;
  const endpoint = new Endpoint(options);
  const { changelogMode = ChangelogMode.INSERT_ONLY } = table.value.format.encoding();
  const select = (metadata: readonly string[]): Sink<PreparedTransaction> => {
    const encoder = createRecordEncoder(table, metadata);
    return {
      changelogMode: () => (table.isUpsert ? ChangelogMode.UPSERT : changelogMode),
      metadata: WRITABLE_METADATA,
      withMetadata: select,
      flushInterval: FLUSH_INTERVAL,
      async open(sinkContext) {
        if (encoder.onlyTopic !== undefined || metadata.includes('topic')) {
          return openWriter({ endpoint, options, encoder, partitioning }, sinkContext);
        }
        throw invalid(
          `Table ${quote(context.name)} has more than one topic, so each row must name its own.`,
          'Add the column: topic STRING METADATA',
        );
      },
      ...(options['sink.delivery-guarantee'] === 'exactly-once' && {
        commit: (transactions, jobContext) => commitAll(endpoint, options, transactions, jobContext),
      }),
    };
  };
  return select([]);
}

function checkOptions({ options, key }: TopicTable, partitioning: Partitioning): void {
  if (partitioning === 'round-robin' && key !== undefined) {
    throw invalid(
      "'sink.partitioner' cannot be 'round-robin' where 'key.fields' is set: a key must keep its partition.",
    );
  }
  if (isIdempotent(options) && !waitsForAll(options)) {
    throw invalid("'properties.enable.idempotence' needs 'properties.acks' = 'all'.");
  }
  if (options['sink.delivery-guarantee'] === 'exactly-once' && !isIdempotent(options)) {
    throw invalid(
      "'exactly-once' needs 'properties.acks' = 'all', and 'properties.enable.idempotence' not to be false.",
    );
  }
}
