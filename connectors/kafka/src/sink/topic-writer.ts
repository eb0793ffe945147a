import type { Batch, SinkContext, SinkWriter } from '@millrace/core';
import { Cluster } from '../client/cluster.js';
import type { Endpoint } from '../client/endpoint.js';
import { brokersOf } from '../client/metadata.js';
import type { CommonOptions } from '../options/options.js';
import { loadCodec } from '../records/compression.js';
import { Delivery } from './delivery.js';
import { type PreparedTransaction, WriterTransactions } from './exactly-once.js';
import { Partitioner, type Partitioning } from './partitioner.js';
import { Producer } from './producer.js';
import type { RecordEncoder } from './record-encoder.js';

export interface WriterSetup {
  readonly endpoint: Endpoint;
  readonly options: CommonOptions;
  readonly encoder: RecordEncoder;
  readonly partitioning: Partitioning;
}

export async function openWriter(setup: WriterSetup, context: SinkContext): Promise<SinkWriter<PreparedTransaction>> {
  const { endpoint, options, encoder, partitioning } = setup;
  const codec = await loadCodec(options['properties.compression.type']);
  const cluster = new Cluster(endpoint, context.signal);
  const isExactlyOnce = options['sink.delivery-guarantee'] === 'exactly-once';
  const transactions = isExactlyOnce ? new WriterTransactions(cluster, options, context) : undefined;
  let delivery = new Delivery(cluster, options, transactions?.idFor(context.nextCheckpoint) ?? null);
  const createPartitioner = (): Partitioner => new Partitioner(partitioning, context.writer);
  const producer = new Producer({ cluster, options, codec, createPartitioner, delivery: () => delivery });
  try {
    // A wrong address or login fails the job now, and not at its first row.
    if (encoder.onlyTopic === undefined) await cluster.retrying('list the brokers', () => brokersOf(cluster));
    else await producer.openTopic(encoder.onlyTopic);
    await transactions?.abortLeftovers();
  } catch (error) {
    producer.close();
    throw error;
  }

  function write(batch: Batch, start = 0): Promise<void> | undefined {
    const { rows, kinds } = batch;
    const now = context.clock.now();
    for (let i = start; i < rows.length; i++) {
      const name = encoder.topicOf(rows[i]);
      const topic = producer.topic(name);
      if (topic === undefined) return producer.openTopic(name).then(() => write(batch, i));
      producer.add(topic, encoder.encode(rows[i], kinds?.[i] ?? '+I', now));
    }
    return producer.afterAdding();
  }

  const writer = { write: (batch: Batch) => write(batch), flush: () => producer.flush() };
  if (transactions === undefined) return { ...writer, close: () => producer.close() };
  return {
    ...writer,
    async prepareCommit({ checkpoint }) {
      await producer.flush();
      // The first look misses a transaction whose request was still queued, or whose coordinator was still starting.
      if (checkpoint === context.nextCheckpoint) await transactions.abortLeftovers();
      const transaction = await delivery.transaction();
      delivery = new Delivery(cluster, options, transactions.idFor(checkpoint + 1));
      return transaction === undefined ? [] : [{ ...transaction }];
    },
    async close() {
      producer.close();
      const transaction = await delivery.transaction().catch(() => undefined);
      if (transaction !== undefined) await transactions.tryToAbort(transaction.transactionalId);
    },
  };
}
