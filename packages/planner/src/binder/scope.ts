import { type Field, formatType, quote, Types } from '@millrace/core';
import { errorAt, type Span } from '@millrace/core/internal';
import { call, column, type Expression, literal } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import type { LogicalNode } from '../logical/nodes.js';
import { nameHint } from '../name-hint.js';
import type { Scope } from './context.js';

export interface NamedColumn {
  readonly name: string;
  readonly index: number;
}

export interface NamedTable {
  /** Its alias, or its full name, of which any tail will do. */
  readonly qualifier: readonly string[];
  readonly columns: readonly NamedColumn[];
}

/** A FROM clause: its rows, and the names that it gives to their columns. */
export interface Relation {
  readonly node: LogicalNode;
  readonly tables: readonly NamedTable[];
  /** What `*` and a name without a table stand for. */
  readonly columns: readonly NamedColumn[];
}

/** Names the node's columns from `firstColumn` on as one table. */
export function relationOf(
  node: LogicalNode,
  qualifier: readonly string[],
  alias?: ast.TableAlias,
  firstColumn = 0,
): Relation {
  const names = renamed(node.fields.slice(firstColumn), alias?.columns, alias?.span);
  const columns = names.map((name, i) => ({ name, index: firstColumn + i }));
  return { node, columns, tables: [{ qualifier: alias === undefined ? qualifier : [alias.name.name], columns }] };
}

/** The names that a column list gives, or without one the fields' own. */
export function renamed(
  fields: readonly Field[],
  list: readonly ast.Identifier[] | undefined,
  span: Span | undefined,
): string[] {
  if (list === undefined) return fields.map(({ name }) => name);
  if (list.length !== fields.length) {
    throw errorAt(span, 'VALIDATION', `The list names ${list.length} columns, and the table has ${fields.length}.`);
  }
  checkDistinct(list, 'Column');
  return list.map(({ name }) => name);
}

export function checkDistinct(names: readonly ast.Identifier[], what: string): void {
  const seen = new Set<string>();
  for (const { name, span } of names) {
    if (seen.has(name)) throw errorAt(span, 'VALIDATION', `${what} ${quote(name)} is named twice.`);
    seen.add(name);
  }
}

export function findTable({ tables }: Relation, qualifier: readonly ast.Identifier[]): NamedTable | undefined {
  const matches = tables.filter((table) =>
    qualifier.every(({ name }, i) => name === table.qualifier[table.qualifier.length - qualifier.length + i]),
  );
  if (matches.length <= 1) return matches[0];
  throw errorAt(qualifier[0].span, 'VALIDATION', `More than one table is called ${quote(dotted(qualifier))}.`, {
    hint: 'Give each an alias.',
  });
}

export function dotted(path: readonly ast.Identifier[]): string {
  return path.map(({ name }) => name).join('.');
}

/** Where each reference to a column was written, for the error about a column that is not grouped. */
export const writtenAs = new WeakMap<Expression, ast.Identifier>();

export function referTo({ node }: Relation, index: number, name: ast.Identifier): Expression {
  const reference = column(index, node.fields[index].type);
  writtenAs.set(reference, name);
  return reference;
}

export function scopeOf(relation: Relation, outer?: Scope): Scope {
  const lookUp = (columns: readonly NamedColumn[], [name, ...fields]: ast.Path): Expression | undefined => {
    const matches = columns.filter((candidate) => candidate.name === name.name);
    if (matches.length > 1) {
      throw errorAt(name.span, 'VALIDATION', `Column ${quote(name.name)} is ambiguous.`, {
        hint: "Put its table's name or alias before it.",
      });
    }
    return matches.length === 0 ? undefined : fields.reduce(fieldOf, referTo(relation, matches[0].index, name));
  };
  return {
    resolve(path) {
      let missing: { table: NamedTable; at: number } | undefined;
      for (let at = Math.min(path.length - 1, 3); at > 0; at--) {
        const table = findTable(relation, path.slice(0, at));
        const found = table && lookUp(table.columns, path.slice(at));
        if (found !== undefined) return found;
        missing ??= table && { table, at };
      }
      const found = lookUp(relation.columns, path);
      if (found !== undefined || missing === undefined) return found ?? outer?.resolve(path);
      const { name, span } = path[missing.at];
      throw errorAt(span, 'VALIDATION', `${quote(dotted(path.slice(0, missing.at)))} has no column ${quote(name)}.`, {
        hint: nameHint(
          name,
          missing.table.columns.map((candidate) => candidate.name),
          'columns',
        ),
      });
    },
    names: () => [...relation.columns.map(({ name }) => name), ...(outer?.names() ?? [])],
  };
}

export const EMPTY_SCOPE: Scope = { resolve: () => undefined, names: () => [] };

export function fieldOf(row: Expression, { name, span }: ast.Identifier): Expression {
  if (row.type.kind !== 'ROW') {
    throw errorAt(span, 'VALIDATION', `A value of type ${formatType(row.type)} has no field ${quote(name)}.`);
  }
  const names = row.type.fields.map((field) => field.name);
  if (names.includes(name)) return call('FIELD', row, literal(names.indexOf(name), Types.INT));
  throw errorAt(span, 'VALIDATION', `The row has no field ${quote(name)}.`, { hint: nameHint(name, names, 'fields') });
}
