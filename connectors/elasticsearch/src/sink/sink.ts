import { ChangelogMode, MILLIS_PER_DAY, quote, type Sink, type TableContext } from '@millrace/core';
import { endpointOf } from '../client/endpoint.js';
import { compileDocumentId } from '../naming/document-id.js';
import { type IndexName, indexNameOf } from '../naming/index-name.js';
import { type ElasticsearchOptions, invalid } from '../options.js';
import { documentEncoder } from './documents.js';
import { BulkWriter, type WriterSetup } from './writer.js';

/** A century, for an interval that has no limit. */
const NEVER = 36_500 * MILLIS_PER_DAY;

export function elasticsearchSink(
  options: ElasticsearchOptions,
  table: TableContext,
  documentType: string | undefined,
): Sink {
  const index = indexNameOf(options.index, table);
  if (/[*,]/.test(options.index.replace(/\{.*?\}/gs, ''))) {
    throw invalid(`The 'index' ${quote(options.index)} stands for several indices, so it can only be read.`);
  }
  const setup: WriterSetup = {
    table: table.name,
    options,
    endpoint: endpointOf(options),
    documentType,
    index,
    idOf: table.primaryKey.length === 0 ? undefined : compileDocumentId(table, options['document-id.key-delimiter']),
    encoder: documentEncoder(options.format, table.columns),
  };
  const mode = changelogModeOf(index, table);
  return {
    changelogMode: () => mode,
    flushInterval: options['sink.bulk-flush.interval'] || NEVER,
    open: (context) => BulkWriter.open(setup, context),
  };
}

/** A change must be able to find the document that it changes. */
function changelogModeOf({ columns, readsClock }: IndexName, { primaryKey }: TableContext): ChangelogMode {
  if (primaryKey.length === 0 || readsClock) return ChangelogMode.INSERT_ONLY;
  // Where an update can move a row to another index, only the old row says which one it leaves.
  return columns.every((column) => primaryKey.includes(column)) ? ChangelogMode.UPSERT : ChangelogMode.ALL;
}
