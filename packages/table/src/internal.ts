/**
 * @internal Shared between Millrace's own packages. Applications must not import it.
 * The client loads all of this at its start, so nothing here may import the Table API.
 */

export { referenceTo } from '@millrace/planner';
export { splitScript } from '@millrace/sql';
export { parsePath } from './api/arguments.js';
export { sessionOf } from './api/environment-session.js';
export { request } from './api/turns.js';
export { isCancellation } from './results/abort.js';
export { cellPrinter } from './results/cell-text.js';
export { findJob } from './results/find-job.js';
export { insertOutcomeOf } from './results/insert-outcome.js';
export type { JobHandle } from './results/job-handle.js';
export {
  type FollowedJob,
  type InsertOutcome,
  listing,
  OK,
  type Outcome,
  type QueryOutcome,
  readOnce,
  text,
  textFields,
} from './results/outcome.js';
export { RowBag } from './results/row-bag.js';
export { send } from './results/send.js';
export { tableauOf } from './results/tableau.js';
export { Waiters } from './results/waiters.js';
export { tableText } from './schema/definition-text.js';
export { Session } from './session/session.js';
export type { TableAccess } from './session/table-access.js';
export { SETTINGS } from './settings/declarations.js';
export { execute } from './statements/execute.js';
export { millisOf, type Time } from './streams/time.js';
export { type Remark, ScriptCheck } from './targets/script-check.js';
export type * from './targets/target.js';
