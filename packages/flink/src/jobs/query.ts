import { type Batch, MillraceError } from '@millrace/core';
import type { Outcome, PortableJob } from '@millrace/table/internal';
import { isCancellation, readOnce } from '@millrace/table/internal';
import { NoReply } from '../gateway/endpoint.js';
import { isSessionGone } from '../gateway/flink-error.js';
import type { Cluster } from './cluster.js';
import { ClusterJob } from './cluster-job.js';
import { statementOf } from './flink-sql.js';
import { waitingFor } from './job-settings.js';

const TEXT_WARNING =
  'The gateway sent rows as text, for a map whose keys are NULL or not text. Strings inside collections have no ' +
  "quotes there, so one that is 'NULL' or holds ', ' may have been misread. Select MAP_ENTRIES of the map to avoid that.";

/** Resolves once the job has started, since only then does the gateway tell its columns. */
export async function runQuery(cluster: Cluster, portable: PortableJob): Promise<Outcome> {
  const job = new ClusterJob(cluster, portable);
  const session = await cluster.openSession();
  const over = new AbortController();
  job.release = () => {
    over.abort();
    return session.close();
  };

  async function giveUp(error: unknown): Promise<never> {
    const isCutOff = error instanceof NoReply || isSessionGone(error);
    if (isCutOff) await cluster.cancel(job.id).catch(() => {});
    job.status = isCancellation(error) ? 'CANCELED' : 'FAILED';
    await job.release();
    if (!isSessionGone(error)) throw error;
    throw new MillraceError('IO', 'The gateway has lost the session, and with it the rest of the rows.', {
      hint: "It was restarted, or its idle timeout is less than 'flink.gateway.heartbeat-interval'. Run the query again.",
    });
  }

  const reader = cluster.readerOf(await session.submit(statementOf(portable), waitingFor(job.id)).catch(giveUp));
  await reader.start().catch(giveUp);
  job.warnings = () => (reader.mayHaveMisread ? [TEXT_WARNING] : []);

  async function read(): Promise<Batch | undefined> {
    const batch = await reader.next(over.signal).catch((error) => (job.wish ? undefined : giveUp(error)));
    if (job.wish === 'cancel') throw new MillraceError('CANCELLED', 'The job was cancelled.');
    if (batch !== undefined || job.wish === 'stop') return batch;
    job.status = 'FINISHED';
    await job.release();
    return undefined;
  }

  let first: Promise<Batch | undefined> | undefined;
  const firstBatch = (): Promise<Batch | undefined> => (first ??= read());
  return {
    kind: 'query',
    fields: reader.fields,
    job,
    maxColumnWidth: portable.maxColumnWidth,
    mayUpdate: portable.mayUpdate,
    ready: () => firstBatch().then(() => {}),
    batches: readOnce(() => {
      let pages = 0;
      return {
        async next() {
          const value = await (pages++ === 0 ? firstBatch() : read());
          return value === undefined ? { done: true, value } : { done: false, value };
        },
        return: () => job.stop().then(() => ({ done: true, value: undefined })),
        [Symbol.asyncIterator]() {
          return this;
        },
      };
    }),
  };
}
