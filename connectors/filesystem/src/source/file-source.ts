import { stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import {
  ChangelogMode,
  type Decoder,
  type DecodingFormat,
  type Filter,
  type RowData,
  type Scan,
  type Source,
  type SourceBatch,
  type Value,
} from '@millrace/core';
import { attempt } from '../io-error.js';
import type { TableLayout } from '../table-layout.js';
import { FILE_METADATA, FILE_METADATA_TYPES } from './file-metadata.js';
import { cutterOf, type FileSplit, fileSplits } from './file-splits.js';
import { fileStatistics } from './file-statistics.js';
import { type FileFinder, findInPartitions, type PartitionList } from './find-files.js';
import { partitionTest } from './pruning.js';
import { storedFilters } from './seeking.js';
import { type FilePosition, SplitDecoder } from './split-decoder.js';

interface Selection {
  readonly projection: readonly number[];
  readonly metadata: readonly string[];
  readonly filters: readonly Filter[];
  readonly unread?: readonly (readonly string[])[];
}

export function fileSource(layout: TableLayout, format: DecodingFormat, finder: FileFinder): Source {
  const select = (selection: Selection): Source => {
    const decoder = decoderOf(layout, format, selection);
    const canPrune = layout.partitionKeys.length > 0 || decoder.readFile !== undefined;
    return {
      changelogMode: format.changelogMode ?? ChangelogMode.INSERT_ONLY,
      metadata: { ...format.metadata, ...FILE_METADATA_TYPES },
      withMetadata: (metadata) => select({ ...selection, metadata }),
      withUnreadFields: (unread) => select({ ...selection, unread }),
      withProjection: (projection) => select({ ...selection, projection }),
      ...(canPrune && { withFilters: (filters) => select({ ...selection, filters }) }),
      scan: fileScan(layout, format, decoder, finder, selection),
    };
  };
  return select({ projection: layout.columns.map((_, index) => index), metadata: [], filters: [] });
}

function decoderOf(layout: TableLayout, format: DecodingFormat, selection: Selection): Decoder {
  const { columns, storedColumns, partitionKeys } = layout;
  return format.createDecoder({
    columns: storedColumns.map((index) => columns[index]),
    projection: selection.projection
      .filter((index) => !partitionKeys.includes(index))
      .map((index) => storedColumns.indexOf(index)),
    metadata: selection.metadata.filter((key) => !FILE_METADATA.has(key)),
    unread: selection.unread,
    filters: storedFilters(selection.filters, storedColumns),
  });
}

function fileScan(
  layout: TableLayout,
  format: DecodingFormat,
  decoder: Decoder,
  finder: FileFinder,
  selection: Selection,
): Scan<FileSplit, FilePosition> {
  const { root } = layout;
  const splitDecoder = new SplitDecoder(decoder);
  const isWanted = partitionTest(layout, selection.filters);
  // Changes are read in order by one thread, so cutting them gains nothing.
  const cuts = (format.changelogMode?.length ?? 1) === 1 ? cutterOf(decoder) : undefined;
  return {
    bounded: finder.monitorInterval === undefined,
    repeatable: true,
    statistics: async (context) => fileStatistics(root, await finder.find(isWanted, context)),
    splits: (context) => fileSplits({ root, finder, isWanted, cuts }, context),
    read(split, from, context) {
      const path = resolve(root, split.file);
      const batches = splitDecoder.read(path, split, from, context);
      const hasSharedValues = layout.partitionKeys.length > 0 || selection.metadata.length > 0;
      return hasSharedValues ? filled(batches, () => rowTemplate(layout, selection, split, path)) : batches;
    },
  };
}

async function* filled(
  batches: AsyncIterable<SourceBatch<FilePosition>>,
  makeTemplate: () => Promise<RowTemplate>,
): AsyncIterable<SourceBatch<FilePosition>> {
  const template = await makeTemplate();
  const isComplete = template.every((value) => value === undefined);
  for await (const batch of batches)
    yield isComplete ? batch : { ...batch, rows: batch.rows.map((row) => fill(template, row)) };
}

/** The values that all rows of a file share, and undefined where the format gives the value. */
type RowTemplate = readonly (Value | undefined)[];

async function rowTemplate(
  { partitioning, partitionKeys }: TableLayout,
  { projection, metadata }: Selection,
  { file, values }: FileSplit,
  path: string,
): Promise<RowTemplate> {
  const partitionValues = partitioning.valuesOf(values ?? partitioning.textsIn(dirname(file)), path);
  const stats = metadata.length === 0 ? undefined : await attempt('read', path, () => stat(path));
  return [
    ...projection.map((index) => partitionValues[partitionKeys.indexOf(index)]),
    ...metadata.map((key) => stats && FILE_METADATA.get(key)?.read(path, stats)),
  ];
}

function fill(template: RowTemplate, decoded: RowData): RowData {
  const row = template.slice();
  for (let i = 0, next = 0; i < row.length; i++) {
    if (row[i] === undefined) row[i] = decoded[next++];
  }
  return row as RowData;
}

/** A source over the partitions that something else, such as a metastore, keeps a list of. */
export function partitionsSource(
  layout: TableLayout,
  format: DecodingFormat,
  { partitions, monitorInterval }: PartitionList,
): Source {
  return fileSource(layout, format, { find: findInPartitions(layout, partitions), monitorInterval });
}
