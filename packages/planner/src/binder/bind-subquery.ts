import { type LogicalType, notNull, Types, withNullability } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import { call, column, type Expression } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { conjunction, TRUE } from '../expressions.js';
import type { Clause, Subquery } from './context.js';
import { bindCorrelated } from './correlation.js';
import { placeholder } from './placeholders.js';

const OPPOSITES = { '=': '<>', '<>': '=', '<': '>=', '<=': '>', '>': '<=', '>=': '<' } as const;

/** Leaves a placeholder, which `joinSubqueries` replaces once the rows that it is evaluated over are known. */
export function bindSubquery(
  node: ast.SubqueryExpression,
  clause: Clause,
  bind: (operand: ast.Expression) => Expression,
): Expression {
  if (!clause.allowsSubqueries) throw errorAt(node.span, 'VALIDATION', `A sub-query cannot be used in ${clause.name}.`);
  const { scope, context } = clause;
  const query = context.statement.scalarNesting.around(
    node.span,
    () => bindCorrelated(node.query, scope, context),
    () => node.kind === 'scalar-query',
  );
  const { fields } = query.node;
  const hold = (
    kind: Subquery['kind'],
    type: LogicalType,
    operands: readonly Expression[] = [],
    test?: Expression,
  ): Expression => {
    const { correlation } = query;
    const subquery = { kind, node: query.node, correlation, test, operandCount: operands.length, span: node.span };
    const id = context.statement.subqueries.push(subquery) - 1;
    return placeholder('$SUBQUERY', id, [...operands, ...query.captures], type);
  };
  const checkWidth = (width: number): void => {
    if (fields.length === width) return;
    throw errorAt(node.span, 'VALIDATION', `The sub-query gives ${fields.length} column(s) where ${width} must stand.`);
  };

  if (node.kind === 'exists') return hold('exists', notNull(Types.BOOLEAN));
  if (node.kind === 'scalar-query') {
    checkWidth(1);
    return hold('scalar', withNullability(fields[0].type, true));
  }
  const { operand } = node;
  const isRow = operand.kind === 'operator' && operand.operator === 'ROW' && fields.length > 1;
  const operands = (isRow ? operand.operands : [operand]).map(bind);
  checkWidth(operands.length);
  // x > ALL (…) is NOT (x <= SOME (…)).
  const isAll = node.kind === 'quantified' && node.quantifier === 'ALL';
  const operator = node.kind === 'in-query' ? '=' : isAll ? OPPOSITES[node.operator] : node.operator;
  if (isRow && operator !== '=') throw errorAt(node.span, 'VALIDATION', 'Several columns can only be tested with IN.');
  const tests = operands.map(({ type }, i) =>
    call(operator, column(i, type), column(operands.length + i, fields[i].type)),
  );
  const mayBeUnknown = [...operands, ...fields].some(({ type }) => type.nullable);
  const some = hold('some', withNullability(Types.BOOLEAN, mayBeUnknown), operands, conjunction(tests) ?? TRUE);
  return isAll ? call('NOT', some) : some;
}
