import { analyzeQuery } from '@millrace/planner';
import type { Query, QueryStatement, SetOperation } from '@millrace/sql';
import { type TemporalTableFunction, temporalTableFunction } from '../functions/user-function.js';
import { ResolvedSchema } from '../schema/resolved-schema.js';
import { pinnedTable } from '../session/pins.js';
import type { Session } from '../session/session.js';
import { checkText, invalid } from './arguments.js';
import { type ExpressionParts, partsOf } from './expression-parts.js';
import {
  type AggregatedTable,
  type Derive,
  type FlatAggregateTable,
  type GroupedTable,
  type GroupWindowedTable,
  groupedTable,
  groupWindowedTable,
  type OverWindowedTable,
  overWindowedTable,
  partsOfAll,
} from './grouped-tables.js';
import * as columns from './operations/columns.js';
import { flatMap, type JoinType, join, joinLateral } from './operations/joins.js';
import { limit, orderBy, setOperation } from './operations/order-and-sets.js';
import { Step } from './operations/step.js';
import { relationOfQuery } from './pin-names.js';
import { type Destination, pipelineInto, type TablePipeline } from './pipelines.js';
import { type Relation, relationIn, setState, sourceOf, stateOf } from './relation.js';
import { type ExplainDetail, explain, type PendingResult, printExplain, run } from './results.js';
import type {
  AllChecked,
  AnyRow,
  Checked,
  Dropped,
  Merged,
  Padded,
  ReadsOf,
  Renamed,
  Selected,
  Spread,
  Term,
  Unioned,
} from './row-types.js';
import { columnNameOf } from './syntax.js';
import { textNameOf } from './table-names.js';
import { checkSize } from './tree-size.js';
import { build, request } from './turns.js';
import { type GroupWindow, type OverWindow, windowParts } from './windows.js';

type Terms = readonly Term[];
type Aliases<W> = { [A in W extends Term<unknown, string, infer N> ? N : never]: unknown };
type Timed<T, W> = W extends GroupWindow<infer A, infer C> ? Merged<T, { [K in A]: T[C & keyof T] }> : never;

/** A function for `query` runs in the session's turn. */
export function tableOfQuery<T = AnyRow>(session: Session, query: Query | (() => Promise<Query>)): Table<T> {
  return new Table(session, async () => relationOfQuery(typeof query === 'function' ? await query() : query, session));
}

/**
 * A query whose rows are `T`. It never changes: each operation gives a new Table at once. A fault in an operation is
 * reported when the Table is run, explained or asked for its schema.
 */
export class Table<T = AnyRow> {
  /** @internal */
  constructor(session: Session, make: () => Promise<Relation>) {
    const relation = build(session, async () => {
      const made = await make();
      checkSize(made.query, 'table');
      return made;
    });
    setState(this, { session, relation });
  }

  select<const E extends Terms>(...list: AllChecked<E, T>): Table<Selected<E, T>> {
    return withList(this, 'select', columns.selectColumns, list);
  }

  /** Renames the columns from the first on. */
  as<const Names extends readonly string[]>(...names: Names): Table<Renamed<T, Names>> {
    for (const name of names) checkText(name, "A column's name");
    return deriving(this)('as', (step) => columns.rename(step, names));
  }

  addColumns<const E extends Terms>(...list: AllChecked<E, T>): Table<Merged<T, Selected<E, T>>> {
    return withList(this, 'addColumns', columns.addColumns, list);
  }

  addOrReplaceColumns<const E extends Terms>(...list: AllChecked<E, T>): Table<Merged<T, Selected<E, T>>> {
    return withList(this, 'addOrReplaceColumns', columns.addOrReplaceColumns, list);
  }

  renameColumns<const E extends Terms>(
    ...list: AllChecked<E, T>
  ): Table<Merged<Dropped<T, ReadsOf<E[number]>>, Selected<E, T>>> {
    return withList(this, 'renameColumns', columns.renameColumns, list);
  }

  dropColumns<const E extends Terms>(...list: AllChecked<E, T>): Table<Dropped<T, keyof Selected<E, T>>> {
    return withList(this, 'dropColumns', columns.dropColumns, list);
  }

  where<X extends Term>(condition: Checked<X, T>): Table<T> {
    return withOne(this, 'where', columns.filter, condition);
  }

  filter<X extends Term>(condition: Checked<X, T>): Table<T> {
    return withOne(this, 'filter', columns.filter, condition);
  }

  distinct(): Table<T> {
    return deriving(this)('distinct', columns.distinct);
  }

