import { type OptionValues, option } from '@millrace/core';
import { amount, positiveAmount } from './client-options.js';

const offsetsByPartition = option.custom('offsets', "like 'partition:0,offset:42;partition:1,offset:300'", (text) => {
  const offsets = new Map<number, number>();
  for (const item of text.replace(/\s/g, '').replace(/;$/, '').split(';')) {
    const [, partition, offset] = /^partition:(\d{1,9}),offset:(\d{1,15})$/.exec(item) ?? [];
    if (partition === undefined) return undefined;
    offsets.set(Number(partition), Number(offset));
  }
  return offsets as ReadonlyMap<number, number>;
});

export const startupOptions = {
  'scan.startup.mode': option.oneOf(
    'group-offsets',
    'earliest-offset',
    'latest-offset',
    'timestamp',
    'specific-offsets',
  )({ description: 'Where a job without a checkpoint starts.', default: 'group-offsets' }),
  'scan.startup.specific-offsets': offsetsByPartition({
    description: "The first offsets to read, as 'partition:0,offset:42;partition:1,offset:300'.",
  }),
  'scan.startup.timestamp-millis': option.integer(0)({
    description: 'Starts at the first record of this time or later.',
  }),
} as const;

export type StartupOptions = OptionValues<typeof startupOptions>;

const NO_MEMBER = amount({ description: 'Has no effect: as in Flink, the source does not join its group.' });

export const sourceOptions = {
  'scan.bounded.mode': option.oneOf(
    'unbounded',
    'latest-offset',
    'group-offsets',
    'timestamp',
    'specific-offsets',
  )({ description: 'Where reading ends.', default: 'unbounded' }),
  'scan.bounded.specific-offsets': offsetsByPartition({ description: 'The first offsets not to read.' }),
  'scan.bounded.timestamp-millis': option.integer(0)({
    description: 'Ends before the first record of this time or later.',
  }),
  'scan.topic-partition-discovery.interval': option.duration({
    description: 'How often to look for new partitions and topics, which are read from their start; 0 for never.',
    default: '5 min',
  }),
  'properties.group.id': option.string({ description: 'The group to commit offsets to.' }),
  'properties.auto.offset.reset': option.oneOf(
    'none',
    'earliest',
    'latest',
  )({
    description:
      'Where to go if the group has no offset, or the log no longer has the offset. With none, the job fails.',
    default: 'none',
  }),
  'properties.isolation.level': option.oneOf(
    'read_uncommitted',
    'read_committed',
  )({ description: 'Whether to read open and aborted transactions.', default: 'read_uncommitted' }),
  'properties.commit.offsets.on.checkpoint': option.boolean({
    description: "Whether to commit offsets after each checkpoint and at the job's end.",
    default: 'true',
  }),
  'properties.enable.auto.commit': option.boolean({
    description: 'Whether to commit, at intervals, the offsets that have been read.',
    default: 'false',
  }),
  'properties.auto.commit.interval.ms': positiveAmount({ description: 'That interval.', default: '5000' }),
  'properties.fetch.min.bytes': positiveAmount({ description: 'What a broker waits to have.', default: '1' }),
  'properties.fetch.max.wait.ms': positiveAmount({ description: 'How long it waits for that.', default: '500' }),
  'properties.fetch.max.bytes': amount({ description: 'The most that one fetch asks for.', default: '52428800' }),
  'properties.max.partition.fetch.bytes': amount({ description: 'The same, for each partition.', default: '1048576' }),
  'properties.max.poll.records': positiveAmount({
    description: 'The most records in a batch of rows.',
    default: '1024',
  }),
  'properties.check.crcs': option.boolean({ description: 'Whether to verify checksums.', default: 'true' }),
  'properties.session.timeout.ms': NO_MEMBER,
  'properties.heartbeat.interval.ms': NO_MEMBER,
  'properties.max.poll.interval.ms': NO_MEMBER,
} as const;
