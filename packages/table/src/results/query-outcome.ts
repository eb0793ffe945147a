import type { Batch } from '@millrace/core';
import type { PhysicalPlan } from '@millrace/planner';
import type { SessionResources } from '../session/job-resources.js';
import { JobHandle } from './job-handle.js';
import type { QueryOutcome } from './outcome.js';
import { readOnce } from './outcome.js';
import { ResultQueue } from './result-queue.js';

/** The job starts when its rows are first asked for. */
export function queryOutcome(plan: PhysicalPlan, resources: SessionResources, maxColumnWidth: number): QueryOutcome {
  const { fields, changelog } = plan.nodes[plan.nodes.length - 1];
  const queue = new ResultQueue();
  const job = new JobHandle(plan, { ...resources, results: queue.sink }, () => queue.release());
  let isStarted = false;
  const started = (): ResultQueue => {
    if (!isStarted) queue.endWith(job.done());
    isStarted = true;
    return queue;
  };
  return {
    kind: 'query',
    fields,
    job,
    maxColumnWidth,
    mayUpdate: async () => changelog.some((kind) => kind !== '+I'),
    ready: () => started().ready(),
    batches: readOnce(() => readerOf(started(), job)),
  };
}

/** Not a generator, whose `return` would wait behind a `next` that a silent source never answers. */
function readerOf(queue: ResultQueue, job: JobHandle): AsyncIterableIterator<Batch> {
  let hasLeft = false;
  return {
    async next() {
      const value = await queue.take().catch((error) => {
        if (!hasLeft) throw error;
      });
      return value === undefined || hasLeft ? { done: true, value: undefined } : { done: false, value };
    },
    async return() {
      hasLeft = true;
      await job.cancel();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
