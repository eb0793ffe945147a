import { type Partition, partitionTrigger } from '@millrace/connector-filesystem/internal';
import { type JobContext, MillraceError, quote, Types, textParser, timeZoneOf } from '@millrace/core';
import type { HiveTable, KnownPartition } from './hive-table.js';

type Values = readonly string[];
type PartitionList = (context: JobContext, isWanted: (values: Values) => boolean) => Promise<readonly Partition[]>;

const START = 'streaming-source.consume-start-offset';

/** Gives the partitions that the table's options choose, in their order. An unpartitioned table is one. */
export function partitionList(table: HiveTable): PartitionList {
  const { options, layout, keys, path } = table;
  const onlyLatest = options['streaming-source.partition.include'] === 'latest';
  if (keys.length === 0) {
    if (options[START] === undefined) return async () => [{ path: layout.root, values: [] }];
    throw new MillraceError('UNSUPPORTED', `${table.subject} has no partitions, so it cannot take '${START}'.`);
  }
  const { rankOf, start } = orderOf(table);
  // A scan that goes on asks again and again. Each of its partitions is looked up once.
  const known = new WeakMap<JobContext, Map<string, KnownPartition | undefined>>();

  return (context, isWanted) =>
    table.withCatalog(context, async (catalog) => {
      const found = known.get(context) ?? new Map<string, KnownPartition | undefined>();
      known.set(context, found);
      const find = async (values: Values): Promise<KnownPartition | undefined> => {
        const key = JSON.stringify(values);
        found.set(key, found.get(key) ?? (await table.findPartition(catalog, values)));
        return found.get(key);
      };
      const ranked: { values: Values; name: string; rank: number | string }[] = [];
      for (const spec of await catalog.listPartitions(path)) {
        const values = keys.map((key) => spec[key]);
        if (!onlyLatest && !isWanted(values)) continue;
        const rank = await rankOf(values, find);
        if (start === undefined || rank >= start) ranked.push({ values, name: table.nameOf(values), rank });
      }
      ranked.sort((a, b) => compare(a.rank, b.rank) || compare(a.name, b.name));
      const partitions: Partition[] = [];
      for (const { values } of onlyLatest ? ranked.slice(-1) : ranked) {
        const partition = await find(values);
        if (partition !== undefined) partitions.push(partition);
      }
      return partitions;
    });
}

function compare<T>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

interface Order {
  rankOf(
    values: Values,
    find: (values: Values) => Promise<KnownPartition | undefined>,
  ): number | string | Promise<number>;
  /** The least rank that is read. */
  readonly start: number | string | undefined;
}

function orderOf(table: HiveTable): Order {
  const { options, layout, keys, context } = table;
  const written = options[START];
  switch (options['streaming-source.partition-order']) {
    case 'partition-name':
      if (written !== undefined && !written.startsWith(`${keys[0]}=`))
        throw badStart(written, `a partition's name, such as '${keys[0]}=…'`);
      return { rankOf: (values) => table.nameOf(values), start: written };
    case 'partition-time': {
      const trigger = partitionTrigger(layout, {
        ...options,
        'sink.partition-commit.trigger': 'partition-time',
        'sink.partition-commit.delay': 0,
        'sink.partition-commit.watermark-time-zone': timeZoneOf('UTC'),
      });
      return {
        rankOf: (values) => trigger.dueAt({ path: table.nameOf(values), values }, 0) - 1,
        start: timeOf(written),
      };
    }
    case 'create-time': {
      const local = timeOf(written);
      return {
        rankOf: async (values, find) => (await find(values))?.createTime ?? 0,
        start: local === undefined ? undefined : timeZoneOf(context.timeZone).toInstant(local),
      };
    }
  }
}

/** In milliseconds, as if it were in UTC. */
function timeOf(written: string | undefined): number | undefined {
  if (written === undefined) return undefined;
  const text = written.trim().replace(/-(\d)\b/g, '-0$1');
  const parse = textParser(Types.timestamp(3), 'SQL');
  const time = parse(text) ?? parse(`${text} 00:00:00`);
  if (typeof time !== 'number') throw badStart(written, "a time, such as '2024-02-29' or '2024-02-29 07:00:00'");
  return time;
}

function badStart(written: string, expected: string): MillraceError {
  return new MillraceError(
    'INVALID_OPTION',
    `In this partition order, '${START}' must be ${expected}, not ${quote(written)}.`,
  );
}
