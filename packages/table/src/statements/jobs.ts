import { MillraceError, notNull, quote, Types } from '@millrace/core';
import type { StopJob } from '@millrace/sql';
import { findJob } from '../results/find-job.js';
import { listing, OK, type Outcome, textFields } from '../results/outcome.js';
import type { Session } from '../session/session.js';

const JOB_FIELDS = [
  ...textFields('job id', 'job name', 'status'),
  { name: 'start time', type: notNull(Types.timestampLtz(3)) },
];

export function showJobs(session: Session, only?: string): Outcome {
  const jobs = only === undefined ? session.jobs.all : [findJob(session.jobs.all, only, 'This session')];
  return listing(
    JOB_FIELDS,
    jobs.map(({ id, name, status, startTime }) => [id, name, status, startTime]),
  );
}

export async function stopJob({ jobId, withSavepoint, withDrain }: StopJob, session: Session): Promise<Outcome> {
  const job = findJob(session.jobs.all, jobId, 'This session');
  if (!job.isRunning)
    throw new MillraceError('VALIDATION', `The job ${quote(jobId)} is not running: it is ${job.status}.`);
  if (!withSavepoint) return job.stop(withDrain).then(() => OK);
  const path = await job.stopWithSavepoint(withDrain, session.settings.get('execution.checkpointing.savepoint-dir'));
  return listing(textFields('savepoint path'), [[path]]);
}
