import { findTimeZone, type OptionValues, option } from '@millrace/core';
import { parseTimeLayout } from './time-layout.js';

const names = option.custom('list', "names with commas between them, such as 'success-file'", (text) => {
  const items = text.split(',').map((item) => item.trim().toLowerCase());
  return items.includes('') ? undefined : items;
});
const fileName = option.custom('file name', "a file's name, with no directory", (text) =>
  /^\.{0,2}$|[/\\\0]/.test(text) ? undefined : text,
);
const timeZone = option.custom('time zone', "a time zone, such as 'Asia/Shanghai' or 'GMT+08:00'", (text) =>
  findTimeZone(text.trim()),
);
const timeLayout = option.custom(
  'pattern',
  "a pattern of yyyy, MM, dd and perhaps HH, mm, ss and S, such as 'yyyyMMdd HH'",
  parseTimeLayout,
);

export const sinkOptions = {
  'sink.rolling-policy.file-size': option.memorySize({
    description: 'Starts a new part file once one has reached this size.',
    default: '128 mb',
  }),
  'sink.rolling-policy.rollover-interval': option.duration({
    description: 'Starts a new part file once one is this old; 30 minutes if left out.',
  }),
  'sink.rolling-policy.inactivity-interval': option.duration({
    description: 'Starts a new part file once one has had no row for this long; 30 minutes if left out.',
  }),
  'sink.rolling-policy.check-interval': option.duration({
    description: 'How often the two intervals are checked between checkpoints.',
    default: '1 min',
  }),
  'sink.partition-commit.policy.kind': names({
    description: "How readers are told that a partition is complete, such as 'success-file'.",
  }),
  'sink.partition-commit.success-file.name': fileName({
    description: 'The empty file that marks a complete partition.',
    default: '_SUCCESS',
  }),
  'sink.partition-commit.trigger': option.oneOf(
    'process-time',
    'partition-time',
  )({
    description: "Counts the delay from a partition's first row by the clock, or from its own time by the watermark.",
    default: 'process-time',
  }),
  'sink.partition-commit.delay': option.duration({
    description: "How long a partition waits for its commit, such as '1 h' for hourly ones.",
    default: '0 s',
  }),
  'sink.partition-commit.watermark-time-zone': timeZone({
    description: "The zone of a partition's time. With a TIMESTAMP_LTZ watermark, give the session's.",
    default: 'UTC',
  }),
  'partition.time-extractor.kind': option.oneOf('default')({
    description: "How a partition's time is found.",
    default: 'default',
  }),
  'partition.time-extractor.timestamp-pattern': option.string({
    description: "Makes a time's text from the keys, as in '$dt $hr:00:00'. Left out, it is the first key.",
  }),
  'partition.time-extractor.timestamp-formatter': timeLayout({
    description: "The layout of that text, if it is neither 'yyyy-MM-dd HH:mm:ss' nor a date.",
  }),
};

export type SinkOptions = OptionValues<typeof sinkOptions>;

export const unsupportedSinkOptions = [
  'auto-compaction',
  'compaction.*',
  'partition.time-extractor.class',
  'sink.parallelism',
  'sink.partition-commit.policy.class',
  'sink.partition-commit.policy.class.parameters',
  'sink.shuffle-by-partition.enable',
];