  /** Replaces each row by the result of a scalar function, with a column for each of its fields. */
  map<X extends Term>(call: Checked<X, T>): Table<Spread<X, T, 'f0'>> {
    return withOne(this, 'map', columns.mapRows, call);
  }

  /** Replaces each row by the rows of a table function. */
  flatMap<X extends Term>(call: Checked<X, T>): Table<Spread<X, T>> {
    return withOne(this, 'flatMap', flatMap, call);
  }

  groupBy<const E extends Terms>(...keys: AllChecked<E, T>): GroupedTable<T, Selected<E, T>> {
    return groupedTable(deriving(this), { keys: partsOfAll(keys) });
  }

  aggregate<X extends Term>(call: Checked<X, T>): AggregatedTable<Spread<X, T, 'TMP_0'>> {
    return groupedTable<T, unknown>(deriving(this), { keys: [] }).aggregate<X>(call) as AggregatedTable<never>;
  }

  flatAggregate<X extends Term>(call: Checked<X, T>): FlatAggregateTable<Spread<X, T>> {
    return groupedTable<T, unknown>(deriving(this), { keys: [] }).flatAggregate<X>(call) as FlatAggregateTable<never>;
  }

  /** A group window is followed by `groupBy`, and over windows by `select`. */
  window<const W extends readonly [GroupWindow] | readonly OverWindow[]>(
    ...windows: AllChecked<W, T>
  ): W[0] extends GroupWindow ? GroupWindowedTable<Timed<T, W[0]>> : OverWindowedTable<Merged<T, Aliases<W[number]>>>;
  window(...windows: readonly unknown[]): unknown {
    const parts = windows.map(windowParts);
    if (parts.length === 1 && parts[0].kind !== 'OVER') return groupWindowedTable(deriving(this), parts[0]);
    if (parts.every((window) => window.kind === 'OVER')) return overWindowedTable(deriving(this), parts);
    throw invalid('window() takes one group window, or any number of over windows.');
  }

  /** No name may be on both sides. The condition may also follow, in `where`. */
  join<U, X extends Term = never>(right: Table<U>, condition?: Checked<X, T & U>): Table<Merged<T, U>> {
    return joining(this, 'join', 'INNER', right, condition);
  }

  leftOuterJoin<U, X extends Term = never>(
    right: Table<U>,
    condition?: Checked<X, T & U>,
  ): Table<Merged<T, Padded<U>>> {
    return joining(this, 'leftOuterJoin', 'LEFT', right, condition);
  }

  rightOuterJoin<U, X extends Term>(right: Table<U>, condition: Checked<X, T & U>): Table<Merged<Padded<T>, U>> {
    return joining(this, 'rightOuterJoin', 'RIGHT', right, condition);
  }

  fullOuterJoin<U, X extends Term>(right: Table<U>, condition: Checked<X, T & U>): Table<Merged<Padded<T>, Padded<U>>> {
    return joining(this, 'fullOuterJoin', 'FULL', right, condition);
  }

  /** Joins each row with the rows that a table function gives for it. */
  joinLateral<F extends Term, X extends Term = never>(
    call: Checked<F, T>,
    condition?: Checked<X, T & Spread<F, T>>,
  ): Table<Merged<T, Spread<F, T>>> {
    const on = optionalParts(condition);
    return withOne(this, 'joinLateral', (step, parts) => joinLateral(step, 'INNER', parts, on), call);
  }

  leftOuterJoinLateral<F extends Term, X extends Term = never>(
    call: Checked<F, T>,
    condition?: Checked<X, T & Spread<F, T>>,
  ): Table<Merged<T, Padded<Spread<F, T>>>> {
    const on = optionalParts(condition);
    return withOne(this, 'leftOuterJoinLateral', (step, parts) => joinLateral(step, 'LEFT', parts, on), call);
  }

  /** The set operations match columns by position, and keep the names of this side. */
  union<U>(right: Table<U>): Table<Unioned<T, U>> {
    return combining(this, 'union', 'UNION', right);
  }

  unionAll<U>(right: Table<U>): Table<Unioned<T, U>> {
    return combining(this, 'unionAll', 'UNION', right);
  }

  intersect<U>(right: Table<U>): Table<Unioned<T, U>> {
    return combining(this, 'intersect', 'INTERSECT', right);
  }

  intersectAll<U>(right: Table<U>): Table<Unioned<T, U>> {
    return combining(this, 'intersectAll', 'INTERSECT', right);
  }

  minus<U>(right: Table<U>): Table<Unioned<T, U>> {
    return combining(this, 'minus', 'EXCEPT', right);
  }

  minusAll<U>(right: Table<U>): Table<Unioned<T, U>> {
    return combining(this, 'minusAll', 'EXCEPT', right);
  }

