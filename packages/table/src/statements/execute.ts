import { isMillraceError, MillraceError, messageOf } from '@millrace/core';
import { locate } from '@millrace/core/internal';
import type { Statement } from '@millrace/sql';
import type { Outcome } from '../results/outcome.js';
import type { Session } from '../session/session.js';
import { createTable } from './create-table.js';
import { insert } from './insert.js';
import { query } from './query.js';
import { reset, set } from './set.js';

/** Runs a statement after those given before it. Every error is a MillraceError that shows its place. */
export function execute(statement: Statement, session: Session): Promise<Outcome> {
  return session.inTurn(() => executeNow(statement, session));
}

/** For a caller whose turn it already is. */
export async function executeNow(statement: Statement, session: Session): Promise<Outcome> {
  try {
    const remote = session.settings.isLocal ? undefined : await import('../targets/run-on-target.js');
    return (await remote?.runOnTarget(statement, session)) ?? (await dispatch(statement, session));
  } catch (error) {
    throw locate(asMillraceError(error), statement.span);
  }
}

/** What few scripts need is imported when it is used, which keeps start-up short. */
async function dispatch(statement: Statement, session: Session): Promise<Outcome> {
  switch (statement.kind) {
    case 'query':
      return query(statement, session);
    case 'insert':
      return insert([statement], session);
    case 'statement-set':
      return insert(statement.inserts, session);
    case 'set':
      return set(statement, session);
    case 'reset':
      return reset(statement, session);
    case 'create-table':
      if (statement.query === undefined) return createTable(statement, session);
      return (await import('./create-table-as.js')).createTableAs(statement, statement.query, session);
    case 'alter-table':
      return (await import('./alter-table.js')).alterTable(statement, session);
    case 'drop-table':
    case 'drop-view':
      return (await import('./drop-table.js')).dropTableOrView(statement, session);
    case 'create-view':
      return (await import('./views.js')).createView(statement, session);
    case 'alter-view':
      return (await import('./views.js')).alterView(statement, session);
    case 'create-catalog':
    case 'alter-catalog':
    case 'drop-catalog':
    case 'use-catalog':
      return (await import('./catalogs.js')).catalogStatement(statement, session);
    case 'create-database':
    case 'alter-database':
    case 'drop-database':
    case 'use-database':
      return (await import('./databases.js')).databaseStatement(statement, session);
    case 'create-function':
    case 'alter-function':
    case 'drop-function':
      return (await import('./functions.js')).functionStatement(statement, session);
    case 'load-module':
    case 'unload-module':
    case 'use-modules':
    case 'show-modules':
      return (await import('./modules.js')).moduleStatement(statement, session);
    case 'show':
      return (await import('./show.js')).show(statement, session);
    case 'show-current':
      return (await import('./show.js')).showCurrent(statement.object, session);
    case 'show-create':
      return (await import('./show-create.js')).showCreate(statement, session);
    case 'show-columns':
      return (await import('./show-columns.js')).showColumns(statement.table, statement.filter, session);
    case 'show-partitions':
      return (await import('./partitions.js')).showPartitions(statement, session);
    case 'describe':
      return (await import('./describe.js')).describe(statement, session);
    case 'explain':
      return (await import('./explain.js')).explain(statement, session);
    case 'show-jobs':
      return (await import('./jobs.js')).showJobs(session);
    case 'describe-job':
      return (await import('./jobs.js')).showJobs(session, statement.jobId);
    case 'stop-job':
      return (await import('./jobs.js')).stopJob(statement, session);
    case 'compile-plan':
    case 'execute-plan':
      return (await import('./plans.js')).planStatement(statement, session);
    case 'analyze-table':
      return (await import('./analyze-table.js')).analyzeTable(statement, session);
  }
}

/** Any other error comes from a plug-in, or from a fault of our own. */
export function asMillraceError(error: unknown): MillraceError {
  if (isMillraceError(error)) return error;
  const code = error instanceof Error && 'syscall' in error ? 'IO' : 'INTERNAL';
  return new MillraceError(code, `The statement failed: ${messageOf(error)}`, { cause: error });
}
