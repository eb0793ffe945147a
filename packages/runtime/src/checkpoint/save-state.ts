import type { Graph } from '../job/graph.js';
import type { Key } from '../state/state.js';
import type { Segment } from './checkpoint.js';
import { type Block, writeSegment } from './segment.js';

/** How long one block should hold the event loop, in milliseconds. */
const BLOCK_TIME = 4;
const FIRST_BLOCK_ITEMS = 16;

export function saveState(
  graph: Graph,
  directory: string,
  name: string,
  all: boolean,
  signal: AbortSignal,
): Promise<Segment | undefined> {
  return writeSegment(directory, name, blocksOf(graph, all, signal));
}

function* blocksOf({ operators }: Graph, all: boolean, signal: AbortSignal): Iterable<Block> {
  for (const [node, { state }] of operators) {
    for (const [name, stored] of state.states) {
      const { keyWidth } = stored;
      for (const items of inBlocks(stored.takeChanges(all), addEntry, signal)) yield { node, name, keyWidth, items };
    }
    for (const [name, timers] of state.timers) {
      for (const items of inBlocks(timers.takeChanges(all), (block, change) => block.push(change), signal))
        yield { node, name, items };
    }
  }
}

function addEntry(block: unknown[], [key, value]: readonly [Key, unknown]): void {
  for (let i = 0; i < key.length; i++) block[block.length] = key[i];
  block[block.length] = value;
}

/** Values differ vastly in size, so blocks grow and shrink by the time that they take. */
function* inBlocks<T>(
  changes: Iterable<T>,
  add: (block: unknown[], change: T) => void,
  signal: AbortSignal,
): Iterable<unknown[]> {
  let block: unknown[] = [];
  let size = FIRST_BLOCK_ITEMS;
  for (const change of changes) {
    add(block, change);
    if (block.length < size) continue;
    const start = performance.now();
    yield block;
    signal.throwIfAborted();
    size = performance.now() - start < BLOCK_TIME ? size * 2 : Math.ceil(size / 2);
    block = [];
  }
  if (block.length > 0) yield block;
}
