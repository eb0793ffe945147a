import type { Source } from '@millrace/core';
import type { PlannerSettings } from '../context.js';
import type { Estimator } from '../cost/estimator.js';
import type { Evaluator } from '../evaluator.js';
import type { HintedTtls, LogicalNode, SourceTable } from '../logical/nodes.js';
import { isSameSet } from '../logical/unique-keys.js';
import { walker } from '../logical/walk.js';
import type { PhysicalNode, TimeDomain } from '../physical/plan.js';
import { lifetimesOf } from '../physical/state-lifetime.js';
import { changelogOf, type Need, type Stream } from './stream.js';

type Without<Node, Key extends string> = Node extends unknown ? Omit<Node, Key> : never;

/** What is particular to a kind of node. */
export type NodeParts = Without<PhysicalNode, 'inputs' | 'fields' | 'changelog'>;

/** The turning of one statement's logical plans into a physical one. */
export class Lowering {
  readonly settings: PlannerSettings;
  readonly evaluator: Evaluator;
  readonly estimator: Estimator;
  readonly nodes: PhysicalNode[] = [];
  /** The logical node whose rows a physical one sends, where there is one. */
  readonly origins = new Map<number, LogicalNode>();
  /** Whether any operator waits for event time. It is settled before the first node is emitted. */
  readsWatermarks = false;
  /** For each table, how many scans share it, and the columns that they need between them. */
  readonly sharedScans = new Map<SourceTable, { users: number; readonly columns: Set<number> }>();
  /** For each table that logs its bad records, what connects a scan's node to their sink. */
  readonly deadLetters = new Map<SourceTable, (scan: number) => void>();
  readonly lower: (node: LogicalNode) => Stream;
  readonly #sources: ReadonlyMap<SourceTable, Source>;
  readonly #indexes = new Map<string, number>();

  constructor(
    settings: PlannerSettings,
    evaluator: Evaluator,
    estimator: Estimator,
    sources: ReadonlyMap<SourceTable, Source>,
    lower: (node: LogicalNode, lowering: Lowering) => Stream,
  ) {
    this.settings = settings;
    this.evaluator = evaluator;
    this.estimator = estimator;
    this.#sources = sources;
    this.lower = walker((node) => this.#traced(lower(node, this), node));
  }

  get isBatch(): boolean {
    return this.settings.runtimeMode === 'batch';
  }

  /** Notes where the stream's node comes from, and emits it once for each need, however many read it. */
  #traced(stream: Stream, origin: LogicalNode): Stream {
    const { pushedDown } = stream;
    const emitted = new Map<string, number>();
    return {
      ...stream,
      emit: (need) => {
        const index = emitted.get(JSON.stringify(need)) ?? stream.emit(need);
        emitted.set(JSON.stringify(need), index);
        this.origins.set(index, origin);
        return index;
      },
      pushedDown: pushedDown && ((pushDown) => this.#traced(pushedDown(pushDown), origin)),
    };
  }

  sourceOf(table: SourceTable): Source {
    return this.#sources.get(table) ?? {};
  }

  /** Notes that an operator runs on this time, and gives it back. */
  runsOn(domain: TimeDomain): TimeDomain {
    if (domain === 'event' && !this.isBatch) this.readsWatermarks = true;
    return domain;
  }

  /** Equal nodes are made once, so what two queries share runs once. */
  add(parts: PhysicalNode, ttls?: HintedTtls): number {
    if (parts.kind === 'sink') return this.nodes.push(parts) - 1;
    const state = this.isBatch
      ? undefined
      : lifetimesOf(parts.kind, (input) => ttls?.[input] ?? this.settings.stateTtl);
    const node = state === undefined ? parts : { ...parts, state };
    const digest = JSON.stringify(node);
    const index = this.#indexes.get(digest) ?? this.nodes.push(node) - 1;
    this.#indexes.set(digest, index);
    return index;
  }

  /** Emits `stream` so that it sends no `-U` rows, unless they are needed. */
  emitExactly(stream: Stream, need: Need): number {
    const input = stream.emit(need);
    if (need === 'retract' || !this.nodes[input].changelog.includes('-U')) return input;
    const keys = need === 'any' ? undefined : need.key;
    const changelog =
      keys === undefined ? this.nodes[input].changelog.filter((kind) => kind !== '-U') : (['+I', '+U', '-D'] as const);
    return this.add({ kind: 'upsert', inputs: [input], fields: stream.fields, changelog, keys });
  }

  /**
   * A stream made by one node that takes whole changelogs. If the node's own updates are by `ownKey`, it leaves the
   * `-U` rows out for a consumer that has the same key.
   */
  operator(
    { ttls, ...parts }: NodeParts & { readonly ttls?: HintedTtls | undefined },
    inputs: readonly Stream[],
    traits: Omit<Stream, 'emit'>,
    ownKey?: readonly number[],
  ): Stream {
    const emit = (need: Need): number => {
      const skipsBefore = ownKey !== undefined && need !== 'retract' && (need === 'any' || isSameSet(need.key, ownKey));
      // The right input of a join is read first.
      const emitted = inputs
        .toReversed()
        .map((input) => input.emit('retract'))
        .reverse();
      return this.add(
        {
          ...parts,
          inputs: emitted,
          fields: traits.fields,
          changelog: changelogOf(traits.changes, !skipsBefore),
        },
        ttls,
      );
    };
    return { ...traits, emit, pushedDown: undefined };
  }
}
