import { MillraceError, quote } from '@millrace/core';
import type { Address } from './address.js';
import type { TopicMetadata } from './calls.js';
import type { Cluster } from './cluster.js';
import { checkErrorCode, LEADER_NOT_AVAILABLE, Refusal } from './errors.js';
import type { TopicPartition } from './partition.js';

/** No `topics` means all. */
async function describe(cluster: Cluster, topics: readonly string[], create: boolean): Promise<TopicMetadata[]> {
  const { brokers, topicMetadata } = await cluster.callAny('Metadata', { topics, allowAutoTopicCreation: create });
  // A broker that is starting may know of none.
  if (brokers.length === 0) throw new Refusal(LEADER_NOT_AVAILABLE);
  cluster.endpoint.brokers = new Map(brokers.map(({ nodeId, host, port }) => [nodeId, { host, port }]));
  return topicMetadata;
}

/** One attempt, for use inside `retrying`. */
export async function brokersOf(cluster: Cluster): Promise<Address[]> {
  // kafkajs cannot ask for no topic, and asking for all is slow in a large cluster.
  await describe(cluster, ['__consumer_offsets'], false);
  return [...cluster.endpoint.brokers.values()];
}

/** One attempt, for use inside `retrying`. */
export async function leaderOf(cluster: Cluster, { topic, partition }: TopicPartition): Promise<Address> {
  let leaders = cluster.leaders.get(topic);
  if (leaders === undefined) {
    leaders = describe(cluster, [topic], false).then(([{ topicErrorCode, partitionMetadata }]) => {
      checkErrorCode(topicErrorCode);
      const byPartition: number[] = [];
      for (const { partitionId, leader } of partitionMetadata) byPartition[partitionId] = leader;
      return byPartition;
    });
    cluster.leaders.set(topic, leaders);
  }
  const leader = (await leaders)[partition];
  const address = cluster.endpoint.brokers.get(leader);
  if (address === undefined) throw new Refusal(LEADER_NOT_AVAILABLE);
  return address;
}

/** `wait` is how many milliseconds a missing topic has to appear in. With `create`, the broker is asked to make it. */
export async function partitionCount(cluster: Cluster, topic: string, create: boolean, wait: number): Promise<number> {
  let firstMissed: number | undefined;
  return cluster.retrying(`look up topic ${quote(topic)}`, async () => {
    const [{ topicErrorCode, partitionMetadata }] = await describe(cluster, [topic], create);
    if (partitionMetadata.length > 0) return partitionMetadata.length;
    const cause = new Refusal(topicErrorCode || LEADER_NOT_AVAILABLE);
    firstMissed ??= performance.now();
    if (cause.type !== 'UNKNOWN_TOPIC_OR_PARTITION' || performance.now() - firstMissed < wait) throw cause;
    throw new MillraceError('NOT_FOUND', `Kafka at ${cluster.name} has no topic ${quote(topic)}.`, {
      hint: "Create the topic, or correct the option 'topic'.",
    });
  });
}

/** The number of partitions of each topic that is not Kafka's own. */
export function allTopics(cluster: Cluster): Promise<Map<string, number>> {
  return cluster.retrying('list the topics', async () => {
    const topics = (await describe(cluster, [], false)).filter(({ isInternal }) => !isInternal);
    return new Map(topics.map(({ topic, partitionMetadata }) => [topic, partitionMetadata.length]));
  });
}

const COORDINATOR_TYPES = { group: 0, transaction: 1 };

/** One attempt, for use inside `retrying`. */
export async function coordinatorOf(cluster: Cluster, kind: 'group' | 'transaction', id: string): Promise<Address> {
  const request = { groupId: id, coordinatorType: COORDINATOR_TYPES[kind] };
  const { errorCode, coordinator } = await cluster.callAny('GroupCoordinator', request);
  checkErrorCode(errorCode);
  return coordinator;
}
