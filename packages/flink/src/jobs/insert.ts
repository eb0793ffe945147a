import { setTimeout as sleep } from 'node:timers/promises';
import { MillraceError, messageOf } from '@millrace/core';
import { insertOutcomeOf, type Outcome, type PortableJob } from '@millrace/table/internal';
import { NoReply } from '../gateway/endpoint.js';
import { isSessionGone } from '../gateway/flink-error.js';
import type { Cluster } from './cluster.js';
import { ClusterJob, hasEnded } from './cluster-job.js';
import { statementOf } from './flink-sql.js';
import { waitingFor } from './job-settings.js';

/** Between two questions about the job, in milliseconds. */
const POLL_INTERVAL = 1000;

/** How the gateway's operation ended. `lost` says nothing about the job, which may be running. */
type Ending = { readonly kind: 'finished' } | { readonly kind: 'failed' | 'lost'; readonly error: unknown };

/** Resolves once the cluster has the job. The statement is sent once, whatever becomes of the reply. */
export async function runInsert(cluster: Cluster, portable: PortableJob, isDetached: boolean): Promise<Outcome> {
  const job = new ClusterJob(cluster, portable);
  const session = await cluster.openSession();
  const ending: Promise<Ending> = session
    .submit(statementOf(portable), waitingFor(job.id))
    .then((operation) => cluster.readerOf(operation).rest().catch(asLost))
    .then(
      () => ({ kind: 'finished' }) as const,
      (error) => ({ kind: error instanceof NoReply && error.mayHaveArrived ? 'lost' : 'failed', error }) as const,
    );
  await untilKnown(cluster, job.id, ending).catch(async (error) => {
    await session.close();
    throw error;
  });
  portable.notify(`Flink runs the job as ${job.id}.`);
  const done = (isDetached ? Promise.resolve() : follow(cluster, job, ending)).finally(() => session.close());
  job.release = () => done.catch(() => {});
  const tables = portable.tables.filter(({ use }) => use.has('write')).map(({ name }) => name.join('.'));
  return insertOutcomeOf(job, tables, done);
}

/** Once the gateway has the statement, a failure to reach the gateway says nothing about the job. */
function asLost(error: unknown): never {
  if (!(error instanceof NoReply) && !isSessionGone(error)) throw error;
  throw new NoReply(messageOf(error), true);
}

/** Resolves once the cluster lists the job. If the reply is lost, the job has the gateway's timeout to turn up. */
async function untilKnown(cluster: Cluster, id: string, ending: Promise<Ending>): Promise<void> {
  const isKnown = (): Promise<boolean> => cluster.statusOf(id).then(Boolean, () => false);
  for (let deadline = Number.POSITIVE_INFINITY; ; ) {
    const end = await Promise.race([ending, sleep(POLL_INTERVAL, undefined, { ref: false })]);
    if (end?.kind === 'finished' || (await isKnown())) return;
    if (end?.kind === 'failed') throw end.error;
    if (end === undefined) continue;
    deadline = Math.min(deadline, Date.now() + cluster.endpoint.timeout);
    if (Date.now() > deadline) {
      throw new MillraceError(
        'IO',
        `The INSERT may have been submitted, and was not sent again. ${messageOf(end.error)}`,
        {
          hint: `Before you run it again, look for the job ${id} with SHOW JOBS.`,
        },
      );
    }
    await sleep(POLL_INTERVAL);
  }
}

async function follow(cluster: Cluster, job: ClusterJob, ending: Promise<Ending>): Promise<void> {
  const end = await ending;
  job.status = end.kind === 'finished' ? 'FINISHED' : await finalStatus(cluster, job);
  if (job.status === 'FINISHED' || (job.status === 'CANCELED' && job.wish === 'stop')) return;
  if (job.status === 'CANCELED') throw new MillraceError('CANCELLED', 'The job was cancelled.');
  if (end.kind === 'failed') throw end.error;
  throw new MillraceError('EVALUATION', `The job ${job.id} has failed.`, { hint: "Flink's web interface says why." });
}

/** Asks in new sessions, so it outlasts one that expires, and a restart of the gateway. */
async function finalStatus(cluster: Cluster, job: ClusterJob): Promise<'FINISHED' | 'CANCELED' | 'FAILED'> {
  for (let lastSeen = Date.now(); ; await sleep(POLL_INTERVAL)) {
    const status = await cluster.statusOf(job.id).catch(() => undefined);
    if (hasEnded(status)) return status;
    if (status !== undefined) lastSeen = Date.now();
    if (Date.now() - lastSeen <= cluster.endpoint.timeout) continue;
    job.status = 'FAILED';
    throw new MillraceError('IO', `The gateway no longer tells of the job ${job.id}, which may still be running.`);
  }
}
