import { errorAt } from '@millrace/core/internal';
import type { Expression } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { conjunction, isCall, makeRoom, partition, partsOf, range, shift, TRUE, transform } from '../expressions.js';
import { join, pick } from '../logical/build.js';
import { sideOf } from '../logical/join-conditions.js';
import type { Join, LogicalNode } from '../logical/nodes.js';
import type { BindContext, StatementBinding } from './context.js';
import { plainNameOf } from './function-names.js';
import { joinHintsOf } from './join-hints.js';
import { bindJoinNames } from './join-names.js';
import { filterWithSubqueries, hasSubquery, joinSubqueries } from './join-subqueries.js';
import { bindFunctionJoin, bindLateralQueryJoin } from './lateral-join.js';
import type { Relation } from './scope.js';
import { bindTemporalFunctionJoin } from './temporal-function.js';
import { bindTemporalJoin } from './temporal-join.js';
import { hintedTtls } from './ttl-hint.js';
import { isWindowFunction } from './window-shape.js';

const JOIN_TYPES = { INNER: 'inner', CROSS: 'inner', LEFT: 'left', RIGHT: 'right', FULL: 'full' } as const;

export function bindJoin(
  node: ast.JoinedTable,
  context: BindContext,
  hints: readonly ast.Hint[],
  bindInput: (table: ast.TableReference) => Relation,
): Relation {
  const left = bindInput(node.left);
  const table = node.right;
  if (table.kind === 'function-table') {
    const versioned = context.statement.snapshot.versionsBehind(table.name);
    if (versioned !== undefined) return bindTemporalFunctionJoin(node, left, table, versioned, context);
  }
  if (table.kind === 'unnest' || (table.kind === 'function-table' && !isWindowFunction(plainNameOf(table)))) {
    return bindFunctionJoin(node, left, table, context);
  }
  if ((table.kind === 'table' || table.kind === 'derived-table') && table.asOf !== undefined) {
    return bindTemporalJoin(node, left, bindInput({ ...table, asOf: undefined }), table.asOf, hints, context);
  }
  if (table.kind === 'derived-table' && table.lateral) return bindLateralQueryJoin(node, left, table, context);

  const right = bindInput(table);
  const { conjuncts, relationOf } = bindJoinNames(node, left, right, context);
  const type = JOIN_TYPES[node.type];
  const origin = { span: node.span, ttls: hintedTtls([node.left, table], hints), hints: joinHintsOf(node, hints) };
  if (type !== 'inner') return relationOf(outerJoin(type, left.node, right.node, conjuncts, context.statement, origin));
  const [nested, plain] = partition(conjuncts, hasSubquery);
  const joined = { ...join(type, left.node, right.node, plain), ...origin };
  return relationOf(filterWithSubqueries(joined, conjunction(nested) ?? TRUE, context.statement));
}

/** A sub-query in the condition is joined to the side that it depends on first. */
function outerJoin(
  type: 'left' | 'right' | 'full',
  left: LogicalNode,
  right: LogicalNode,
  conjuncts: readonly Expression[],
  statement: StatementBinding,
  origin: Pick<Join, 'span' | 'ttls' | 'hints'>,
): LogicalNode {
  const width = left.fields.length;
  const subqueries = partsOf(conjuncts, (part) => isCall(part, '$SUBQUERY'));
  if (subqueries.some((subquery) => sideOf(subquery, width) === 'both')) {
    throw errorAt(
      origin.span,
      'VALIDATION',
      'A sub-query in the condition of an outer join cannot depend on both sides.',
    );
  }
  const [ofRight, ofLeft] = partition(subqueries, (subquery) => sideOf(subquery, width) === 'right');
  const newLeft = joinSubqueries(left, ofLeft, statement);
  const newRight = joinSubqueries(
    right,
    ofRight.map((subquery) => shift(subquery, -width)),
    statement,
  );
  const newWidth = newLeft.node.fields.length;
  const rewritten = conjuncts.map((conjunct) =>
    transform(conjunct, (part) => {
      if (part.kind === 'column') return makeRoom(part, width, newWidth - width);
      if (ofRight.includes(part)) return shift(newRight.expressions[ofRight.indexOf(part)], newWidth);
      return newLeft.expressions[ofLeft.indexOf(part)];
    }),
  );
  const joined = { ...join(type, newLeft.node, newRight.node, rewritten), ...origin };
  return pick(joined, [...range(width), ...range(right.fields.length, newWidth)]);
}
