import { type JobContext, MillraceError } from '@millrace/core';
import { Cluster } from '../client/cluster.js';
import type { Endpoint } from '../client/endpoint.js';
import { isRefusal } from '../client/errors.js';
import type { Fetched } from '../client/fetch.js';
import { commitOffsets, EARLIEST, LATEST, listOffsets, type PartitionOffset } from '../client/offsets.js';
import { describePartition, partitionId, type TopicPartition } from '../client/partition.js';
import { type CommonOptions, readsCommitted } from '../options/options.js';
import { Fetcher } from './fetcher.js';

/** What the readers of a scan's partitions share. */
export class Consumer {
  readonly options: CommonOptions;
  readonly #cluster: Cluster;
  readonly #fetcher: Fetcher;
  readonly #taken = new Map<string, PartitionOffset>();
  readonly #autoCommit: NodeJS.Timeout | undefined;
  #isCommitting = false;

  constructor(endpoint: Endpoint, options: CommonOptions, { signal }: JobContext) {
    this.options = options;
    this.#cluster = new Cluster(endpoint, signal);
    this.#fetcher = new Fetcher(this.#cluster, {
      maxWait: options['properties.fetch.max.wait.ms'],
      minBytes: options['properties.fetch.min.bytes'],
      maxBytes: options['properties.fetch.max.bytes'],
      maxPartitionBytes: options['properties.max.partition.fetch.bytes'],
      readCommitted: readsCommitted(options),
    });
    if (options['properties.enable.auto.commit']) {
      this.#autoCommit = setInterval(() => this.#commitTaken(), options['properties.auto.commit.interval.ms']).unref();
    }
  }

  async offsetAt({ topic, partition }: TopicPartition, edge: typeof EARLIEST | typeof LATEST): Promise<number> {
    const [offset] = await listOffsets(this.#cluster, [{ topic, partition }], edge, readsCommitted(this.options));
    return offset ?? 0;
  }

  /** Where the log lacks the offset, this gives the one to go on from, if the options allow that. */
  async fetch(from: PartitionOffset, wantsLogStart: boolean): Promise<Fetched | number> {
    try {
      return await this.#fetcher.fetch(from);
    } catch (error) {
      if (!isRefusal(error, 'OFFSET_OUT_OF_RANGE')) throw error;
    }
    const reset = wantsLogStart ? 'earliest' : this.options['properties.auto.offset.reset'];
    if (reset !== 'none') return this.offsetAt(from, reset === 'earliest' ? EARLIEST : LATEST);
    const [first, end] = await Promise.all([this.offsetAt(from, EARLIEST), this.offsetAt(from, LATEST)]);
    const log = first === end ? `is empty, at offset ${end}` : `holds the offsets ${first} to ${end - 1}`;
    throw new MillraceError('IO', `Cannot read ${describePartition(from)} from offset ${from.offset}: it ${log}.`, {
      hint: "To go on without the missing records, set 'properties.auto.offset.reset' to 'earliest' or 'latest'.",
    });
  }

  /** The job has taken the records before this offset. */
  markTaken({ topic, partition }: TopicPartition, offset: number): void {
    const taken = { topic, partition, offset };
    if (this.#autoCommit !== undefined) this.#taken.set(partitionId(taken), taken);
  }

  close(): void {
    clearInterval(this.#autoCommit);
    this.#cluster.close();
  }

  async #commitTaken(): Promise<void> {
    const group = this.options['properties.group.id'];
    if (this.#isCommitting || group === undefined || this.#taken.size === 0) return;
    this.#isCommitting = true;
    // As in Java's client, a failure only leaves the offsets for the next time.
    await commitOffsets(this.#cluster, group, [...this.#taken.values()]).catch(() => {});
    this.#isCommitting = false;
  }
}
