const INITIAL_PAIRS = 8;
/** An index with more entries is split, since doubling all of it at once would hold up the event loop. */
const MAX_UNSPLIT_SIZE = 2 ** 16;
const SHARD_BITS = 6;
const SHARDS = 2 ** SHARD_BITS;

/** A hash's high bits choose its thread, and its low bits its pair, so the shard is taken from a mix of all. */
export function shardOf(hash: number): number {
  return Math.imul(hash, 0x9e3779b1) >>> (32 - SHARD_BITS);
}

/**
 * Finds addresses by hash, with open addressing. A shard holds pairs of a hash and an address, where address 0 marks an
 * empty pair. A probe starts at `hash & (pairs.length - 2)`.
 */
export class HashIndex {
  readonly shards: Int32Array[] = [new Int32Array(2 * INITIAL_PAIRS)];
  /** Turns `shardOf(hash)` into an index of `shards`. */
  shardMask = 0;
  readonly #sizes = [0];

  /** Fills the empty pair at `position` of the hash's shard. */
  insert(position: number, hash: number, address: number): void {
    const shard = shardOf(hash) & this.shardMask;
    const pairs = this.shards[shard];
    pairs[position] = hash;
    pairs[position + 1] = address;
    if (2 * ++this.#sizes[shard] > maxLoad(shard) * pairs.length) this.#grow(shard);
  }

  /** Frees the pair at `position` of the hash's shard, and moves later ones back so that no probe meets a gap. */
  remove(position: number, hash: number): void {
    const shard = shardOf(hash) & this.shardMask;
    const pairs = this.shards[shard];
    const mask = pairs.length - 2;
    this.#sizes[shard]--;
    let gap = position;
    for (let at = (gap + 2) & mask; pairs[at + 1] !== 0; at = (at + 2) & mask) {
      if (((at - (pairs[at] & mask)) & mask) < ((at - gap) & mask)) continue;
      pairs[gap] = pairs[at];
      pairs[gap + 1] = pairs[at + 1];
      gap = at;
    }
    pairs[gap + 1] = 0;
  }

  #grow(shard: number): void {
    if (this.shardMask === 0 && this.#sizes[0] > MAX_UNSPLIT_SIZE) this.#split();
    else this.shards[shard] = doubled(this.shards[shard]);
  }

  #split(): void {
    const [old] = this.shards;
    this.shardMask = SHARDS - 1;
    for (let shard = 0; shard < SHARDS; shard++) {
      this.shards[shard] = new Int32Array((2 * old.length) / SHARDS);
      this.#sizes[shard] = 0;
    }
    for (let from = 0; from < old.length; from += 2) {
      const hash = old[from];
      if (old[from + 1] !== 0) this.insert(emptyPair(this.shards[shardOf(hash)], hash), hash, old[from + 1]);
    }
  }
}

/** A half for the first, and from 3/8 to 5/8 for the others, or they would all double within a few batches. */
function maxLoad(shard: number): number {
  return 3 / 8 + (shard ^ (SHARDS / 2)) / SHARDS / 4;
}

function emptyPair(pairs: Int32Array, hash: number): number {
  const mask = pairs.length - 2;
  let at = hash & mask;
  while (pairs[at + 1] !== 0) at = (at + 2) & mask;
  return at;
}

/** The same pairs, each of a hash and a number other than 0, in a table of twice the size. */
export function doubled(old: Int32Array): Int32Array<ArrayBuffer> {
  const pairs = new Int32Array(2 * old.length);
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    const to = emptyPair(pairs, old[from]);
    pairs[to] = old[from];
    pairs[to + 1] = old[from + 1];
  }
  return pairs;
}
