import { formatType } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import { type Expression, isOrdered } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { range } from '../expressions.js';
import { pick } from '../logical/build.js';
import type { LogicalNode } from '../logical/nodes.js';
import type { SortKey } from '../physical/plan.js';
import type { Clause } from './context.js';
import { bindExpression } from './expression.js';

export type Ordering = Pick<ast.OrderedQuery, 'orderBy' | 'limit' | 'offset' | 'span'>;

/** NULL is the lowest value, unless the item says where it goes. */
export function sortKeyOf({ descending, nulls }: ast.OrderItem, column: number): SortKey {
  return { column, descending, nullsFirst: nulls === undefined ? !descending : nulls === 'FIRST' };
}

/** A whole number stands for one of `selected`, where those are given. */
export function bindOrderItem(
  { expression }: ast.OrderItem,
  clause: Clause,
  selected?: readonly Expression[],
): Expression {
  const isPosition = selected !== undefined && expression.kind === 'number' && /^-?\d+$/.test(expression.text);
  const key: Expression | undefined = isPosition
    ? selected[Number(expression.text) - 1]
    : bindExpression(expression, clause);
  if (key === undefined)
    throw errorAt(expression.span, 'VALIDATION', `The query has only columns 1 to ${selected?.length} to order by.`);
  if (isOrdered(key.type)) return key;
  throw errorAt(expression.span, 'VALIDATION', `Values of type ${formatType(key.type)} have no order.`);
}

/** Sorts by `columns`, one for each item, and then keeps the first `width` columns. */
export function sortAndCut(
  input: LogicalNode,
  { orderBy, limit, offset = 0, span }: Ordering,
  columns: readonly number[],
  width: number,
): LogicalNode {
  const order = orderBy.map((item, i) => sortKeyOf(item, columns[i]));
  const isIdle = order.length === 0 && limit === undefined && offset === 0;
  const sort: LogicalNode = {
    kind: 'sort',
    inputs: [input],
    fields: input.fields,
    order,
    offset,
    fetch: limit,
    span: orderBy[0]?.span ?? span,
  };
  return pick(isIdle ? input : sort, range(width));
}
