import { formatType, quote } from '@millrace/core';
import { errorAt, locating } from '@millrace/core/internal';
import { call, castTo, commonType, type Expression } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { columnAt, conjunctsOf } from '../expressions.js';
import { append, noRows, placeColumns } from '../logical/build.js';
import type { LogicalNode } from '../logical/nodes.js';
import { nameHint } from '../name-hint.js';
import type { BindContext } from './context.js';
import { bindCondition } from './expression.js';
import { checkDistinct, type NamedColumn, type Relation, scopeOf } from './scope.js';

export type JoinClause = Pick<ast.JoinedTable, 'type' | 'natural' | 'on' | 'using' | 'span'>;

/** What a join's condition says, and what the joined columns are called. */
export interface JoinNames {
  /** Over the joined row. */
  readonly conjuncts: readonly Expression[];
  /** Names the columns of the finished join. */
  relationOf(joined: LogicalNode): Relation;
}

/** Only the fields of `right.node` matter, so it may stand for rows that have no node of their own. */
export function bindJoinNames(clause: JoinClause, left: Relation, right: Relation, context: BindContext): JoinNames {
  const width = left.node.fields.length;
  const moved = (columns: readonly NamedColumn[]): NamedColumn[] =>
    columns.map(({ name, index }) => ({ name, index: index + width }));
  const tables = [...left.tables, ...right.tables.map((table) => ({ ...table, columns: moved(table.columns) }))];
  const sides = [left.columns, moved(right.columns)] as const;
  const columns = sides.flat();
  const fields = [...left.node.fields, ...right.node.fields];
  checkAliases(left, right, clause);

  const shared = clause.natural ? sharedNames(sides, clause) : clause.using;
  if (shared === undefined) {
    if (clause.on === undefined && clause.type !== 'CROSS') {
      throw errorAt(clause.span, 'VALIDATION', 'The join needs ON or USING.', { hint: 'CROSS JOIN pairs all rows.' });
    }
    const scope = scopeOf({ node: noRows(fields), tables, columns }, context.outer);
    const condition = clause.on && bindCondition(clause.on, { name: 'ON', scope, context, allowsSubqueries: true });
    return { conjuncts: conjunctsOf(condition), relationOf: (node) => ({ node, tables, columns }) };
  }

  checkDistinct(shared, 'Column');
  const pairs = shared.map((name) => sides.map((side) => indexIn(side, name)));
  return {
    conjuncts: pairs.flatMap(([a, b], i) =>
      conjunctsOf(locating(shared[i].span, () => call('=', columnAt(fields, a), columnAt(fields, b)))),
    ),
    relationOf(joined) {
      const merged = pairs.map(([a, b], i) =>
        mergedColumn(clause, columnAt(joined.fields, a), columnAt(joined.fields, b), shared[i]),
      );
      const placed = placeColumns(joined.fields.length, merged);
      const others = columns.filter(({ index }) => !pairs.flat().includes(index));
      const first = shared.map(({ name }, i) => ({ name, index: placed.columns[i] }));
      return { node: append(joined, placed.added), tables, columns: [...first, ...others] };
    },
  };
}

function checkAliases(left: Relation, right: Relation, { span }: JoinClause): void {
  for (const { qualifier } of right.tables) {
    if (qualifier.length === 0 || !left.tables.some((table) => table.qualifier.join('\0') === qualifier.join('\0')))
      continue;
    throw errorAt(span, 'VALIDATION', `Two tables of the join are called ${quote(qualifier[qualifier.length - 1])}.`, {
      hint: 'Give each its own alias.',
    });
  }
}

function sharedNames([left, right]: readonly (readonly NamedColumn[])[], { span }: JoinClause): ast.Identifier[] {
  return left.filter(({ name }) => right.some((column) => column.name === name)).map(({ name }) => ({ name, span }));
}

function indexIn(side: readonly NamedColumn[], { name, span }: ast.Identifier): number {
  const matches = side.filter((column) => column.name === name);
  if (matches.length === 1) return matches[0].index;
  if (matches.length > 1)
    throw errorAt(span, 'VALIDATION', `Column ${quote(name)} is ambiguous.`, { hint: 'Join with ON.' });
  throw errorAt(span, 'VALIDATION', `Column ${quote(name)} is not on both sides of the join.`, {
    hint: nameHint(
      name,
      side.map((column) => column.name),
      'columns',
    ),
  });
}

function mergedColumn(
  { type }: JoinClause,
  left: Expression,
  right: Expression,
  { name, span }: ast.Identifier,
): Expression {
  const common = commonType([left.type, right.type]);
  if (common === undefined) {
    throw errorAt(
      span,
      'VALIDATION',
      `Column ${quote(name)} is ${formatType(left.type)} on one side and ${formatType(right.type)} on the other.`,
    );
  }
  return type === 'FULL' ? call('COALESCE', left, right) : castTo(type === 'RIGHT' ? right : left, common);
}
