import { setMaxListeners } from 'node:events';
import { type ChangelogMode, type Scan, type Source, Types } from '@millrace/core';
import type { TableReference } from '@millrace/planner';
import type { JobScope, ScopedSource } from '../session/stream-sources.js';
import type { Channel } from './channel.js';
import { chunkReader, type Reading } from './element-reader.js';
import { type Flow, flowOf } from './flow.js';
import type { StreamNode } from './nodes.js';

interface ScanParts {
  readonly node: StreamNode;
  readonly reading: Reading;
  /** The table has no watermark expression of its own. */
  readonly usesWatermarks: boolean;
  readonly isCollection: boolean;
}

/** The source of a stream's table. Only the one that `inJob` gives can be read. */
export class StreamScan implements ScopedSource {
  readonly node: StreamNode;
  readonly changelogMode: ChangelogMode;
  readonly metadata = { rowtime: Types.timestampLtz(3) };
  readonly scan: Scan = {
    bounded: true,
    hasWatermarks: true,
    read() {
      throw new Error('A stream is read only in a job.');
    },
  };
  readonly #parts: ScanParts;
  readonly #inJobs = new WeakMap<JobScope, Source>();

  constructor(parts: ScanParts) {
    this.#parts = parts;
    this.node = parts.node;
    this.changelogMode = parts.reading.changelogMode;
  }

  inJob(scope: JobScope, { name }: TableReference): Source {
    const source = this.#inJobs.get(scope) ?? this.#attach(scope, name);
    this.#inJobs.set(scope, source);
    return source;
  }

  #attach(scope: JobScope, name: string): Source {
    const { node, reading, isCollection } = this.#parts;
    const { flow, isOwn } = flowOf(scope);
    const { nodes, runtimeMode } = scope.plan;
    const channels = nodes
      .filter((each) => each.kind === 'scan' && each.table.name === name)
      .map(() => flow.tapForTable(node));
    const scanOf = (given: Reading): Scan => ({
      bounded: isCollection || runtimeMode === 'batch',
      repeatable: isCollection,
      splits({ signal }) {
        // This signal lasts as long as the job, which may end before it has read each of its scans.
        const leave = (): void => {
          for (const channel of channels) channel.close();
          if (isOwn) void flow.cancel();
        };
        setMaxListeners(0, signal);
        signal.addEventListener('abort', leave);
        return [{ id: 'stream' }];
      },
      read: (_split, _from, { signal }) =>
        this.#read(isOwn ? flow : undefined, channels.pop() as Channel, given, signal),
    });
    const withTime = [...reading.picks, { name: 'rowtime', type: this.metadata.rowtime, from: 'timestamp' as const }];
    return { scan: scanOf(reading), withMetadata: () => ({ scan: scanOf({ ...reading, picks: withTime }) }) };
  }

  async *#read(
    own: Flow | undefined,
    channel: Channel,
    reading: Reading,
    signal: AbortSignal,
  ): ReturnType<Scan['read']> {
    const read = chunkReader(reading);
    signal.addEventListener('abort', () => channel.close());
    if (signal.aborted) channel.close();
    // A failure to start arrives through the channel.
    own?.start().catch(() => {});
    for await (const chunk of channel) {
      const { rows, kinds } = read(chunk);
      yield { rows, kinds, watermark: this.#parts.usesWatermarks ? chunk.watermark : undefined };
    }
  }
}
