import { MillraceError, quote } from '@millrace/core';
import { quotePath } from '../io-error.js';
import type { Partition } from '../partitioning.js';
import type { TableLayout } from '../table-layout.js';
import type { SinkOptions } from './sink-options.js';
import { DEFAULT_TIME_LAYOUT } from './time-layout.js';

const PATTERN = 'partition.time-extractor.timestamp-pattern';

/** Says when a partition is committed. */
export interface PartitionTrigger {
  readonly byWatermark: boolean;
  /** The first millisecond, of the watermark or the clock, at which a partition is due. It had rows `since` then. */
  dueAt(partition: Partition, since: number): number;
}

export function partitionTrigger({ columns, partitionKeys }: TableLayout, options: SinkOptions): PartitionTrigger {
  const delay = options['sink.partition-commit.delay'];
  // A table without partitions is complete when its input ends.
  if (partitionKeys.length === 0) return { byWatermark: true, dueAt: () => Infinity };
  if (options['sink.partition-commit.trigger'] === 'process-time') {
    return { byWatermark: false, dueAt: (_, since) => (delay === 0 ? 0 : since + delay + 1) };
  }
  const keys = partitionKeys.map((index) => columns[index].name);
  const textOf = compilePattern(options[PATTERN] ?? `$${keys[0]}`, keys);
  const parse = options['partition.time-extractor.timestamp-formatter'] ?? DEFAULT_TIME_LAYOUT;
  const zone = options['sink.partition-commit.watermark-time-zone'];
  return {
    byWatermark: true,
    dueAt({ path, values }) {
      const text = textOf(values);
      const time = parse(text);
      if (time !== undefined) return zone.toInstant(time) + delay + 1;
      throw new MillraceError(
        'BAD_RECORD',
        `The partition ${quotePath(path)} gives ${quote(text)}, which is no time.`,
        {
          hint: `Check '${PATTERN}' and 'partition.time-extractor.timestamp-formatter'.`,
        },
      );
    },
  };
}

function compilePattern(pattern: string, keys: readonly string[]): (values: readonly string[]) => string {
  const longestFirst = keys.toSorted((a, b) => b.length - a.length);
  const parts: (string | number)[] = [];
  for (let at = 0; at < pattern.length; at++) {
    const key = pattern[at] === '$' ? longestFirst.find((name) => pattern.startsWith(name, at + 1)) : '';
    if (key === undefined) {
      throw new MillraceError(
        'INVALID_OPTION',
        `In '${PATTERN}', ${quote(pattern.slice(at))} names no partition key.`,
        {
          hint: `The keys are ${keys.map((name) => quote(name)).join(', ')}.`,
        },
      );
    }
    parts.push(key === '' ? pattern[at] : keys.indexOf(key));
    at += key.length;
  }
  return (values) => parts.map((part) => (typeof part === 'number' ? values[part] : part)).join('');
}
