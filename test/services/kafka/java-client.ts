import { join } from 'node:path';
import { JavaPeer } from '../java-peer.js';
import { HERE, javaArguments } from './java.js';

/** Keys, values and headers are UTF-8. */
export interface KafkaRecord {
  readonly key: string | null;
  readonly value: string | null;
  readonly partition: number;
  readonly timestamp: number;
  readonly headers: Readonly<Record<string, string | null>>;
}

type Config = Readonly<Record<string, string>>;

/** Kafka's Java client in a child process: what tests trust to say what a topic holds. */
export class JavaClient extends JavaPeer {
  readonly #openTransactions = new Set<string>();

  static async start(address: string): Promise<JavaClient> {
    const quiet = '-Dorg.slf4j.simpleLogger.defaultLogLevel=off';
    const args = [quiet, ...(await javaArguments()), join(HERE, 'JavaClient.java'), address];
    return new JavaClient("Kafka's Java client", args);
  }

  createTopic(topic: string, partitions = 1, config: Config = {}): Promise<void> {
    return this.ask({ action: 'createTopic', topic, number: partitions, config });
  }

  growTopic(topic: string, partitions: number): Promise<void> {
    return this.ask({ action: 'growTopic', topic, number: partitions });
  }

  deleteTopic(topic: string): Promise<void> {
    return this.ask({ action: 'deleteTopic', topic });
  }

  /** Deletes the records of partition 0 before an offset, as retention would. */
  deleteBefore(topic: string, offset: number): Promise<void> {
    return this.ask({ action: 'deleteBefore', topic, number: offset });
  }

  /** The sum of the partitions' end offsets. */
  totalOffsets(topic: string): Promise<number> {
    return this.ask({ action: 'totalOffsets', topic });
  }

  /** By names such as `bids-0`. */
  groupOffsets(group: string): Promise<Record<string, number>> {
    return this.ask({ action: 'groupOffsets', group });
  }

  produce(topic: string, records: readonly Partial<KafkaRecord>[], config: Config = {}): Promise<void> {
    return this.ask({ action: 'produce', topic, records, config });
  }

  /** Writes in the open transaction of that id, or begins one. */
  produceIn(transaction: string, topic: string, records: readonly Partial<KafkaRecord>[]): Promise<void> {
    const begins = !this.#openTransactions.has(transaction);
    this.#openTransactions.add(transaction);
    return this.ask({ action: 'produce', topic, records, transaction, begins });
  }

  end(transaction: string, action: 'commit' | 'abort'): Promise<void> {
    this.#openTransactions.delete(transaction);
    return this.ask({ action, transaction });
  }

  /** All that can be read now, partition by partition. */
  consume(topic: string, isolation: 'read_committed' | 'read_uncommitted' = 'read_committed'): Promise<KafkaRecord[]> {
    return this.ask({ action: 'consume', topic, config: { 'isolation.level': isolation } });
  }
}
