import { type Catalog, type Clock, type Factory, isMillraceError } from '@millrace/core';
import { parseQuery, parseStatement } from '@millrace/sql';
import { checkText, invalid, parsePath } from './api/arguments.js';
import { type CompiledPlan, compile, loadPlan, type PlanReference, runPlan } from './api/compiled-plan.js';
import { defineAnonymousTable, defineTable, type TableDescriptor, tableParts } from './api/descriptors.js';
import { setSession } from './api/environment-session.js';
import { type EnvironmentSettings, newSession } from './api/environment-settings.js';
import { addRule, type OptimizerRule, parseRule } from './api/optimizer-rule.js';
import { withTables } from './api/pin-names.js';
import { StatementSet } from './api/pipelines.js';
import { placeOf } from './api/places.js';
import { prepareStatement } from './api/prepare-statement.js';
import { relationIn } from './api/relation.js';
import { type ExplainDetail, explain, type PendingResult, run, textsOf } from './api/results.js';
import type { AnyRow, Plain, RowOfType, RowOfValues } from './api/row-types.js';
import { named, select } from './api/syntax.js';
import { type Table, tableOfQuery } from './api/table.js';
import { request } from './api/turns.js';
import { valuesQuery } from './api/values.js';
import { registerFunction, type UserFunction } from './functions/user-function.js';
import type { DataType } from './schema/data-type.js';
import type { FunctionScope } from './session/function-catalog.js';
import { pathFrom } from './session/pins.js';
import type { Session } from './session/session.js';
import { type SettingValues, TableConfig } from './settings/table-config.js';
import { executeNow } from './statements/execute.js';

/**
 * A session of its own, with its catalogs, temporary objects and settings. Calls take effect in their order, awaited
 * or not. One that fails while nobody awaits it stops those after it, and the next that is awaited has its error.
 */
export class TableEnvironment {
  readonly #session: Session;
  readonly #config: TableConfig;

  /** @internal */
  protected constructor(session: Session) {
    this.#session = session;
    this.#config = new TableConfig(session.settings);
    setSession(this, session);
  }

  /** Plain `settings` have the keys that SET takes. `clock` replaces the source of processing time. */
  static create(
    settings?: SettingValues | EnvironmentSettings,
    { clock }: { readonly clock?: Clock } = {},
  ): TableEnvironment {
    return new TableEnvironment(newSession(settings, clock));
  }

  getConfig(): TableConfig {
    return this.#config;
  }

