import { analyzeQuery, type CatalogEntry, type ParsedView } from '@millrace/planner';
import type * as ast from '@millrace/sql';
import { parseQuery, transform, visit } from '@millrace/sql';
import { partsOf } from '../session/names.js';
import { pinFunction, pinnedFunction, pinnedTable, pinTable } from '../session/pins.js';
import type { Session } from '../session/session.js';
import { invalid } from './arguments.js';
import { ownRelation, type Relation, sourceOf, type TableState } from './relation.js';
import { tableBehind } from './table-names.js';

/** Finds the Tables that a tree names now, and gives the step that puts their queries in their places. */
export function withTables<T extends ast.Node>(root: T, session: Session): () => Promise<T> {
  const states = new Map<ast.Path, TableState>();
  visit(root, (node) => {
    const path = node.kind === 'table' ? node.name : node.kind === 'insert' ? node.table : undefined;
    const state = path && tableBehind(path);
    if (path !== undefined && state !== undefined) states.set(path, state);
  });
  const waiting = [...states].map(([path, state]) => [path, ownRelation(session, state)] as const);
  return async () => {
    if (waiting.length === 0) return root;
    const relations = new Map<ast.Path, Relation>();
    for (const [path, relation] of waiting) relations.set(path, await relation);
    return transform(root, (node) => replaceTable(node, relations));
  };
}

function replaceTable(node: ast.Node, relations: ReadonlyMap<ast.Path, Relation>): ast.Node {
  if (node.kind !== 'table' && node.kind !== 'insert') return node;
  const relation = relations.get(node.kind === 'table' ? node.name : node.table);
  if (relation === undefined) return node;
  const source = sourceOf(relation);
  if (source.kind !== 'table' && (node.kind === 'insert' || node.hints.length > 0)) {
    throw invalid(`Only a Table straight from from() ${node.kind === 'insert' ? 'can be written to' : 'takes hints'}.`);
  }
  if (node.kind === 'insert') return source.kind === 'table' ? { ...node, table: source.name } : node;
  const place = { alias: node.alias ?? { name: node.name[0] }, asOf: node.asOf, span: node.span };
  return source.kind === 'table'
    ? { ...source, ...place, hints: [...source.hints, ...node.hints] }
    : { ...source, ...place };
}

/** Checks a query, and fixes what its names mean, so that later changes to the catalogs do not reach it. */
export async function relationOfQuery(query: ast.Query, session: Session, pins: Pins = new Map()): Promise<Relation> {
  const { fields, expanded } = await analyzeQuery(query, session.plannerContext());
  return { query: await pinNames(expanded, session, pins), names: fields.map(({ name }) => name) };
}

/** By full name, so that a view that is used twice is followed once. */
type Pins = Map<string, ast.Path>;

/** A table's name must be in full, since a short one is taken for that of a common table. */
async function pinNames(root: ast.Query, session: Session, pins: Pins): Promise<ast.Query> {
  const tables: ast.Path[] = [];
  const functions: ast.Path[] = [];
  visit(root, (node) => {
    if (node.kind === 'table' && node.name.length === 3 && pinnedTable(node.name) === undefined) tables.push(node.name);
    if ((node.kind === 'call' || node.kind === 'function-table') && pinnedFunction(node.name) === undefined)
      functions.push(node.name);
  });
  if (tables.length + functions.length === 0) return root;
  const pinned = new Map<ast.Path, ast.Path>();
  for (const path of functions) pinned.set(path, await pinFunctionName(path, session));
  for (const path of tables) {
    const key = JSON.stringify(partsOf(path));
    const pin = pins.get(key) ?? pinTable(await entryOf(path, session, pins));
    pins.set(key, pin);
    pinned.set(path, pin);
  }
  return transform(root, (node) => {
    if (node.kind !== 'table' && node.kind !== 'call' && node.kind !== 'function-table') return node;
    const name = pinned.get(node.name);
    return name === undefined ? node : { ...node, name };
  });
}

async function entryOf(path: ast.Path, session: Session, pins: Pins): Promise<CatalogEntry> {
  const { name, table } = await session.tables.get(session.catalogs.fullName(partsOf(path)));
  if (table.kind === 'table') return { name, table };
  const parsed = (table as Partial<ParsedView>).query ?? parseQuery(table.expandedQuery, `view ${name[2]}`);
  const view: ParsedView = { ...table, query: (await relationOfQuery(parsed, session, pins)).query };
  return { name, table: view };
}

/** An unknown name stays as it is, for the planner to know or to refuse. */
export async function pinFunctionName(path: ast.Path, session: Session): Promise<ast.Path> {
  if (pinnedFunction(path) !== undefined) return path;
  const definition = await session.functions.resolve(partsOf(path));
  return definition === undefined ? path : pinFunction(definition, partsOf(path));
}
