import { partitionsSource } from '@millrace/connector-filesystem/internal';
import type { Source } from '@millrace/core';
import type { HiveTable } from './hive-table.js';
import { cachedLookup } from './lookup.js';
import { partitionList } from './partition-list.js';

const MINUTE = 60_000;

export function hiveSource(table: HiveTable): Source {
  const { options, layout, storage } = table;
  const [format, partitions] = [storage.format.decoding(), partitionList(table)];
  const interval = options['streaming-source.monitor-interval'];
  const isStreaming = options['streaming-source.enable'];
  const followsLatest = isStreaming && options['streaming-source.partition.include'] === 'latest';
  const lifetime = followsLatest ? (interval ?? 60 * MINUTE) : options['lookup.join.cache.ttl'];

  /** Look-ups read the table as it is now, even where a scan would go on. */
  const combined = (scanned: Source, bounded: Source): Source => {
    const both = <A>(
      ability: (source: Source) => ((argument: A) => Source) | undefined,
    ): ((argument: A) => Source) | undefined =>
      ability(scanned) &&
      ((argument) => combined(ability(scanned)?.(argument) ?? scanned, ability(bounded)?.(argument) ?? bounded));
    return {
      ...scanned,
      lookup: bounded.scan && cachedLookup(bounded.scan, lifetime),
      withMetadata: both((source) => source.withMetadata),
      withProjection: both((source) => source.withProjection),
      withUnreadFields: both((source) => source.withUnreadFields),
      withFilters: both((source) => source.withFilters),
    };
  };
  const bounded = partitionsSource(layout, format, { partitions });
  const scanned = isStreaming
    ? partitionsSource(layout, format, { partitions, monitorInterval: interval ?? MINUTE })
    : bounded;
  return combined(scanned, bounded);
}
