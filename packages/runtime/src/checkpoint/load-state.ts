import { MillraceError } from '@millrace/core';
import { describeNode } from '../describe-node.js';
import type { Graph, GraphSetup } from '../job/graph.js';
import { compileRouter } from '../parallel/key-groups.js';
import { keyTypesOf } from '../parallel/partitioning.js';
import type { StateBackend } from '../state/backend.js';
import { WRITE_TIMES } from '../state/expiring-state.js';
import type { Key, StateAccess } from '../state/state.js';
import type { TimerChange, TimerHeap } from '../state/timer-heap.js';
import type { Checkpoint } from './checkpoint.js';
import { type Block, readSegment } from './segment.js';

/** What a thread needs to take up its part of a checkpoint. */
export interface StateRestore {
  readonly directory: string;
  readonly chains: Checkpoint['chains'];
  /** By what the segments call a node. */
  readonly nodes: ReadonlyMap<number, { readonly index: number; readonly watermark: number }>;
}

type Owns = (key: Key) => boolean;

/** Every thread reads every file and keeps the keys that are its own, so the parallelism may have changed. */
export async function loadState(
  { directory, chains, nodes }: StateRestore,
  graph: Graph,
  setup: GraphSetup,
  backend: StateBackend,
): Promise<void> {
  const targets = new Map<number, { index: number; owns: Owns }>();
  for (const [saved, { index, watermark }] of nodes) {
    const operator = graph.operators.get(index);
    if (operator === undefined) continue;
    operator.vertex.watermark = watermark;
    targets.set(saved, { index, owns: ownershipOf(index, setup) });
  }
  for (const chain of chains) {
    // A change replaces only the timers of the thread that wrote it.
    const queues = new Map<TimerHeap, Map<number, Key[]>>();
    for (const segment of chain) {
      for await (const block of readSegment(directory, segment)) {
        const target = targets.get(block.node);
        if (target === undefined) continue;
        const state = graph.operators.get(target.index)?.state;
        const keyed = block.keyWidth === undefined ? undefined : state?.states.get(block.name);
        const timers = block.keyWidth === undefined ? state?.timers.get(block.name) : undefined;
        if (keyed !== undefined) applyEntries(block, keyed.byKey, target.owns);
        else if (timers !== undefined)
          queues.set(timers, applyTimers(block, queues.get(timers) ?? new Map(), target.owns));
        else if (!block.name.endsWith(WRITE_TIMES))
          throw new MillraceError(
            'INTERNAL',
            `The ${describeNode(setup.plan, target.index)} has no place for its saved state '${block.name}'.`,
          );
        backend.betweenSteps();
      }
    }
    for (const [timers, byTime] of queues)
      for (const [time, keys] of byTime) for (const key of keys) timers.add(time, key);
  }
}

/** A key that is too short to route by is of the operator as a whole, so each thread gets it. */
function ownershipOf(node: number, { plan, layout, thread }: GraphSetup): Owns {
  if (!layout.isSpread[node]) return () => true;
  const types = keyTypesOf(plan, plan.nodes[node]);
  const route = compileRouter(types, [...types.keys()], layout.threads);
  return (key) => key.length < types.length || route(key) === thread;
}

function applyEntries({ items, keyWidth = 0 }: Block, state: StateAccess<unknown>, owns: Owns): void {
  for (let at = 0; at < items.length; at += keyWidth + 1) {
    const key = items.slice(at, at + keyWidth) as Key;
    if (!owns(key)) continue;
    if (items[at + keyWidth] === undefined) state.delete(key);
    else state.set(key, items[at + keyWidth]);
  }
}

function applyTimers({ items }: Block, queues: Map<number, Key[]>, owns: Owns): Map<number, Key[]> {
  for (const [time, replaces, keys] of items as readonly TimerChange[]) {
    const queue = (replaces ? undefined : queues.get(time)) ?? [];
    queue.push(...keys.filter(owns));
    if (queue.length > 0) queues.set(time, queue);
    else queues.delete(time);
  }
  return queues;
}
