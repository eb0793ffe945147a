import { type Clock, isMillraceError, MillraceError, type Sink } from '@millrace/core';
import type { PlannerContext } from '@millrace/planner';
import { sharedAbortController, unlessAborted } from '../results/abort.js';
import { JobHandle } from '../results/job-handle.js';
import { jobResources } from '../session/job-resources.js';
import type { JobScope } from '../session/stream-sources.js';
import type { Settings } from '../settings/settings.js';
import { type Channel, Fan } from './channel.js';
import type { Emit } from './chunk.js';
import {
  isOfCollection,
  lineageOf,
  type OriginNode,
  type QueryNode,
  type RootNode,
  rootOf,
  type StepNode,
  type StreamNode,
} from './nodes.js';
import { Preview } from './preview.js';
import { planStage, stagesOf } from './stages.js';
import { expander, type StepContext, watermarker } from './steps.js';
import { streamWriter } from './to-stream.js';

export interface FlowSetup {
  readonly settings: Settings;
  readonly clock: Clock;
  /** Its jobs only serve a reader, so like a query's they neither resume nor restart. */
  readonly isQuery: boolean;
  readonly name?: string | undefined;
}

/** Who takes the elements of one node. */
interface Branch {
  readonly steps: Set<StepNode>;
  readonly channels: Channel[];
  feedsTables: boolean;
}

const flows = new WeakMap<JobScope, { readonly flow: Flow; readonly isOwn: boolean }>();

/** The flow that feeds a job. A job that no flow started has one of its own. */
export function flowOf(scope: JobScope): { readonly flow: Flow; readonly isOwn: boolean } {
  const { settings, clock } = scope.session;
  const found = flows.get(scope) ?? { flow: new Flow({ settings, clock, isQuery: true }), isOwn: true };
  flows.set(scope, found);
  return found;
}

/** One run of some streams. It reads each source once, calls each function once an element, and runs the Tables' jobs. */
export class Flow {
  readonly jobs: JobHandle[] = [];
  readonly #setup: FlowSetup;
  readonly #isBatch: boolean;
  readonly #branches = new Map<StreamNode, Branch>();
  readonly #fans = new Map<RootNode, Fan>();
  readonly #producing: Promise<void>[] = [];
  #starting: Promise<void> | undefined;
  readonly #cancelling = sharedAbortController();

  constructor(setup: FlowSetup) {
    this.#setup = setup;
    this.#isBatch = setup.settings.get('execution.runtime-mode') === 'batch';
  }

  /** Aborts when the flow is cancelled, with the error that its consumers get. */
  get signal(): AbortSignal {
    return this.#cancelling.signal;
  }

  /** Adds a consumer of the node's elements. The flow must not have begun to read. */
  tap(node: StreamNode, capacity?: number): Channel {
    const channel = this.#fanOf(rootOf(node)).addChannel(capacity);
    if (this.signal.aborted) channel.close();
    this.#branchOf(node).channels.push(channel);
    for (const step of lineageOf(node)) if ('input' in step) this.#branchOf(step.input).steps.add(step);
    return channel;
  }