  /** Runs one statement. An INSERT resolves once its job has started; a query's job starts when it is asked for rows. */
  executeSql<T = AnyRow>(sql: string): PendingResult<T> {
    return run(this.#session, prepareStatement(sql, this.#session));
  }

  explainSql(sql: string, ...details: readonly ExplainDetail[]): Promise<string> {
    const prepare = prepareStatement(sql, this.#session);
    return explain(this.#session, details, async () => {
      const statement = await prepare();
      const { kind } = statement;
      if (kind === 'query' || kind === 'insert' || kind === 'statement-set' || kind === 'create-table')
        return statement;
      throw invalid('explainSql() takes a query or a statement that writes.');
    });
  }

  /** Plans an INSERT or a statement set, to be stored and executed later. */
  compilePlanSql(sql: string): Promise<CompiledPlan> {
    const prepare = prepareStatement(sql, this.#session);
    return compile(this.#session, async () => {
      const statement = await prepare();
      if (statement.kind === 'statement-set') return statement.inserts;
      if (statement.kind === 'insert') return [statement];
      throw invalid('compilePlanSql() takes an INSERT or a statement set.');
    });
  }

  loadPlan(reference: PlanReference): Promise<CompiledPlan> {
    return loadPlan(this.#session, reference);
  }

  executePlan(reference: PlanReference): PendingResult {
    return runPlan(this.#session, reference);
  }

  /** `T` is the row type, which the compiler takes on trust. */
  sqlQuery<T = AnyRow>(sql: string): Table<Plain<T>> {
    checkText(sql, 'SQL');
    return tableOfQuery(
      this.#session,
      withTables(parseQuery(sql, undefined, this.#config.getSqlDialect()), this.#session),
    );
  }

  /** The table or view at a path, or a table that needs no name. */
  from<T = AnyRow>(source: string | TableDescriptor<T>): Table<Plain<T>> {
    const session = this.#session;
    if (typeof source === 'string') {
      const path = pathFrom(parsePath(source));
      const span = placeOf('from', { kind: 'name', path });
      return tableOfQuery(session, select(named(path.map(({ name }) => ({ name, span })))));
    }
    const parts = tableParts(source);
    return tableOfQuery(session, async () => select(named(await defineAnonymousTable(session, parts))));
  }

  /** A row is an object, a tuple, a `Row`, a `row(…)` or a single value. One iterable may hold them all. */
  fromValues<V>(type: DataType<V>, ...rows: readonly unknown[]): Table<RowOfType<V>>;
  fromValues<const A>(rows: Iterable<A> & object): Table<RowOfValues<A>>;
  fromValues<const A extends readonly unknown[]>(...rows: A): Table<RowOfValues<A[number]>>;
  fromValues(...args: readonly unknown[]): unknown {
    return tableOfQuery(this.#session, valuesQuery(args));
  }

  createStatementSet(): StatementSet {
    return new StatementSet(this.#session);
  }

  createTable(path: string, descriptor: TableDescriptor<unknown>, ignoreIfExists = false): Promise<void> {
    return this.#createTable(path, descriptor, false, ignoreIfExists);
  }

  createTemporaryTable(path: string, descriptor: TableDescriptor<unknown>, ignoreIfExists = false): Promise<void> {
    return this.#createTable(path, descriptor, true, ignoreIfExists);
  }

  /** The catalog keeps the view as SQL, so the Table must use only tables and functions that have names. */
  createView(path: string, table: Table<unknown>, ignoreIfExists = false): Promise<void> {
    return this.#createView(path, table, false, ignoreIfExists);
  }

  createTemporaryView(path: string, table: Table<unknown>): Promise<void> {
    return this.#createView(path, table, true, false);
  }

  /** Each `drop…` says whether there was something to drop. */
  dropTable(path: string): Promise<boolean> {
    return this.#dropTable('drop-table', path, false);
  }

  dropTemporaryTable(path: string): Promise<boolean> {
    return this.#dropTable('drop-table', path, true);
  }

  dropView(path: string): Promise<boolean> {
    return this.#dropTable('drop-view', path, false);
  }

  dropTemporaryView(path: string): Promise<boolean> {
    return this.#dropTable('drop-view', path, true);
  }

  /** A system function belongs to no database, and goes before a built-in one. Text is as in `'./file.js#name'`. */
  createTemporarySystemFunction(name: string, fn: UserFunction | string): Promise<void> {
    return this.#createFunction('system', name, fn, false);
  }

  createTemporaryFunction(path: string, fn: UserFunction | string): Promise<void> {
    return this.#createFunction('temporary', path, fn, false);
  }

  createFunction(path: string, fn: UserFunction | string, ignoreIfExists = false): Promise<void> {
    return this.#createFunction('permanent', path, fn, ignoreIfExists);
  }

  dropTemporarySystemFunction(name: string): Promise<boolean> {
    return this.#drop(() => this.#session.functions.drop('system', parsePath(name), false));
  }

  dropTemporaryFunction(path: string): Promise<boolean> {
    return this.#drop(() => this.#session.functions.drop('temporary', parsePath(path), false));
  }

  dropFunction(path: string): Promise<boolean> {
    return this.#drop(() => this.#session.functions.drop('permanent', parsePath(path), false));
  }

  /** Adds a connector, format or catalog that is not an installed package, or takes the place of one that is. */
  registerFactory(factory: Factory): void {
    this.#session.plugins.register(factory);
  }

  /** Has the optimizer replace one SQL expression by another, in every statement that is planned from now on. */
  addOptimizerRule(rule: OptimizerRule): Promise<void> {
    const parsed = parseRule(rule);
    return this.#request((session) => addRule(parsed, session));
  }

  /** Opens the catalog, and adds it. */
  registerCatalog(name: string, catalog: Catalog): Promise<void> {
    checkText(name, "A catalog's name");
    if (typeof catalog?.getDefaultDatabase !== 'function') throw invalid('registerCatalog() takes a Catalog.');
    return this.#request(({ catalogs }) => catalogs.register(name, catalog));
  }

  getCatalog(name: string): Promise<Catalog | undefined> {
    return this.#request(({ catalogs }) => catalogs.find(name));
  }

  /** Also goes to the catalog's default database. */
  useCatalog(name: string): Promise<void> {
    checkText(name, "A catalog's name");
    return this.#request(({ catalogs }) => catalogs.use([name, catalogs.get(name).catalog.getDefaultDatabase()]));
  }

  useDatabase(name: string): Promise<void> {
    checkText(name, "A database's name");
    return this.#request(({ catalogs }) => catalogs.use(catalogs.databaseName([name])));
  }

  getCurrentCatalog(): Promise<string> {
    return this.#request(({ catalogs }) => catalogs.current[0]);
  }

  getCurrentDatabase(): Promise<string> {
    return this.#request(({ catalogs }) => catalogs.current[1]);
  }

  listCatalogs(): Promise<string[]> {
    return this.#show('CATALOGS');
  }

  listDatabases(): Promise<string[]> {
    return this.#show('DATABASES');
  }

  /** Tables and views, of the current database unless another is named. */
  listTables(...database: [] | [catalog: string, database: string]): Promise<string[]> {
    return this.#request(({ tables, catalogs }) => tables.list(catalogs.databaseName(database)));
  }

  listViews(): Promise<string[]> {
    return this.#show('VIEWS');
  }

  /** As in Flink, these include the temporary views. */
  listTemporaryTables(): Promise<string[]> {
    return this.#request(({ tables }) => tables.temporaryNames());
  }

  listTemporaryViews(): Promise<string[]> {
    return this.#request(({ tables }) => tables.temporaryNames('view'));
  }

  listFunctions(): Promise<string[]> {
    return this.#show('FUNCTIONS');
  }

  listUserDefinedFunctions(): Promise<string[]> {
    return this.#show('USER FUNCTIONS');
  }

  listModules(): Promise<string[]> {
    return this.#show('MODULES');
  }

  #request<T>(work: (session: Session) => T | Promise<T>): Promise<T> {
    return request(this.#session, async () => work(this.#session));
  }

  #show(what: string): Promise<string[]> {
    return this.#request((session) => textsOf(parseStatement(`SHOW ${what}`), session));
  }

  #createTable(
    path: string,
    descriptor: TableDescriptor<unknown>,
    temporary: boolean,
    ignoreIfExists: boolean,
  ): Promise<void> {
    const [name, parts] = [parsePath(path), tableParts(descriptor)];
    return this.#request(async (session) => {
      const table = await defineTable(session, parts);
      await session.tables.create({ name: session.catalogs.fullName(name), table, temporary }, ignoreIfExists);
    });
  }

  #createView(path: string, table: Table<unknown>, temporary: boolean, ifNotExists: boolean): Promise<void> {
    const [name, relation] = [pathFrom(parsePath(path)), relationIn(this.#session, table)];
    return this.#request(async (session) => {
      await executeNow({ kind: 'create-view', name, temporary, ifNotExists, query: (await relation).query }, session);
    });
  }

  #createFunction(
    scope: FunctionScope,
    path: string,
    fn: UserFunction | string,
    ignoreIfExists: boolean,
  ): Promise<void> {
    const name = parsePath(path);
    return this.#request((session) => registerFunction(session, scope, name, fn, ignoreIfExists));
  }

  #dropTable(kind: 'drop-table' | 'drop-view', path: string, temporary: boolean): Promise<boolean> {
    const name = pathFrom(parsePath(path));
    return this.#drop(() => executeNow({ kind, name, temporary, ifExists: false }, this.#session));
  }

  #drop(drop: () => Promise<unknown>): Promise<boolean> {
    return this.#request(() =>
      drop().then(
        () => true,
        (error: unknown) => (isMillraceError(error) && error.code === 'NOT_FOUND' ? false : Promise.reject(error)),
      ),
    );
  }
}
