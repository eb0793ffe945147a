import { MillraceError } from '@millrace/core';
import type { JobClient } from '@millrace/table';
import type { FollowedJob, PortableJob } from '@millrace/table/internal';
import type { Cluster } from './cluster.js';
import { newJobId } from './job-settings.js';

type Status = FollowedJob['status'];

const ENDED: readonly string[] = ['FINISHED', 'CANCELED', 'FAILED'];

export function hasEnded(status: string | undefined): status is 'FINISHED' | 'CANCELED' | 'FAILED' {
  return ENDED.includes(status ?? '');
}

/** A job on the cluster, as results and the client see it. */
export class ClusterJob implements FollowedJob {
  readonly id = newJobId();
  readonly plan: FollowedJob['plan'];
  readonly isBounded: () => Promise<boolean>;
  /** As last seen. */
  status: Status = 'RUNNING';
  /** How this process has asked it to end. Only a cancellation is an error to whoever waits. */
  wish: 'stop' | 'cancel' | undefined;
  warnings = (): string[] => [];
  /** Lets go of the job once it has been ended from here. */
  release = async (): Promise<unknown> => undefined;
  readonly #cluster: Cluster;

  constructor(cluster: Cluster, { settings, isBounded }: PortableJob) {
    const runtimeMode = settings['execution.runtime-mode'] === 'batch' ? 'batch' : 'streaming';
    this.plan = { runtimeMode, timeZone: settings['table.local-time-zone'] };
    this.isBounded = isBounded;
    this.#cluster = cluster;
  }

  get client(): JobClient {
    const noMetrics = async (): Promise<never> => {
      throw new MillraceError('UNSUPPORTED', "The gateway has no metrics of a job. Flink's web interface has.");
    };
    return {
      getJobID: () => this.id,
      getJobStatus: () => this.#currentStatus(),
      getMetrics: noMetrics,
      explainWaiting: noMetrics,
      stop: () => this.stop(),
      stopWithSavepoint: (drain = false, directory) => this.#stopWithSavepoint(drain, directory),
      cancel: () => this.cancel(),
    };
  }

  stop(): Promise<void> {
    return this.#end('stop');
  }

  cancel(): Promise<void> {
    return this.#end('cancel');
  }

  async #currentStatus(): Promise<Status> {
    if (hasEnded(this.status)) return this.status;
    const status = await this.#cluster.statusOf(this.id);
    return hasEnded(status) || status === 'RESTARTING' ? status : 'RUNNING';
  }

  async #stopWithSavepoint(drain: boolean, directory: string | undefined): Promise<string> {
    const path = await this.#cluster.stopWithSavepoint(this.id, drain, directory);
    this.status = 'FINISHED';
    return path;
  }

  async #end(wish: 'stop' | 'cancel'): Promise<void> {
    if (hasEnded(this.status)) return;
    this.wish ??= wish;
    try {
      await this.#cluster.cancel(this.id);
      this.status = 'CANCELED';
    } catch (error) {
      // It may have ended by itself meanwhile.
      const status = await this.#cluster.statusOf(this.id).catch(() => undefined);
      if (!hasEnded(status)) throw error;
      this.status = status;
    } finally {
      await this.release();
    }
  }
}
