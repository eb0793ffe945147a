import { GenericInMemoryCatalog } from '@millrace/catalog-memory';
import type { MillraceError } from '@millrace/core';
import { errorAt, locate, type Span } from '@millrace/core/internal';
import { type PlannedJob, planQuery } from '@millrace/planner';
import type { CreateTable, Statement } from '@millrace/sql';
import { partsOf } from '../session/names.js';
import type { Session } from '../session/session.js';
import { type PlannedTable, planTableAs } from '../statements/create-table-as.js';
import { asMillraceError, executeNow } from '../statements/execute.js';
import { planWriting } from '../statements/insert.js';
import { departureOf, targetOf } from './run-on-target.js';
import type { Finding } from './target.js';

export interface Remark {
  readonly level: Finding['level'];
  /** Its message shows the place. */
  readonly error: MillraceError;
}

/** Checks a script's statements in order. It runs no job, and changes no catalog that outlives the session. */
export class ScriptCheck {
  /** What the session's target must have installed. */
  readonly requirements = new Set<string>();
  readonly #session: Session;
  readonly #definitions = new Map<string, CreateTable>();
  readonly #said = new Set<string>();

  constructor(session: Session) {
    this.#session = session;
  }

  /** A remark that an earlier statement drew is left out. */
  async check(statement: Statement): Promise<Remark[]> {
    const remarks = await this.#remarksOn(statement).catch((error) => [failure(error, statement.span)]);
    return remarks.filter(({ error }) => !this.#said.has(error.message) && this.#said.add(error.message));
  }

  async #remarksOn(written: Statement): Promise<Remark[]> {
    const session = this.#session;
    const statement = this.#harmless(written);
    if (statement === undefined) {
      const problem = 'This would change a lasting catalog, so the rest is checked as if it had not run.';
      return [{ level: 'warning', error: errorAt(written.span, 'VALIDATION', problem) }];
    }
    if (statement.kind === 'create-table') this.#definitions.set(this.#keyOf(statement), statement);
    const departure = session.settings.isLocal ? undefined : await departureOf(statement, session);
    if (departure === undefined) {
      if (!(await this.#plan(statement)) && !NEEDS_A_RUN.has(statement.kind)) await executeNow(statement, session);
      return [];
    }
    const [planned] = await Promise.allSettled([this.#plan(statement, departure.table)]);
    const plan = 'value' in planned ? planned.value?.plan : undefined;
    const { findings, requirements } = (await targetOf(session)).check(departure.job, plan);
    for (const requirement of requirements) this.requirements.add(requirement);
    const remarks = [...departure.job.obstacles, ...findings].map((finding) => this.#remarkOf(finding, statement));
    if (!('reason' in planned)) return remarks;
    const { error } = failure(planned.reason, statement.span);
    // The target may have a connector, a function or a table that is not here.
    return [...remarks, { level: MAY_WORK_THERE.has(error.code) ? 'warning' : 'error', error }];
  }

  /** Undefined for a statement with no job. `table` is its CREATE TABLE … AS, if that has been planned already. */
  async #plan(statement: Statement, table?: PlannedTable): Promise<PlannedJob | undefined> {
    const context = this.#session.plannerContext();
    if (statement.kind === 'query') return planQuery(statement.query, context);
    if (statement.kind === 'insert') return planWriting([statement], context);
    if (statement.kind === 'statement-set') return planWriting(statement.inserts, context);
    if (statement.kind === 'compile-plan') return this.#plan(statement.statement);
    if (statement.kind !== 'create-table' || statement.query === undefined) return undefined;
    const { job, create } = table ?? (await planTableAs(statement, statement.query, this.#session));
    await create();
    return job;
  }

  /** What would be created in a lasting catalog becomes temporary. Undefined for any other change to one. */
  #harmless(statement: Statement): Statement | undefined {
    const { catalogs } = this.#session;
    if (!/^(create|alter|drop|analyze)-(table|view|function|database)$/.test(statement.kind)) return statement;
    const { name, temporary } = statement as Partial<CreateTable>;
    const parts = partsOf(name ?? []);
    const [catalog] = statement.kind.endsWith('database') ? catalogs.databaseName(parts) : catalogs.fullName(parts);
    const holder = catalogs.find(catalog);
    if (temporary || holder === undefined || holder instanceof GenericInMemoryCatalog) return statement;
    const isNew =
      statement.kind === 'create-view' || (statement.kind === 'create-table' && statement.mode === 'CREATE');
    return isNew ? { ...statement, temporary: true } : undefined;
  }

  #keyOf({ name }: CreateTable): string {
    return JSON.stringify(this.#session.catalogs.fullName(partsOf(name)));
  }

  #remarkOf({ level, message, hint, span, option }: Finding, statement: Statement): Remark {
    const definition = option && this.#definitions.get(JSON.stringify(option.table));
    const place = definition?.options.find(({ key }) => key === option?.key)?.span ?? span ?? statement.span;
    return { level, error: errorAt(place, 'UNSUPPORTED', message, { hint }) };
  }
}

const NEEDS_A_RUN: ReadonlySet<Statement['kind']> = new Set([
  'execute-plan',
  'stop-job',
  'describe-job',
  'analyze-table',
]);
const MAY_WORK_THERE: ReadonlySet<MillraceError['code']> = new Set([
  'UNSUPPORTED',
  'PLUGIN',
  'NOT_FOUND',
  'INVALID_OPTION',
]);

function failure(error: unknown, span: Span | undefined): Remark {
  return { level: 'error', error: locate(asMillraceError(error), span) as MillraceError };
}
