// How a Table stands in a syntax tree or in SQL text, until `withTables` puts its query there.
import { MillraceError, quote } from '@millrace/core';
import type * as ast from '@millrace/sql';
import type { Session } from '../session/session.js';
import { stateOf, type TableState } from './relation.js';
import { named } from './syntax.js';

const embedded = new WeakMap<ast.Path, TableState>();

export function embeddedTable(table: unknown): ast.NamedTable {
  const name = [{ name: 'table' }];
  embedded.set(name, stateOf(table));
  return named(name);
}

/** Hive's dialect reads names in lower case. */
const TEXT_NAME = /^UnnamedTable\$\d+$/i;
const MAX_RECENT = 1000;
const textNames = new WeakMap<TableState, string>();
const namedStates = new Map<string, WeakRef<TableState>>();
const forgetNames = new FinalizationRegistry<string>((name) => namedStates.delete(name));
const recentlyNamed = new WeakMap<Session, Set<TableState>>();
let namesGiven = 0;

/**
 * A name for SQL text to call the Table by. It holds while the Table is in use, or is among the last ones that its
 * session has named, since text can outlive the Table that went into it.
 */
export function textNameOf(state: TableState): string {
  const name = textNames.get(state) ?? `UnnamedTable$${namesGiven++}`;
  if (!textNames.has(state)) {
    textNames.set(state, name);
    namedStates.set(name.toLowerCase(), new WeakRef(state));
    forgetNames.register(state, name.toLowerCase());
  }
  const recent = recentlyNamed.get(state.session) ?? new Set();
  recentlyNamed.set(state.session, recent);
  recent.delete(state);
  recent.add(state);
  if (recent.size > MAX_RECENT) recent.delete(recent.values().next().value ?? state);
  return name;
}

/** The Table that a name in a tree stands for, if it stands for one. */
export function tableBehind(path: ast.Path): TableState | undefined {
  const [{ name }] = path;
  if (embedded.has(path) || path.length > 1 || !TEXT_NAME.test(name)) return embedded.get(path);
  const state = namedStates.get(name.toLowerCase())?.deref();
  if (state === undefined) {
    throw new MillraceError('NOT_FOUND', `The Table that was called ${quote(name)} no longer exists.`, {
      hint: 'Keep the Table for as long as its name is used, or make it a view.',
    });
  }
  // The tree now keeps the Table alive.
  embedded.set(path, state);
  return state;
}
