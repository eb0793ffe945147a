import type { PhysicalNode } from './plan.js';

/** How long a node keeps what one of its inputs has left in its state. */
export interface StateLifetime {
  readonly index: number;
  /** In milliseconds of processing time after the last write. 0 is for ever. */
  readonly ttl: number;
  readonly name: string;
}

/** The nodes whose state no watermark frees, with a name for each input's. */
const EXPIRING: Partial<Record<PhysicalNode['kind'], readonly string[]>> = {
  deduplicate: ['deduplicateState'],
  'group-aggregate': ['groupAggregateState'],
  join: ['leftState', 'rightState'],
  normalize: ['changelogNormalizeState'],
  over: ['overAggregateState'],
  rank: ['rankState'],
  'table-aggregate': ['groupAggregateState'],
  'upsert-materialize': ['sinkMaterializeState'],
};

/** Undefined for a kind of node whose state does not expire. */
export function lifetimesOf(kind: PhysicalNode['kind'], ttlOf: (input: number) => number): StateLifetime[] | undefined {
  return EXPIRING[kind]?.map((name, index) => ({ index, ttl: ttlOf(index), name }));
}
