import { quote } from '@millrace/core';
import { formatAddress } from './address.js';
import type { Cluster, Patience } from './cluster.js';
import { checkErrorCode, UNKNOWN_TOPIC_OR_PARTITION } from './errors.js';
import { coordinatorOf, leaderOf } from './metadata.js';
import { byPartitionId, byTopic, groupBy, partitionId, type TopicPartition } from './partition.js';

export const LATEST = -1;
export const EARLIEST = -2;

export interface PartitionOffset extends TopicPartition {
  readonly offset: number;
}

/** One for each partition asked for, and undefined where there is none. */
export type Offsets = (number | undefined)[];

function offsetsIn(
  answers: ReadonlyMap<string, { readonly errorCode: number; readonly offset: string }>,
  partitions: readonly TopicPartition[],
): Offsets {
  return partitions.map((partition) => {
    const answer = answers.get(partitionId(partition));
    checkErrorCode(answer?.errorCode ?? UNKNOWN_TOPIC_OR_PARTITION);
    const offset = Number(answer?.offset);
    return offset < 0 ? undefined : offset;
  });
}

/** The first offsets at or after a time, which may be EARLIEST or LATEST. */
export async function listOffsets(
  cluster: Cluster,
  partitions: readonly TopicPartition[],
  timestamp: number,
  readCommitted: boolean,
): Promise<Offsets> {
  if (partitions.length === 0) return [];
  return cluster.retrying(`find the offsets of topic ${quote(partitions[0].topic)}`, async () => {
    const led = await Promise.all(
      partitions.map(async (partition) => ({ ...partition, timestamp, leader: await leaderOf(cluster, partition) })),
    );
    const answers = await Promise.all(
      [...groupBy(led, ({ leader }) => formatAddress(leader)).values()].map((group) =>
        cluster.call(group[0].leader, 'ListOffsets', { isolationLevel: Number(readCommitted), topics: byTopic(group) }),
      ),
    );
    return offsetsIn(byPartitionId(answers.flatMap(({ responses }) => responses)), partitions);
  });
}

export async function groupOffsets(
  cluster: Cluster,
  groupId: string,
  partitions: readonly TopicPartition[],
): Promise<Offsets> {
  if (partitions.length === 0) return [];
  return cluster.retrying(`read the offsets of group ${quote(groupId)}`, async () => {
    const coordinator = await coordinatorOf(cluster, 'group', groupId);
    const answer = await cluster.call(coordinator, 'OffsetFetch', { groupId, topics: byTopic(partitions) });
    checkErrorCode(answer.errorCode);
    return offsetsIn(byPartitionId(answer.responses), partitions);
  });
}

/** The next checkpoint waits for a commit, and nothing depends on it but the lag that the group shows. */
const COMMIT_PATIENCE: Patience = { timeout: 10_000 };

/** Commits as one who is no member of the group. */
export function commitOffsets(cluster: Cluster, groupId: string, offsets: readonly PartitionOffset[]): Promise<void> {
  const attempt = async (): Promise<void> => {
    const coordinator = await coordinatorOf(cluster, 'group', groupId);
    const request = { groupId, groupGenerationId: -1, memberId: '', topics: byTopic(offsets) };
    const { responses } = await cluster.call(coordinator, 'OffsetCommit', request);
    for (const { errorCode } of byPartitionId(responses).values()) checkErrorCode(errorCode);
  };
  return cluster.retrying(`commit the offsets of group ${quote(groupId)}`, attempt, COMMIT_PATIENCE);
}
