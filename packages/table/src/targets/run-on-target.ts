import { MillraceError } from '@millrace/core';
import { errorAt, readOptions } from '@millrace/core/internal';
import type { Statement } from '@millrace/sql';
import type { Outcome } from '../results/outcome.js';
import type { Session } from '../session/session.js';
import { type PlannedTable, planTableAs } from '../statements/create-table-as.js';
import { portableJob } from './portable-job.js';
import type { PortableJob, Target } from './target.js';

/** A job for the session's target. */
export interface Departure {
  readonly job: PortableJob;
  /** Of a CREATE TABLE … AS: the table to create before the job runs. */
  readonly table?: PlannedTable;
}

export async function targetOf({ settings, plugins }: Session): Promise<Target> {
  const identifier = settings.get('execution.target');
  const factory = await plugins.target(identifier);
  const own = Object.entries(settings.given()).filter(([key]) => key.startsWith(`${identifier}.`));
  const owner = { name: `the target '${identifier}'`, hasReferences: true };
  return factory.createTarget(readOptions(factory.options, Object.fromEntries(own), owner)) as Target;
}

/** Undefined for a statement that the session answers itself. */
export async function departureOf(statement: Statement, session: Session): Promise<Departure | undefined> {
  const identifier = session.settings.get('execution.target');
  switch (statement.kind) {
    case 'query':
    case 'insert':
    case 'statement-set':
    case 'explain':
    case 'show-jobs':
    case 'describe-job':
    case 'stop-job':
      return { job: await portableJob(statement, identifier, session) };
    case 'create-table': {
      if (statement.query === undefined) return undefined;
      const table = await planTableAs(statement, statement.query, session);
      return { job: await portableJob(table.insert, identifier, session), table };
    }
    case 'compile-plan':
    case 'execute-plan':
      throw new MillraceError('UNSUPPORTED', "A compiled plan is Millrace's own, and runs only in this process.", {
        hint: 'Run its INSERT instead.',
      });
    default:
      return undefined;
  }
}

export async function runOnTarget(statement: Statement, session: Session): Promise<Outcome | undefined> {
  const departure = await departureOf(statement, session);
  if (departure === undefined) return undefined;
  const target = await targetOf(session);
  const [obstacle] = departure.job.obstacles;
  if (obstacle !== undefined) {
    const problem = `The job cannot leave for '${session.settings.get('execution.target')}'. ${obstacle.message}`;
    throw errorAt(obstacle.span, 'UNSUPPORTED', problem, obstacle);
  }
  await departure.table?.create();
  return target.execute(departure.job);
}