  orderBy<const E extends Terms>(...keys: AllChecked<E, T>): Table<T> {
    return withList(this, 'orderBy', orderBy, keys);
  }

  offset(rows: number): Table<T> {
    return limiting(this, 'offset', rows);
  }

  fetch(rows: number): Table<T> {
    return limiting(this, 'fetch', 0, rows);
  }

  limit(...args: [fetch: number] | [offset: number, fetch: number]): Table<T> {
    return args.length === 2 ? limiting(this, 'limit', ...args) : limiting(this, 'limit', 0, args[0]);
  }

  /** A table function that gives each key's latest row as of the time that it is called with. */
  createTemporalTableFunction<X extends Term, K extends Term>(
    time: Checked<X, T>,
    key: Checked<K, T>,
  ): TemporalTableFunction {
    const name = columnNameOf(partsOf(time).node);
    if (name === undefined) throw invalid('The time of a temporal table function must be a column.');
    return temporalTableFunction({ ...stateOf(this), time: name, key: partsOf(key).node });
  }

  getResolvedSchema(): Promise<ResolvedSchema> {
    return request(stateOf(this).session, () => schemaOf(this));
  }

  printSchema(): Promise<void> {
    return request(stateOf(this).session, async () => console.log(String(await schemaOf(this))));
  }

  explain(...details: readonly ExplainDetail[]): Promise<string> {
    return explain(stateOf(this).session, details, () => statementOf(this));
  }

  printExplain(...details: readonly ExplainDetail[]): Promise<void> {
    return printExplain(stateOf(this).session, details, () => statementOf(this));
  }

  /** Plans the query. Its job starts when the result is asked for rows. */
  execute(): PendingResult<T> {
    return run(stateOf(this).session, () => statementOf(this));
  }

  /** Columns are matched by position. */
  insertInto(destination: Destination, overwrite = false): TablePipeline {
    return pipelineInto(stateOf(this).session, this, destination, overwrite);
  }

  executeInsert(destination: Destination, overwrite = false): PendingResult {
    return this.insertInto(destination, overwrite).execute();
  }

  /** A name by which SQL text in this environment can read the Table. */
  toString(): string {
    return textNameOf(stateOf(this));
  }
}

async function statementOf(table: object): Promise<QueryStatement> {
  return { kind: 'query', query: (await stateOf(table).relation).query };
}

async function schemaOf(table: object): Promise<ResolvedSchema> {
  const { session, relation } = stateOf(table);
  const source = sourceOf(await relation);
  const own = source.kind === 'table' ? pinnedTable(source.name)?.table : undefined;
  const { fields } = await analyzeQuery((await relation).query, session.plannerContext());
  return new ResolvedSchema(fields, own?.kind === 'table' ? own : undefined);
}

type Work<A> = (step: Step, argument: A) => Relation | Promise<Relation>;

function deriving(table: object): Derive {
  const { session, relation } = stateOf(table);
  return (operation, work) => new Table(session, async () => work(new Step(operation, await relation, session)));
}

function withList<U>(
  table: object,
  operation: string,
  work: Work<ExpressionParts[]>,
  list: readonly unknown[],
): Table<U> {
  const parts = partsOfAll(list);
  return deriving(table)(operation, (step) => work(step, parts));
}

function withOne<U>(table: object, operation: string, work: Work<ExpressionParts>, expression: unknown): Table<U> {
  const parts = partsOf(expression);
  return deriving(table)(operation, (step) => work(step, parts));
}

function optionalParts(expression: unknown): ExpressionParts | undefined {
  return expression === undefined ? undefined : partsOf(expression);
}

function joining<U>(left: object, operation: string, type: JoinType, right: unknown, condition: unknown): Table<U> {
  const [other, on] = [relationIn(stateOf(left).session, right), optionalParts(condition)];
  return deriving(left)(operation, async (step) => join(step, type, await other, on));
}

function combining<U>(left: object, operation: string, operator: SetOperation['operator'], right: unknown): Table<U> {
  const other = relationIn(stateOf(left).session, right);
  return deriving(left)(operation, async (step) =>
    setOperation(step, operator, operation.endsWith('All'), await other),
  );
}

function limiting<U>(table: object, operation: string, ...counts: [offset: number, fetch?: number]): Table<U> {
  for (const count of counts) {
    if (!Number.isSafeInteger(count) || Number(count) < 0)
      throw invalid(`${operation}() takes a count of rows, not ${String(count)}.`);
  }
  return deriving(table)(operation, (step) => limit(step, ...counts));
}
