import { type Field, MillraceError, type Properties, type RowData } from '@millrace/core';
import { quoteString } from '@millrace/sql';
import type { PortableJob } from '@millrace/table/internal';
import { Endpoint } from '../gateway/endpoint.js';
import { GatewaySession } from '../gateway/session.js';
import type { FlinkOptions } from '../options.js';
import { ResultReader } from '../results/result-reader.js';
import { definitionsOf, secretsOf } from './flink-sql.js';
import { clusterPath, clusterSettings } from './job-settings.js';

export interface Listing {
  readonly fields: readonly Field[];
  readonly rows: readonly RowData[];
}

/**
 * The cluster, as one job sees it. Each piece of work has a new session, so none can have expired, and a question about
 * a job does not wait behind the statement that runs it.
 */
export class Cluster {
  readonly endpoint: Endpoint;
  readonly #job: PortableJob;
  readonly #options: FlinkOptions;

  constructor(job: PortableJob, options: FlinkOptions) {
    const url = options['flink.gateway.url'];
    if (url === undefined) {
      throw new MillraceError('INVALID_OPTION', "The target 'flink' needs the address of a SQL Gateway.", {
        hint: "SET 'flink.gateway.url' = 'http://localhost:8083', or give --gateway.",
      });
    }
    this.#job = job;
    this.#options = options;
    this.endpoint = new Endpoint({
      url,
      timeout: options['flink.gateway.timeout'],
      authorization: options['flink.gateway.authorization'],
      caFile: options['flink.gateway.ca-file'],
      showsTrace: options['flink.full-trace'],
      secrets: secretsOf(job),
    });
  }

  /** With the job's settings, and these definitions. */
  async openSession(definitions: readonly string[] = definitionsOf(this.#job)): Promise<GatewaySession> {
    const interval = this.#options['flink.gateway.heartbeat-interval'];
    const session = await GatewaySession.open(this.endpoint, clusterSettings(this.#job.settings), interval);
    try {
      for (const definition of definitions) await session.define(definition);
      return session;
    } catch (error) {
      await session.close();
      throw error;
    }
  }

  readerOf(operation: string): ResultReader {
    return new ResultReader(this.endpoint, operation, this.#job.settings['table.local-time-zone']);
  }

  /** Runs a statement that starts no job. */
  async ask(statement: string, definitions: readonly string[] = [], settings: Properties = {}): Promise<Listing> {
    const session = await this.openSession(definitions);
    try {
      const reader = this.readerOf(await session.submit(statement, settings));
      const rows = await reader.rest();
      return { fields: reader.fields, rows };
    } finally {
      await session.close();
    }
  }

  /** Flink's word for it, or undefined where the cluster has no such job. */
  async statusOf(id: string): Promise<string | undefined> {
    const { rows } = await this.ask('SHOW JOBS');
    const row = rows.find(([each]) => each === id);
    return row && String(row[2]);
  }

  /** Flink cancels a job that it stops with no savepoint. */
  async cancel(id: string): Promise<void> {
    await this.ask(`STOP JOB ${quoteString(id)}`);
  }

  async stopWithSavepoint(id: string, drain: boolean, directory?: string): Promise<string> {
    const settings: Properties =
      directory === undefined ? {} : { 'execution.checkpointing.savepoint-dir': clusterPath(directory) };
    const statement = `STOP JOB ${quoteString(id)} WITH SAVEPOINT${drain ? ' WITH DRAIN' : ''}`;
    return String((await this.ask(statement, [], settings)).rows[0][0]);
  }
}
