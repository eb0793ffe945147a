import { analyzeQuery } from '@millrace/planner';
import { type InsertStatement, type Path, parseStatement, type Query } from '@millrace/sql';
import { partsOf } from '../session/names.js';
import { pinnedTable, pinTable } from '../session/pins.js';
import type { Session } from '../session/session.js';
import { checkText, invalid, parsePath } from './arguments.js';
import { type CompiledPlan, compile } from './compiled-plan.js';
import { defineAnonymousTable, type TableDescriptor, type TableParts, tableParts } from './descriptors.js';
import { relationOfQuery, withTables } from './pin-names.js';
import { relationIn } from './relation.js';
import { type ExplainDetail, explain, type PendingResult, printExplain, run } from './results.js';
import { insertInto } from './syntax.js';
import type { Table } from './table.js';
import { build } from './turns.js';

/** A table's path, or the descriptor of a table that needs no name. */
export type Destination = string | TableDescriptor<unknown>;

const pipelines = new WeakMap<object, { readonly session: Session; readonly insert: Promise<InsertStatement> }>();

/** A query and the table that it is to be written to. */
export class TablePipeline {
  readonly #session: Session;
  readonly #insert: Promise<InsertStatement>;

  /** @internal */
  constructor(session: Session, prepare: () => Promise<InsertStatement>) {
    this.#session = session;
    this.#insert = build(session, prepare);
    this.#insert.catch(() => {});
    pipelines.set(this, { session, insert: this.#insert });
  }

  /** Resolves once the job has started. The result's `await()` waits for its end. */
  execute(): PendingResult {
    return run(this.#session, () => this.#insert);
  }

  compilePlan(): Promise<CompiledPlan> {
    return compile(this.#session, async () => [await this.#insert]);
  }

  explain(...details: readonly ExplainDetail[]): Promise<string> {
    return explain(this.#session, details, () => this.#insert);
  }

  printExplain(...details: readonly ExplainDetail[]): Promise<void> {
    return printExplain(this.#session, details, () => this.#insert);
  }
}

export function pipelineInto(
  session: Session,
  table: Table<unknown>,
  destination: Destination,
  overwrite: boolean,
): TablePipeline {
  const relation = relationIn(session, table);
  const place = typeof destination === 'string' ? parsePath(destination) : tableParts(destination);
  return new TablePipeline(session, async () => {
    const { query } = await relation;
    return insertInto(await pinDestination(session, place, query), query, overwrite);
  });
}

async function pinDestination(session: Session, place: string[] | TableParts, query: Query): Promise<Path> {
  if (Array.isArray(place)) return pinTable(await session.tables.get(session.catalogs.fullName(place)));
  return defineAnonymousTable(session, place, (await analyzeQuery(query, session.plannerContext())).fields);
}

/** Several inserts that run as one job, and so read each source once. */
export class StatementSet {
  readonly #session: Session;
  #inserts: readonly Promise<InsertStatement>[] = [];

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  add(pipeline: TablePipeline): this {
    const found = pipelines.get(pipeline);
    if (found?.session !== this.#session) throw invalid('add() takes a TablePipeline of the same TableEnvironment.');
    this.#inserts = [...this.#inserts, found.insert];
    return this;
  }

  addInsert(destination: Destination, table: Table<unknown>, overwrite = false): this {
    return this.add(pipelineInto(this.#session, table, destination, overwrite));
  }

  addInsertSql(sql: string): this {
    checkText(sql, 'SQL');
    const session = this.#session;
    const statement = parseStatement(sql, undefined, session.settings.get('table.sql-dialect'));
    if (statement.kind !== 'insert') throw invalid('addInsertSql() takes one INSERT statement.');
    const complete = withTables(statement, session);
    return this.add(
      new TablePipeline(session, async () => {
        const insert = await complete();
        const { query } = await relationOfQuery(insert.query, session);
        const table = pinnedTable(insert.table)
          ? insert.table
          : await pinDestination(session, partsOf(insert.table), query);
        return { ...insert, table, query };
      }),
    );
  }

  /** As in Flink, the set is empty afterwards. */
  execute(): PendingResult {
    const inserts = this.#inserts;
    this.#inserts = [];
    return run(this.#session, () => setOf(inserts));
  }

  compilePlan(): Promise<CompiledPlan> {
    const inserts = this.#inserts;
    return compile(this.#session, async () => (await setOf(inserts)).inserts);
  }

  explain(...details: readonly ExplainDetail[]): Promise<string> {
    const inserts = this.#inserts;
    return explain(this.#session, details, () => setOf(inserts));
  }

  printExplain(...details: readonly ExplainDetail[]): Promise<void> {
    const inserts = this.#inserts;
    return printExplain(this.#session, details, () => setOf(inserts));
  }
}

async function setOf(
  inserts: readonly Promise<InsertStatement>[],
): Promise<{ kind: 'statement-set'; inserts: InsertStatement[] }> {
  if (inserts.length === 0) throw invalid('The statement set is empty.');
  return { kind: 'statement-set', inserts: await Promise.all(inserts) };
}
