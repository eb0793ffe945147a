import type { JobMetrics } from '../monitoring/job-metrics.js';

export type JobStatus = 'CREATED' | 'RUNNING' | 'RESTARTING' | 'FINISHED' | 'CANCELED' | 'FAILED';

/** Watches and ends the job of a query or of an INSERT. */
export interface JobClient {
  /** What SHOW JOBS lists, and STOP JOB takes. */
  getJobID(): string;
  /** A query is CREATED until its rows are asked for. */
  getJobStatus(): Promise<JobStatus>;
  /** Of this moment, or of the job's end. There are no operators before it starts. */
  getMetrics(): Promise<JobMetrics>;
  /** For each operator that waits for event time: until when, and which source or split holds the watermark back. */
  explainWaiting(): Promise<string[]>;
  /**
   * Reads no more input, takes a last checkpoint, commits, and resolves when the job has ended. A bounded job that keeps
   * no checkpoints is cancelled instead, since half of its result would pass for the whole.
   */
  stop(): Promise<void>;
  /**
   * Stops the job and gives the path of its savepoint, by default under `execution.checkpointing.savepoint-dir`. With
   * `advanceToEndOfEventTime` every window closes first, and the job's input counts as ended.
   */
  stopWithSavepoint(advanceToEndOfEventTime?: boolean, directory?: string): Promise<string>;
  /** Ends the job at once and commits nothing more. Whoever waits for the job or its rows gets a CANCELLED error. */
  cancel(): Promise<void>;
}
