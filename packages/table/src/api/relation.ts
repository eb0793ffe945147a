import type * as ast from '@millrace/sql';
import type { Session } from '../session/session.js';
import { invalid } from './arguments.js';
import { derived } from './syntax.js';

/** What a Table stands for: a query in plain SQL terms, in which every table and function is pinned. */
export interface Relation {
  readonly query: ast.Query;
  readonly names: readonly string[];
}

export interface TableState {
  readonly session: Session;
  /** Settles in the session's turn, so any later turn can wait for it. */
  readonly relation: Promise<Relation>;
}

const states = new WeakMap<object, TableState>();

export function setState(table: object, state: TableState): void {
  // A Table that nobody uses fails nothing.
  state.relation.catch(() => {});
  states.set(table, state);
}

export function isTable(value: unknown): boolean {
  return states.has(value as object);
}

export function stateOf(table: unknown): TableState {
  const state = states.get(table as object);
  if (state !== undefined) return state;
  throw invalid(
    `Expected a Table, not ${table === null ? 'null' : typeof table}.`,
    'from(path) gives the Table for a name.',
  );
}

export function relationIn(session: Session, table: unknown): Promise<Relation> {
  return ownRelation(session, stateOf(table));
}

export function ownRelation(session: Session, state: TableState): Promise<Relation> {
  if (state.session === session) return state.relation;
  throw invalid('The Table belongs to another TableEnvironment, and Tables of two cannot be mixed.');
}

/** How a FROM reads the relation. */
export function sourceOf({ query }: Relation): ast.NamedTable | ast.DerivedTable {
  const table = plainTableOf(query);
  if (table !== undefined) return table;
  // SQL drops the order of a sub-query that has no OFFSET or LIMIT.
  const isOnlySorted = query.kind === 'ordered' && query.limit === undefined && query.offset === undefined;
  return derived(isOnlySorted ? { ...query, offset: 0 } : query);
}

function plainTableOf(query: ast.Query): ast.NamedTable | undefined {
  if (query.kind !== 'select' || query.from?.kind !== 'table' || query.from.alias !== undefined) return undefined;
  const { items, distinct, where, groupBy, having, qualify } = query;
  const [{ expression }] = items;
  const isAll = items.length === 1 && expression.kind === 'star' && expression.qualifier.length === 0;
  return isAll && !distinct && (where ?? groupBy ?? having ?? qualify) === undefined ? query.from : undefined;
}
