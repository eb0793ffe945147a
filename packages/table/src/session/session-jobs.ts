import type { JobHandle } from '../results/job-handle.js';
import { warn } from '../results/warnings.js';

const MAX_ENDED_JOBS = 100;

/** The jobs that a session has started. */
export class SessionJobs {
  /** The directories of checkpoints that a new job must not take for its own. */
  readonly claimedDirectories = new Set<string>();
  #jobs: JobHandle[] = [];

  /** Hears what jobs do by themselves. */
  onNotice = (level: 'info' | 'warning', message: string): void => {
    if (level === 'warning') warn(message);
  };

  /** Oldest first. Of those that have ended, only the latest are remembered. */
  get all(): readonly JobHandle[] {
    return this.#jobs;
  }

  add(job: JobHandle): void {
    const forgotten = this.#jobs.filter(({ isRunning }) => !isRunning).slice(0, -MAX_ENDED_JOBS);
    this.#jobs = [...this.#jobs.filter((other) => !forgotten.includes(other)), job];
  }
}
