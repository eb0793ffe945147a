import { MillraceError, quote } from '@millrace/core';
import type { Cluster } from '../client/cluster.js';
import { groupOffsets, LATEST, listOffsets, type Offsets } from '../client/offsets.js';
import { describePartition, partitionId, type TopicPartition } from '../client/partition.js';
import { type CommonOptions, invalid, readsCommitted } from '../options/options.js';
import type { StartupOptions } from '../options/source-options.js';

/** Where a scan starts or ends in each partition. */
export type Bound =
  | { readonly mode: 'earliest-offset' | 'latest-offset' }
  | { readonly mode: 'group-offsets'; readonly group: string }
  | { readonly mode: 'timestamp'; readonly timestamp: number }
  | { readonly mode: 'specific-offsets'; readonly offsets: ReadonlyMap<number, number> };

export interface ScanRange {
  readonly start: Bound;
  readonly end: Bound | undefined;
}

export function scanRangeOf(options: CommonOptions & StartupOptions): ScanRange {
  const boundOf = (side: 'startup' | 'bounded', mode: Bound['mode']): Bound => {
    const needed = <Key extends keyof typeof options>(key: Key, hint?: string): NonNullable<(typeof options)[Key]> => {
      const value = options[key];
      if (value !== undefined && value !== null) return value;
      throw invalid(`'scan.${side}.mode' is '${mode}', which needs the option '${key}'.`, hint);
    };
    if (mode === 'timestamp') return { mode, timestamp: needed(`scan.${side}.timestamp-millis`) };
    if (mode === 'group-offsets') {
      const hint = side === 'startup' ? "To read the whole topic, set the mode to 'earliest-offset'." : undefined;
      return { mode, group: needed('properties.group.id', hint) };
    }
    if (mode !== 'specific-offsets') return { mode };
    if (options.topic?.length !== 1) throw invalid(`'scan.${side}.mode' is '${mode}', which is for a single topic.`);
    return { mode, offsets: needed(`scan.${side}.specific-offsets`) };
  };
  if (options['properties.enable.auto.commit'] && options['properties.group.id'] === undefined) {
    throw invalid("'properties.enable.auto.commit' needs the option 'properties.group.id'.");
  }
  const endMode = options['scan.bounded.mode'];
  return {
    start: boundOf('startup', options['scan.startup.mode']),
    end: endMode === 'unbounded' ? undefined : boundOf('bounded', endMode),
  };
}

/** The bound's offset in each of all the table's partitions. Undefined is the start of the log, wherever that is. */
export async function resolveBound(
  cluster: Cluster,
  options: CommonOptions,
  bound: Bound,
  partitions: readonly TopicPartition[],
): Promise<Offsets> {
  const list = (timestamp: number): Promise<Offsets> =>
    listOffsets(cluster, partitions, timestamp, readsCommitted(options));
  const orElse = (offsets: Offsets, others: Offsets): Offsets => offsets.map((offset, i) => offset ?? others[i]);
  switch (bound.mode) {
    case 'earliest-offset':
      return partitions.map(() => undefined);
    case 'latest-offset':
      return list(LATEST);
    case 'timestamp': {
      // The end is asked for first, so that a record which arrives between the two questions is not passed over.
      const latest = await list(LATEST);
      return orElse(await list(bound.timestamp), latest);
    }
    case 'group-offsets': {
      const offsets = await groupOffsets(cluster, bound.group, partitions);
      const reset = options['properties.auto.offset.reset'];
      if (!offsets.includes(undefined) || reset === 'earliest') return offsets;
      if (reset === 'latest') return orElse(offsets, await list(LATEST));
      const lacking = describePartition(partitions[offsets.indexOf(undefined)]);
      throw new MillraceError('NOT_FOUND', `Group ${quote(bound.group)} has no offset for ${lacking}.`, {
        hint: "Set 'properties.auto.offset.reset' to 'earliest' or 'latest', or choose another mode.",
      });
    }
    case 'specific-offsets': {
      const ids = partitions.map(partitionId);
      const named = [...bound.offsets.keys()].map((partition) => ({ topic: partitions[0].topic, partition }));
      const missing = named.find((partition) => !ids.includes(partitionId(partition)));
      if (missing) throw invalid(`The specific offsets name ${describePartition(missing)}, which does not exist.`);
      const offsets = partitions.map(({ partition }) => bound.offsets.get(partition));
      const group = options['properties.group.id'];
      if (group === undefined || !offsets.includes(undefined)) return offsets;
      return orElse(offsets, await groupOffsets(cluster, group, partitions));
    }
  }
}
