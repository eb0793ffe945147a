/** @internal The whole package serves Millrace's own engine. Applications use `@millrace/table`. */
export { describeNode } from './describe-node.js';
export { explainWaiting } from './job/explain-waiting.js';
export { type Job, type JobMetrics, type JobStatus, startJob } from './job/job.js';
export type { NodeMetrics } from './job/metrics.js';
export type * from './job/options.js';
export type * from './job/resources.js';
export type { RestartStrategy } from './job/restarts.js';
export { KEY_GROUPS } from './parallel/key-groups.js';
