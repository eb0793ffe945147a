import { type Address, formatAddress } from '../client/address.js';
import type { Cluster } from '../client/cluster.js';
import { Refusal, UNKNOWN_TOPIC_OR_PARTITION } from '../client/errors.js';
import { type Fetched, type FetchLimits, fetchRecords } from '../client/fetch.js';
import { leaderOf } from '../client/metadata.js';
import type { PartitionOffset } from '../client/offsets.js';
import { describePartition, partitionId } from '../client/partition.js';
import { hasWholeBatch } from '../records/log-slice.js';

/** Fetches for many partitions, each at its own pace, with one request for all that have the same leader. */
export class Fetcher {
  readonly #cluster: Cluster;
  readonly #limits: FetchLimits;
  readonly #brokers = new Map<string, BrokerFetcher>();

  constructor(cluster: Cluster, limits: FetchLimits) {
    this.#cluster = cluster;
    this.#limits = limits;
  }

  /** Waits until there is at least one batch at the offset. */
  async fetch(from: PartitionOffset): Promise<Fetched> {
    const attempt = async (): Promise<Fetched> => this.#brokerAt(await leaderOf(this.#cluster, from)).fetch(from);
    for (;;) {
      // Each empty answer starts the retrying anew, so that a quiet partition's outages do not add up.
      const fetched = await this.#cluster.retrying(`read ${describePartition(from)}`, attempt);
      if (hasWholeBatch(fetched.records)) return fetched;
    }
  }

  #brokerAt(address: Address): BrokerFetcher {
    const key = formatAddress(address);
    const broker = this.#brokers.get(key) ?? new BrokerFetcher(this.#cluster, address, this.#limits);
    this.#brokers.set(key, broker);
    return broker;
  }
}

/** A partition's reader, waiting for the records at its offset. */
interface Wish extends PartitionOffset {
  /** A fetch that did not wait found nothing. */
  readonly isCaughtUp: boolean;
  resolve(fetched: Fetched): void;
  reject(error: unknown): void;
}

/**
 * A broker holds a fetch while none of its partitions has records. So that quiet partitions do not slow a busy one,
 * wishes that come during such a poll are first tried on a second connection, without waiting.
 */
class BrokerFetcher {
  readonly #cluster: Cluster;
  readonly #address: Address;
  readonly #limits: FetchLimits;
  readonly #isBusy = { poll: false, peek: false };
  #wishes: Wish[] = [];
  #isScheduled = false;

  constructor(cluster: Cluster, address: Address, limits: FetchLimits) {
    this.#cluster = cluster;
    this.#address = address;
    this.#limits = limits;
  }

  fetch(from: PartitionOffset): Promise<Fetched> {
    return new Promise((resolve, reject) => {
      this.#wishes.push({ ...from, isCaughtUp: false, resolve, reject });
      this.#schedule();
    });
  }

  /** Waits a turn, in which the readers that were just answered make their next wishes. */
  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    setImmediate(() => {
      this.#isScheduled = false;
      const lane = this.#isBusy.poll ? 'peek' : 'poll';
      const goes = ({ isCaughtUp }: Wish): boolean => lane === 'poll' || !isCaughtUp;
      const wishes = this.#wishes.filter(goes);
      if (this.#isBusy[lane] || wishes.length === 0) return;
      this.#wishes = this.#wishes.filter((wish) => !goes(wish));
      void this.#send(lane, wishes);
    });
  }

  async #send(lane: 'poll' | 'peek', wishes: readonly Wish[]): Promise<void> {
    this.#isBusy[lane] = true;
    try {
      const limits = lane === 'poll' ? this.#limits : { ...this.#limits, maxWait: 0 };
      const answers = await fetchRecords(this.#cluster, this.#address, lane, wishes, limits);
      for (const wish of wishes) this.#settle(lane, wish, answers.get(partitionId(wish)));
    } catch (error) {
      for (const wish of wishes) wish.reject(error);
    }
    this.#isBusy[lane] = false;
    this.#schedule();
  }

  #settle(lane: 'poll' | 'peek', wish: Wish, fetched: Fetched | undefined): void {
    if (fetched?.errorCode !== 0) wish.reject(new Refusal(fetched?.errorCode ?? UNKNOWN_TOPIC_OR_PARTITION));
    else if (lane === 'poll' || hasWholeBatch(fetched.records)) wish.resolve(fetched);
    else this.#wishes.push({ ...wish, isCaughtUp: true });
  }
}