  tapForTable(node: StreamNode): Channel {
    const root = rootOf(node);
    this.#branchOf(root).feedsTables = true;
    // A batch job reads its inputs in turn, and one job may be writing them all at once.
    return this.tap(node, this.#isBatch && root.kind === 'query' ? Number.POSITIVE_INFINITY : undefined);
  }

  /** Resolves when all is running. A second call starts nothing. */
  start(): Promise<void> {
    this.#starting ??= this.#start().catch((error: unknown) => {
      this.#close(error);
      throw error;
    });
    return this.#starting;
  }

  /** Resolves when every job and source has ended. Failures go to the consumers. */
  async untilEnded(): Promise<void> {
    await this.#starting?.catch(() => {});
    await Promise.all(this.#producing);
  }

  /** Consumers that are still reading get `error`. */
  cancel(error: unknown = new MillraceError('CANCELLED', 'The job was cancelled.')): Promise<void> {
    this.#close(error);
    return this.untilEnded();
  }

  #close(error: unknown): void {
    this.#cancelling.abort(error);
    for (const fan of this.#fans.values()) fan.close({ error });
  }

  async #start(): Promise<void> {
    if (this.signal.aborted) return;
    const queries = [...this.#fans.keys()].filter((root) => root.kind === 'query');
    // Starting a stage adds its taps, so each node knows all its consumers before its first element.
    for (const stage of await stagesOf(queries)) if (!this.signal.aborted) await this.#startJob(stage);
    for (const [root, fan] of this.#fans) if (root.kind === 'origin') this.#producing.push(this.#pump(root, fan));
  }

  async #pump(root: OriginNode, fan: Fan): Promise<void> {
    const preview = Preview.claim(root);
    const { intake } = preview;
    const over = sharedAbortController();
    void fan.untilUnwanted().then(() => {
      over.abort();
      intake.close();
    });
    try {
      const emit = this.#emitterOf(root, fan, over.signal, preview);
      for (let chunk = await intake.take(); chunk !== undefined; chunk = await intake.take()) {
        await unlessAborted(emit(chunk), over.signal);
      }
      fan.end();
    } catch (error) {
      fan.end({ error });
    } finally {
      over.abort();
      intake.close();
    }
  }

  async #startJob(stage: readonly QueryNode[]): Promise<void> {
    const over = sharedAbortController();
    const fans = stage.map((query) => this.#fanOf(query));
    try {
      const job = await this.#planJob(stage, over.signal);
      if (this.signal.aborted) return over.abort();
      this.jobs.push(job);
      void Promise.all(fans.map((fan) => fan.untilUnwanted())).then(() => job.cancel());
      const ending = job.done().then(
        () => undefined,
        (error: unknown) => ({ error }),
      );
      this.#producing.push(
        ending.then((failure) => {
          over.abort();
          for (const fan of fans) fan.end(failure);
        }),
      );
      await job.start();
    } catch (error) {
      over.abort();
      if (!this.signal.aborted || !isMillraceError(error)) throw error;
    }
  }

  async #planJob(stage: readonly QueryNode[], signal: AbortSignal): Promise<JobHandle> {
    const [{ session }] = stage;
    if (!session.settings.isLocal) {
      throw new MillraceError('UNSUPPORTED', "A stream lives in this process, and 'execution.target' is elsewhere.", {
        hint: "Read the query's rows with collect().",
      });
    }
    const sinks = new Map<string, Pick<Sink, 'open' | 'readsWatermarks'>>();
    for (const query of stage) {
      const [output, fan] = [await query.output, this.#fanOf(query)];
      sinks.set(output.insert.table[0].name, {
        open: streamWriter(output, this.#emitterOf(query, fan, signal), fan),
        readsWatermarks: output.timeColumn !== undefined && this.#branchOf(query).feedsTables,
      });
    }
    const base = session.plannerContext();
    const context: PlannerContext = {
      ...base,
      createSink: async (table) => ({ ...(await base.createSink(table)), ...sinks.get(table.name) }),
    };
    const planned = await planStage(stage, context);
    const scope = { plan: planned.plan, session };
    flows.set(scope, { flow: this, isOwn: false });
    const resources = jobResources(planned, context, session, scope);
    const name = this.#setup.name ?? resources.name;
    const { checkpoints, restarts } = resources.options;
    const keepsCheckpoints = !this.#setup.isQuery || name !== undefined;
    const options = {
      ...resources.options,
      checkpoints: checkpoints && keepsCheckpoints ? { ...checkpoints, name } : undefined,
      // A job that reads these rows could not take them back.
      restarts: this.#setup.isQuery || stage.some((query) => this.#branchOf(query).feedsTables) ? undefined : restarts,
    };
    return new JobHandle(planned.plan, { ...resources, name, options });
  }

  /** Hands a chunk of the node to all its consumers. */
  #emitterOf(node: StreamNode, fan: Fan, signal: AbortSignal, preview?: Preview): Emit {
    const { steps, channels } = this.#branchOf(node);
    const context: StepContext = {
      clock: this.#setup.clock,
      watermarkInterval: this.#setup.settings.get('pipeline.auto-watermark-interval'),
      signal,
      fail: (error) => fan.end({ error }),
    };
    const emitters = [...steps].map((step) => {
      const emit = this.#emitterOf(step, fan, signal, preview);
      if (step.kind === 'typed') return emit;
      if (step.kind === 'watermarks') return watermarker(step.strategy, isOfCollection(step), emit, context);
      return expander(step, preview?.expansionsOf(step) ?? [], emit, context);
    });
    return async (chunk) => {
      for (const channel of channels) channel.put(chunk);
      for (const emit of emitters) await emit(chunk);
      await fan.untilRoom();
    };
  }

  #branchOf(node: StreamNode): Branch {
    const branch = this.#branches.get(node) ?? { steps: new Set(), channels: [], feedsTables: false };
    this.#branches.set(node, branch);
    return branch;
  }

  #fanOf(root: RootNode): Fan {
    // A job reads bounded inputs in turn, so waiting for the slowest consumer could be waiting for ever.
    const fan = this.#fans.get(root) ?? new Fan(this.#isBatch || isOfCollection(root));
    this.#fans.set(root, fan);
    return fan;
  }
}
