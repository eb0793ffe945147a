import { findFunction } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { pathFrom, pinFunction } from '../session/pins.js';

export const STAR: ast.StarExpression = { kind: 'star', qualifier: [] };
export const TRUE: ast.Expression = { kind: 'boolean', value: true };

export function column(...path: readonly string[]): ast.NameExpression {
  return { kind: 'name', path: pathFrom(path) };
}

/** Undefined for anything but a plain column. */
export function columnNameOf(node: ast.Expression): string | undefined {
  return node.kind === 'name' && node.path.length === 1 ? node.path[0].name : undefined;
}

export function integer(value: number): ast.Expression {
  return { kind: 'number', text: String(value) };
}

export function keyword(word: string): ast.Expression {
  return { kind: 'keyword', word };
}

export function operator(name: ast.Operator, ...operands: readonly ast.Expression[]): ast.Expression {
  return { kind: 'operator', operator: name, operands };
}

/** A call that no user's function of the same name can take over. */
export function builtIn(name: string, args: readonly ast.Expression[]): ast.CallExpression {
  const definition = findFunction(name);
  return { kind: 'call', name: definition === undefined ? [{ name }] : pinFunction(definition, [name]), args };
}

export function item(expression: ast.Expression, name: string): ast.SelectItem {
  return columnNameOf(expression) === name ? { expression } : { expression, alias: { name } };
}

export function select(
  from: ast.TableReference | undefined,
  items: readonly ast.SelectItem[] = [{ expression: STAR }],
  clauses: Partial<ast.SelectQuery> = {},
): ast.SelectQuery {
  return { kind: 'select', hints: [], distinct: false, windows: [], items, from, ...clauses };
}

export function groupBy(keys: readonly ast.Expression[]): ast.GroupBy | undefined {
  if (keys.length === 0) return undefined;
  return { distinct: false, items: keys.map((key) => ({ kind: 'grouping-set', expressions: [key] })) };
}

export function derived(query: ast.Query, alias?: ast.TableAlias): ast.DerivedTable {
  return { kind: 'derived-table', query, lateral: false, alias };
}

export function named(name: ast.Path): ast.NamedTable {
  return { kind: 'table', name, hints: [] };
}

export function propertiesFrom(options: Readonly<Record<string, string>>): ast.Property[] {
  return Object.entries(options).map(([key, value]) => ({ key, value }));
}

export function insertInto(table: ast.Path, query: ast.Query, overwrite = false): ast.InsertStatement {
  return { kind: 'insert', table, overwrite, hints: [], partition: [], query };
}
