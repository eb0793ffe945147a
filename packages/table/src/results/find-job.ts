import { MillraceError, quote } from '@millrace/core';

interface ListedJob {
  readonly id: string;
  readonly name: string;
  readonly isRunning: boolean;
}

/** A name will do, since a script cannot know an id. A job that runs goes first. `owner` starts a sentence. */
export function findJob<J extends ListedJob>(jobs: readonly J[], idOrName: string, owner: string): J {
  const matches = jobs.filter(({ id, name }) => id === idOrName || name === idOrName);
  const running = matches.filter(({ isRunning }) => isRunning);
  const hint = 'SHOW JOBS lists them, with their ids.';
  if (running.length > 1) {
    throw new MillraceError('VALIDATION', `${running.length} running jobs are called ${quote(idOrName)}.`, { hint });
  }
  const job = running[0] ?? matches.at(-1);
  if (job !== undefined) return job;
  throw new MillraceError('NOT_FOUND', `${owner} has no job ${quote(idOrName)}.`, { hint });
}
