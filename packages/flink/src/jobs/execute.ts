import type { RowData } from '@millrace/core';
import { findJob, listing, OK, type Outcome, type PortableJob, text, textFields } from '@millrace/table/internal';
import type { FlinkOptions } from '../options.js';
import { Cluster } from './cluster.js';
import { hasEnded } from './cluster-job.js';
import { definitionsOf, statementOf } from './flink-sql.js';
import { runInsert } from './insert.js';
import { runQuery } from './query.js';

export async function execute(job: PortableJob, options: FlinkOptions): Promise<Outcome> {
  const cluster = new Cluster(job, options);
  const { statement } = job;
  switch (statement.kind) {
    case 'query':
      return runQuery(cluster, job);
    case 'insert':
    case 'statement-set':
      return runInsert(cluster, job, options['flink.detached']);
    case 'explain':
      return text(String((await cluster.ask(statementOf(job), definitionsOf(job))).rows[0][0]));
    case 'show-jobs':
    case 'describe-job': {
      const { fields, rows } = await cluster.ask('SHOW JOBS');
      return listing(fields, statement.kind === 'show-jobs' ? rows : [rowOfJob(rows, statement.jobId)]);
    }
    case 'stop-job': {
      const id = String(rowOfJob((await cluster.ask('SHOW JOBS')).rows, statement.jobId)[0]);
      if (!statement.withSavepoint) return cluster.cancel(id).then(() => OK);
      return listing(textFields('savepoint path'), [[await cluster.stopWithSavepoint(id, statement.withDrain)]]);
    }
  }
}

/** `rows` are those of SHOW JOBS. */
function rowOfJob(rows: readonly RowData[], idOrName: string): RowData {
  const jobs = rows.map((row) => ({
    id: String(row[0]),
    name: String(row[1]),
    isRunning: !hasEnded(String(row[2])),
    row,
  }));
  return findJob(jobs, idOrName, 'The cluster').row;
}
