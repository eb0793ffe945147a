import { locate, type Span } from '@millrace/core/internal';
import type { FollowedJob } from '@millrace/table/internal';
import { type InsertOutcome, isCancellation } from '@millrace/table/internal';
import { report, reportError, warn } from '../report.js';

/** A job is still RUNNING here if it was started detached. */
const ENDINGS: Partial<Record<FollowedJob['status'], string>> = {
  CANCELED: 'was cancelled',
  RUNNING: 'goes on in its cluster',
};

interface Entry {
  readonly isLocal: boolean;
  readonly ended: Promise<boolean>;
}

/** The INSERTs of a prompt. Each says how it has ended, whenever that is. */
export class BackgroundJobs {
  readonly #running = new Map<FollowedJob, Entry>();

  /** Those that would end with this process. */
  get local(): FollowedJob[] {
    return [...this.#running].filter(([, { isLocal }]) => isLocal).map(([job]) => job);
  }

  get remote(): FollowedJob[] {
    return [...this.#running].filter(([, { isLocal }]) => !isLocal).map(([job]) => job);
  }

  add(outcome: InsertOutcome, span: Span, isLocal: boolean): void {
    const { job } = outcome;
    const end = (failure?: { error: unknown }): boolean => {
      this.#running.delete(job);
      for (const warning of job.warnings()) warn(warning);
      const hasFailed = failure !== undefined && !isCancellation(failure.error);
      report(`Job ${job.client.getJobID()} ${hasFailed ? 'failed' : (ENDINGS[job.status] ?? 'has ended')}.`);
      if (hasFailed) reportError(locate(failure.error, span));
      return !hasFailed;
    };
    const ended = outcome.ready().then(
      () => end(),
      (error) => end({ error }),
    );
    this.#running.set(job, { isLocal, ended });
  }

  /** Gives false if one of them fails. */
  async untilEnded(jobs: readonly FollowedJob[]): Promise<boolean> {
    return !(await Promise.all(jobs.map((job) => this.#running.get(job)?.ended))).includes(false);
  }
}
