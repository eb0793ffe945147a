import { errorAt } from '@millrace/core/internal';
import type { Expression } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { conjunction, makeRoom, range, TRUE } from '../expressions.js';
import { join, joinFields, noRows, pick } from '../logical/build.js';
import type { LogicalNode } from '../logical/nodes.js';
import type { BindContext } from './context.js';
import { bindCorrelated } from './correlation.js';
import { decorrelate } from './decorrelate.js';
import { bindJoinNames, type JoinClause } from './join-names.js';
import { filterWithSubqueries, hasSubquery, joinSubqueries } from './join-subqueries.js';
import { type Relation, relationOf, scopeOf } from './scope.js';
import { bindTableCall } from './table-function.js';

/** The type of a join whose right side depends on each left row. `what` is that side. */
export function dependentJoinType({ type, span }: JoinClause, what: string): 'inner' | 'left' {
  if (type !== 'RIGHT' && type !== 'FULL') return type === 'LEFT' ? 'left' : 'inner';
  throw errorAt(span, 'VALIDATION', `A ${type} join cannot have ${what} on its right side.`, {
    hint: 'Use an inner or a LEFT join.',
  });
}

/** Builds an inner join and filters it, or a left join with its condition. */
export function joinWhere(
  clause: JoinClause,
  conjuncts: readonly Expression[],
  { statement }: BindContext,
  build: (conjuncts: readonly Expression[]) => LogicalNode,
): LogicalNode {
  if (!conjuncts.some(hasSubquery)) return build(conjuncts);
  if (clause.type === 'LEFT')
    throw errorAt(clause.on?.span, 'VALIDATION', 'The condition of this LEFT join cannot hold a sub-query.');
  const joined = build(conjuncts.filter((conjunct) => !hasSubquery(conjunct)));
  return filterWithSubqueries(joined, conjunction(conjuncts.filter(hasSubquery)) ?? TRUE, statement);
}

export function bindFunctionJoin(
  clause: JoinClause,
  left: Relation,
  table: ast.FunctionTable | ast.UnnestTable,
  context: BindContext,
): Relation {
  const type = dependentJoinType(clause, 'a table function');
  const { call, fields } = bindTableCall(table, {
    name: 'FROM',
    scope: scopeOf(left, context.outer),
    context,
    allowsSubqueries: true,
  });
  const names = bindJoinNames(clause, left, relationOf(noRows(fields), [], table.alias), context);
  const { node: input, expressions: args } = joinSubqueries(left.node, call.args, context.statement);
  const joined = joinWhere(clause, names.conjuncts, context, (conjuncts) => {
    const [width, inputWidth] = [left.node.fields.length, input.fields.length];
    const condition = conjunction(conjuncts.map((conjunct) => makeRoom(conjunct, width, inputWidth - width)));
    const correlate: LogicalNode = {
      kind: 'correlate',
      inputs: [input],
      fields: joinFields(type, input.fields, fields),
      call: { ...call, args },
      condition,
      outer: type === 'left',
      span: table.span,
    };
    return pick(correlate, [...range(width), ...range(fields.length, inputWidth)]);
  });
  return names.relationOf(joined);
}

export function bindLateralQueryJoin(
  clause: JoinClause,
  left: Relation,
  table: ast.DerivedTable,
  context: BindContext,
): Relation {
  const type = dependentJoinType(clause, 'LATERAL');
  const query = bindCorrelated(table.query, scopeOf(left, context.outer), context);
  const names = bindJoinNames(clause, left, relationOf(query.node, [], table.alias), context);
  const { right, conjuncts: correlated } = decorrelate(left.node, query, table.span);
  const width = left.node.fields.length + query.node.fields.length;
  return names.relationOf(
    joinWhere(clause, names.conjuncts, context, (conjuncts) =>
      pick(join(type, left.node, right, [...correlated, ...conjuncts], clause.span), range(width)),
    ),
  );
}
