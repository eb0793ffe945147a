import { tmpdir } from 'node:os';
import type { LogicalType } from '@millrace/core';
import type { RowComparator } from '../row-code.js';
import { DiskStore } from './disk-store.js';
import { HeapState } from './heap-state.js';
import { MemoryManager, type MemoryOptions } from './memory-manager.js';
import { RunSorter } from './run-sorter.js';
import { ScratchFile } from './scratch-file.js';
import { SpillingState } from './spilling-state.js';
import type { Key, KeyedState, Sorter } from './state.js';
import { StoredEntries } from './stored-entries.js';
import { TimerHeap } from './timer-heap.js';

/** Keyed state, as a checkpoint sees it. */
export interface StoredState<V> extends KeyedState<V> {
  /** The number of values in a key. */
  readonly keyWidth: number;
  /**
   * What may have changed since the last call, where undefined deletes a key; or with `all`, every entry. No operator
   * runs until the last has been taken.
   */
  takeChanges(all: boolean): Iterable<readonly [Key, V | undefined]>;
  /** An estimate. */
  heapBytes(): number;
}

/** Plain data, which every thread of the job gets. */
export interface StateOptions extends MemoryOptions {
  /** Without it, only `takeChanges(true)` is called. */
  readonly tracksChanges: boolean;
  /** Whether keyed state that outgrows its cache goes to disk. */
  readonly spills?: boolean | undefined;
  readonly scratchDirectory?: string | undefined;
}

/** Holds the state of one thread of a job. `owner` names an operator, for errors. No file is opened until it is needed. */
export class StateBackend {
  readonly #options: StateOptions;
  readonly #directory: string;
  readonly #memory: MemoryManager;
  readonly #spilling: Pick<SpillingState<unknown>, 'trim'>[] = [];
  #store: DiskStore | undefined;
  #file: ScratchFile | undefined;

  constructor(options: StateOptions) {
    this.#options = options;
    this.#directory = options.scratchDirectory ?? tmpdir();
    this.#memory = new MemoryManager(options, options.spills === true);
  }

  state<V>(keyTypes: readonly LogicalType[], owner: string): StoredState<V> {
    const { spills, tracksChanges } = this.#options;
    if (!spills) {
      const state = new HeapState<V>(keyTypes, tracksChanges);
      this.#memory.add({ owner, heapBytes: (thorough) => state.heapBytes(thorough) });
      return state;
    }
    const id = this.#spilling.length;
    const state = new SpillingState<V>(keyTypes, owner, tracksChanges, () => {
      this.#store ??= new DiskStore(this.#directory);
      return new StoredEntries(this.#store, id, keyTypes, tracksChanges);
    });
    this.#spilling.push(state);
    return this.#memory.add(state);
  }

  timers(owner: string): TimerHeap {
    const timers = new TimerHeap(this.#options.tracksChanges);
    this.#memory.add({ owner, heapBytes: () => timers.heapBytes() });
    return timers;
  }

  sorter(compare: RowComparator, owner: string): Sorter {
    const file = (): ScratchFile => {
      this.#file ??= new ScratchFile(this.#directory);
      return this.#file;
    };
    return this.#memory.add(new RunSorter(compare, owner, file));
  }

  /** Called often, and only while no operator holds a value that it may still change. */
  betweenSteps(): void {
    this.#memory.check();
    for (const state of this.#spilling) state.trim();
  }

  async close(): Promise<void> {
    this.#file?.close();
    await this.#store?.close();
  }
}
