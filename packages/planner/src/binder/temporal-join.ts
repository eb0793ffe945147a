import { isTimestamp } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import type * as ast from '@millrace/sql';
import { conjunction, isCall, makeRoom, range } from '../expressions.js';
import { asColumns, joinFields, pick } from '../logical/build.js';
import type { TemporalJoin } from '../logical/nodes.js';
import type { BindContext } from './context.js';
import { bindExpression } from './expression.js';
import { bindJoinNames, type JoinClause } from './join-names.js';
import { dependentJoinType, joinWhere } from './lateral-join.js';
import { lookupHintFor } from './lookup-hint.js';
import { type Relation, scopeOf } from './scope.js';

export function bindTemporalJoin(
  node: JoinClause & Pick<ast.JoinedTable, 'right'>,
  left: Relation,
  right: Relation,
  asOf: ast.Expression,
  hints: readonly ast.Hint[],
  context: BindContext,
): Relation {
  const ofFunction = node.right.kind === 'function-table';
  const name = ofFunction ? 'a temporal table function' : 'FOR SYSTEM_TIME AS OF';
  const type = dependentJoinType(node, name);
  const time = bindExpression(asOf, { name, scope: scopeOf(left), context });
  if (!isTimestamp(time.type) || (time.kind !== 'column' && !isCall(time, 'PROCTIME'))) {
    throw errorAt(
      asOf.span,
      'VALIDATION',
      `${name[0].toUpperCase()}${name.slice(1)} takes a time attribute of the left table, or PROCTIME().`,
    );
  }
  const { node: input, columns } = asColumns(left.node, [time]);
  const [width, inputWidth] = [left.node.fields.length, input.fields.length];
  const names = bindJoinNames(node, left, right, context);
  const joined = joinWhere(node, names.conjuncts, context, (conjuncts) => {
    const join: TemporalJoin = {
      kind: 'temporal-join',
      type,
      inputs: [input, right.node],
      fields: joinFields(type, input.fields, right.node.fields),
      condition: conjunction(conjuncts.map((conjunct) => makeRoom(conjunct, width, inputWidth - width))),
      timeColumn: columns[0],
      ofFunction,
      lookupHint: lookupHintFor(node.right, hints),
      span: asOf.span,
    };
    return pick(join, [...range(width), ...range(right.node.fields.length, inputWidth)]);
  });
  return names.relationOf(joined);
}
