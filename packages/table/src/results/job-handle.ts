import { MillraceError } from '@millrace/core';
import { type PhysicalPlan, resultTablesOf } from '@millrace/planner';
import { explainWaiting, type Job, startJob } from '@millrace/runtime';
import { type JobMetrics, metricsOf } from '../monitoring/job-metrics.js';
import type { SessionResources } from '../session/job-resources.js';
import { isCancellation } from './abort.js';
import type { JobClient, JobStatus } from './job-client.js';

/** After this many milliseconds, an operator that has sent no row is explained. */
const LONG_SILENCE = 30_000;
const NOTHING_MEASURED = { nodes: [], threads: 0, restarts: 0, checkpoints: { completed: 0, failed: 0 } };

/** Shaped like Flink's. It is no secret, and `node:crypto` is slow to load. */
export function newJobId(): string {
  return Array.from({ length: 32 }, () => Math.floor(Math.random() * 16).toString(16)).join('');
}

/** A planned job, from before its start until after its end. */
export class JobHandle {
  readonly plan: PhysicalPlan;
  readonly id = newJobId();
  startTime = 0;
  readonly #resources: SessionResources;
  readonly #onStop: (() => void) | undefined;
  #starting: Promise<Job> | undefined;
  #job: Job | undefined;
  #statusBeforeStart: JobStatus = 'CREATED';

  /** `onStop` must free a sink that waits for a reader, since a stop lets the rows in flight through. */
  constructor(plan: PhysicalPlan, resources: SessionResources, onStop?: () => void) {
    this.plan = plan;
    this.#resources = resources;
    this.#onStop = onStop;
  }

  get status(): JobStatus {
    return this.#job?.status ?? this.#statusBeforeStart;
  }

  get isRunning(): boolean {
    return this.status === 'RUNNING' || this.status === 'RESTARTING';
  }

  /** By default, what Flink would call it. */
  get name(): string {
    const tables = resultTablesOf(this.plan);
    const isQuery = this.plan.nodes.some(({ kind }) => kind === 'collect');
    return this.#resources.name ?? (isQuery ? 'collect' : `insert-into_${tables.join(',')}`);
  }

  get client(): JobClient {
    return {
      getJobID: () => this.id,
      getJobStatus: async () => this.status,
      getMetrics: () => this.metrics(),
      explainWaiting: () => this.explainWaiting(),
      stop: () => this.stop(),
      stopWithSavepoint: (drain, directory) => this.stopWithSavepoint(drain, directory),
      cancel: () => this.cancel(),
    };
  }

  /** Whether the job ends by itself. */
  async isBounded(): Promise<boolean> {
    for (const node of this.plan.nodes) {
      if (node.kind === 'scan' && !(await this.#resources.createSource(node.table)).scan?.bounded) return false;
    }
    return true;
  }

  /** Resolves once the sinks are open. A second call starts nothing. */
  start(): Promise<Job> {
    this.#starting ??= this.#start();
    return this.#starting;
  }

  /** Starts the job if need be, and settles as it ends. */
  async done(): Promise<void> {
    await (await this.start()).done;
  }

  warnings(): string[] {
    return this.#job?.warnings() ?? [];
  }

  async metrics(): Promise<JobMetrics> {
    return metricsOf(this.plan, (await this.#job?.metrics()) ?? NOTHING_MEASURED);
  }

  /** With `onlySilent`, of the operators that have sent no row. */
  async explainWaiting(onlySilent = false): Promise<string[]> {
    const { nodes } = (await this.#job?.metrics()) ?? NOTHING_MEASURED;
    return this.isRunning ? explainWaiting(this.plan, nodes, onlySilent) : [];
  }

  /** Rejects only if the job failed. */
  async stop(drain = false): Promise<void> {
    this.#onStop?.();
    await this.#end((job) => job.stop(drain)).catch((error) => {
      if (!isCancellation(error)) throw error;
    });
  }

  async stopWithSavepoint(drain = false, directory = this.#resources.savepointDirectory): Promise<string> {
    if (directory === undefined) {
      throw new MillraceError('INVALID_OPTION', 'There is no directory for the savepoint.', {
        hint: "SET 'execution.checkpointing.savepoint-dir' = '…';",
      });
    }
    return (await this.start()).stopWithSavepoint(directory, drain, this.#onStop);
  }

  async cancel(): Promise<void> {
    await this.#end((job) => job.cancel()).catch(() => {});
  }

  async #start(): Promise<Job> {
    if (this.status === 'CANCELED') throw new MillraceError('CANCELLED', 'The job was cancelled before it started.');
    this.#statusBeforeStart = 'RUNNING';
    this.startTime = this.#resources.clock.now();
    this.#resources.jobs.add(this);
    let stopWatching = (): void => {};
    try {
      stopWatching = await this.#watch();
      this.#job = await startJob(this.plan, this.#resources, this.#resources.options);
      this.#job.done.then(stopWatching, stopWatching);
      return this.#job;
    } catch (error) {
      stopWatching();
      this.#statusBeforeStart = 'FAILED';
      throw error;
    }
  }

  /** Serves the metrics if asked to, and says why an operator has been silent for long. Gives the way to end both. */
  async #watch(): Promise<() => void> {
    const { metricsPort: port, jobs } = this.#resources;
    const withdraw = port && (await (await import('../monitoring/metrics-server.js')).serveMetrics(this, port));
    const timer = setTimeout(async () => {
      for (const sentence of await this.explainWaiting(true).catch(() => [])) jobs.onNotice('info', sentence);
    }, LONG_SILENCE).unref();
    return () => {
      clearTimeout(timer);
      if (withdraw) withdraw();
    };
  }

  async #end(ask: (job: Job) => void): Promise<void> {
    if (this.#starting === undefined) this.#statusBeforeStart = 'CANCELED';
    const job = await this.start();
    if (this.isRunning) ask(job);
    await job.done;
  }
}
