import { Types } from '@millrace/core';
import { type PhysicalPlan, resultTablesOf } from '@millrace/planner';
import type { SessionResources } from '../session/job-resources.js';
import { JobHandle } from './job-handle.js';
import type { FollowedJob, InsertOutcome } from './outcome.js';
import { warnUnlessAwaited } from './warnings.js';

/** Starts the job. */
export async function insertOutcome(plan: PhysicalPlan, resources: SessionResources): Promise<InsertOutcome> {
  const job = new JobHandle(plan, resources);
  return insertOutcomeOf(job, resultTablesOf(plan), (await job.start()).done);
}

/** As in Flink, the result is one row that has -1 for each table, and comes when the job has ended. */
export function insertOutcomeOf(job: FollowedJob, tables: readonly string[], done: Promise<void>): InsertOutcome {
  const fields = [...new Set(tables)].map((name) => ({ name, type: Types.BIGINT }));
  const ready = warnUnlessAwaited(done);
  return {
    kind: 'insert',
    fields,
    job,
    ready,
    async *batches() {
      await ready();
      yield { rows: [fields.map(() => -1)] };
    },
  };
}
