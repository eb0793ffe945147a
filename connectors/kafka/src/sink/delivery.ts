import { type Address, formatAddress } from '../client/address.js';
import type { ProducerIdentity, TransactionIdentity } from '../client/calls.js';
import type { Cluster } from '../client/cluster.js';
import { checkErrorCode, isRefusal } from '../client/errors.js';
import { leaderOf } from '../client/metadata.js';
import { describePartition, partitionId, type TopicPartition } from '../client/partition.js';
import { type PartitionBatch, produceRecords } from '../client/produce.js';
import { addPartitions, initProducer } from '../client/transactions.js';
import { type CommonOptions, isIdempotent, waitsForAll } from '../options/options.js';
import { stampBatch } from '../records/batch-writer.js';
import { At } from '../records/layout.js';
import { Gatherer } from './gatherer.js';

const SEQUENCES = 2 ** 31;

/** A producer's numbering of its records in one partition. */
interface Numbering {
  readonly producer: ProducerIdentity | undefined;
  next: number;
}

/** Gets batches to their leaders under one producer id, and in one transaction if it has a `transactionalId`. */
export class Delivery {
  readonly #cluster: Cluster;
  readonly #options: CommonOptions;
  readonly #transactionalId: string | null;
  readonly #numberings = new Map<string, Numbering>();
  readonly #brokers = new Map<string, Gatherer<PartitionBatch, number>>();
  readonly #joining = new Gatherer((partitions: TopicPartition[]) => this.#join(partitions));
  #producer: Promise<ProducerIdentity> | undefined;

  constructor(cluster: Cluster, options: CommonOptions, transactionalId: string | null) {
    this.#cluster = cluster;
    this.#options = options;
    this.#transactionalId = transactionalId;
  }

  /** Undefined until the first batch is sent: a checkpoint without rows needs no transaction. */
  async transaction(): Promise<TransactionIdentity | undefined> {
    const transactionalId = this.#transactionalId;
    const producer = await this.#producer;
    return producer === undefined || transactionalId === null ? undefined : { transactionalId, ...producer };
  }

  /** Resolves once the broker has the batch. A partition's next batch must wait for that. */
  async send(batch: PartitionBatch): Promise<void> {
    const id = partitionId(batch);
    const isUsed = this.#numberings.has(id);
    const numbering = this.#numberings.get(id) ?? (await this.#beginNumbering(batch));
    this.#numberings.set(id, numbering);
    stampBatch(batch.bytes, numbering.producer, numbering.next, this.#transactionalId !== null);
    numbering.next = (numbering.next + batch.bytes.readInt32BE(At.count)) % SEQUENCES;
    const option = 'properties.delivery.timeout.ms';
    try {
      await this.#cluster.retrying(
        `write ${describePartition(batch)}`,
        async () => checkErrorCode(await this.#brokerAt(await leaderOf(this.#cluster, batch)).submit(batch)),
        { option, timeout: this.#options[option], retries: this.#options['properties.retries'] },
      );
    } catch (error) {
      const isForgotten = isRefusal(error, 'UNKNOWN_PRODUCER_ID', 'OUT_OF_ORDER_SEQUENCE_NUMBER');
      if (!isForgotten || !isUsed || this.#transactionalId !== null) throw error;
      // A broker forgets a producer that has long been quiet. It did not store the batch, so a new one sends it.
      this.#producer = undefined;
      this.#numberings.delete(id);
      await this.send(batch);
    }
  }

  async #beginNumbering({ topic, partition }: TopicPartition): Promise<Numbering> {
    const options = this.#options;
    if (!isIdempotent(options)) return { producer: undefined, next: 0 };
    this.#producer ??= initProducer(this.#cluster, this.#transactionalId, options['properties.transaction.timeout.ms']);
    const producer = await this.#producer;
    if (this.#transactionalId !== null) await this.#joining.submit({ topic, partition });
    return { producer, next: 0 };
  }

  async #join(partitions: readonly TopicPartition[]): Promise<undefined[]> {
    await addPartitions(this.#cluster, (await this.transaction()) as TransactionIdentity, partitions);
    return [];
  }

  #brokerAt(leader: Address): Gatherer<PartitionBatch, number> {
    const options = this.#options;
    const key = formatAddress(leader);
    const broker =
      this.#brokers.get(key) ??
      new Gatherer<PartitionBatch, number>(
        (batches) =>
          produceRecords(this.#cluster, leader, batches, waitsForAll(options) ? -1 : 1, this.#transactionalId),
        ({ bytes }) => bytes.length / options['properties.max.request.size'],
      );
    this.#brokers.set(key, broker);
    return broker;
  }
}
