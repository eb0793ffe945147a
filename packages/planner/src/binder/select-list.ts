import { quote } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import type { Expression } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { NILADIC_FUNCTIONS } from '@millrace/sql';
import type { Clause, Scope } from './context.js';
import { bindExpression } from './expression.js';
import { plainNameOf } from './function-names.js';
import { dotted, fieldOf, findTable, type Relation, referTo } from './scope.js';

export interface SelectedColumn {
  readonly name: string;
  /** Before repeats are numbered. */
  readonly alias: string;
  readonly expression: Expression;
}

export function bindSelectList(items: readonly ast.SelectItem[], from: Relation, clause: Clause): SelectedColumn[] {
  const columns: Omit<SelectedColumn, 'name'>[] = [];
  const taken = new Set<string>();
  for (const { expression, alias } of items) {
    if (expression.kind !== 'star') {
      const name = alias?.name ?? impliedName(expression) ?? `EXPR$${columns.length}`;
      columns.push({ alias: name, expression: bindExpression(expression, clause) });
      taken.add(name);
      continue;
    }
    for (const [name, value] of expandStar(expression, from, clause)) {
      columns.push({ alias: claim(name, taken), expression: value });
    }
  }
  const names = new Set<string>();
  return columns.map((column) => ({ ...column, name: claim(column.alias, names) }));
}

/** Adds a name to `taken`, and numbers its repeats as Flink does: `id`, `id0`, `id1`. */
function claim(name: string, taken: Set<string>): string {
  let unique = name;
  for (let attempt = 0; taken.has(unique); attempt++) unique = `${name}${attempt}`;
  taken.add(unique);
  return unique;
}

function impliedName(node: ast.Expression): string | undefined {
  if (node.kind === 'name') return node.path[node.path.length - 1].name;
  return node.kind === 'call' && node.args.length === 0 && NILADIC_FUNCTIONS.has(plainNameOf(node))
    ? plainNameOf(node)
    : undefined;
}

function expandStar({ qualifier, span }: ast.StarExpression, from: Relation, clause: Clause): [string, Expression][] {
  if (qualifier.length === 0 && from.tables.length === 0) throw errorAt(span, 'VALIDATION', 'SELECT * needs a FROM.');
  const columns = qualifier.length === 0 ? from.columns : findTable(from, qualifier)?.columns;
  if (columns !== undefined) return columns.map(({ name, index }) => [name, referTo(from, index, { name, span })]);
  const row = clause.scope.resolve(qualifier);
  if (row?.type.kind !== 'ROW')
    throw errorAt(span, 'VALIDATION', `${quote(dotted(qualifier))} is neither a table nor a ROW here.`);
  return row.type.fields.map(({ name }) => [name, fieldOf(row, { name, span })]);
}

/** For ORDER BY and QUALIFY, where the name of a selected column goes before that of a column of FROM. */
export function withAliases(scope: Scope, selected: readonly SelectedColumn[]): Scope {
  return {
    resolve(path) {
      const alias = selected.find((column) => column.alias === path[0].name)?.expression;
      if (path.length === 1) return alias ?? scope.resolve(path);
      return scope.resolve(path) ?? (alias && path.slice(1).reduce(fieldOf, alias));
    },
    names: () => [...selected.map(({ alias }) => alias), ...scope.names()],
  };
}
