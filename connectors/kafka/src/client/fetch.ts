import type { Address } from './address.js';
import type { RawApi } from './calls.js';
import type { Cluster } from './cluster.js';
import { checkErrorCode } from './errors.js';
import type { PartitionOffset } from './offsets.js';
import { byPartitionId, byTopic } from './partition.js';
import { WireReader, WireWriter } from './wire.js';

/** The first version that is given zstd. */
const FETCH: RawApi = { name: 'Fetch', key: 1, version: 10, since: '2.1' };
const NONE = -1;

export interface FetchLimits {
  readonly maxWait: number;
  readonly minBytes: number;
  readonly maxBytes: number;
  readonly maxPartitionBytes: number;
  readonly readCommitted: boolean;
}

export interface AbortedTransaction {
  readonly producerId: bigint;
  readonly firstOffset: number;
}

export interface Fetched {
  readonly partition: number;
  readonly errorCode: number;
  readonly aborted: readonly AbortedTransaction[];
  /** Record batches as the log holds them: the first may start before the offset, and the last may be cut short. */
  readonly records: Buffer;
}

/** One attempt. The answer is by `partitionId`. */
export async function fetchRecords(
  cluster: Cluster,
  leader: Address,
  lane: string,
  offsets: readonly PartitionOffset[],
  { maxWait, minBytes, maxBytes, maxPartitionBytes, readCommitted }: FetchLimits,
): Promise<Map<string, Fetched>> {
  const [replica, session, sessionEpoch, leaderEpoch, logStart, forgottenTopics] = [NONE, 0, NONE, NONE, NONE, 0];
  const out = new WireWriter().int(4, replica).int(4, maxWait).int(4, minBytes).int(4, maxBytes);
  out.int(1, Number(readCommitted)).int(4, session).int(4, sessionEpoch);
  out.array(byTopic(offsets), ({ topic, partitions }) =>
    out.string(topic).array(partitions, ({ partition, offset }) => {
      out.int(4, partition).int(4, leaderEpoch).long(offset).long(logStart).int(4, maxPartitionBytes);
    }),
  );
  out.int(4, forgottenTopics);

  const answer = new WireReader(await cluster.callRaw(leader, lane, FETCH, out.finish(), maxWait));
  const [_throttle, errorCode, _session] = [answer.int(4), answer.int(2), answer.int(4)];
  checkErrorCode(errorCode);
  const readPartition = (): Fetched => {
    const [partition, errorCode] = [answer.int(4), answer.int(2)];
    const [_highWatermark, _lastStable, _logStart] = [answer.long(), answer.long(), answer.long()];
    const aborted = answer.array(() => ({ producerId: answer.raw(8).readBigInt64BE(), firstOffset: answer.long() }));
    return { partition, errorCode, aborted, records: answer.raw(answer.int(4)) };
  };
  return byPartitionId(answer.array(() => ({ topic: answer.string(), partitions: answer.array(readPartition) })));
}
