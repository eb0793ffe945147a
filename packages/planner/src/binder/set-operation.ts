import { formatType, type LogicalType, Types } from '@millrace/core';
import { errorAt, type Span } from '@millrace/core/internal';
import {
  applyFunction,
  type Call,
  call,
  castTo,
  column,
  commonType,
  definitionOf,
  type Expression,
  literal,
  resolveAggregate,
} from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { columnAt, columnsOf, range, sameOrBothNull } from '../expressions.js';
import { aggregate, append, distinct, filter, join, pick, project, union } from '../logical/build.js';
import type { LogicalNode } from '../logical/nodes.js';
import type { BindContext } from './context.js';

export function bindSetOperation({ operator, all, inputs, span }: ast.SetOperation, context: BindContext): LogicalNode {
  const bound = inputs.map((input) => context.statement.bindQuery(input, context));
  const types = commonRowType(
    bound.map(({ fields }) => fields),
    inputs,
    `query of the ${operator}`,
  );
  const names = bound[0].fields.map(({ name }) => name);
  const nodes = bound.map(
    (node): LogicalNode =>
      project(
        node,
        columnsOf(node.fields).map((value, i) => castTo(value, types[i])),
        names,
      ),
  );
  if (operator === 'UNION') return all ? union(nodes, span) : distinct(union(nodes, span), span);
  if (all) return nodes.reduce((left, right) => countedSetOperation(operator, left, right, span));
  const kept = nodes.reduce((left, right) => {
    const matches = columnsOf(left.fields).map((value, i) =>
      sameOrBothNull(value, column(types.length + i, right.fields[i].type)),
    );
    return join(operator === 'INTERSECT' ? 'semi' : 'anti', left, right, matches, span);
  });
  return distinct(kept, span);
}

/** The type of each column of some rows, which are `written` as `what`. */
export function commonRowType(
  rows: readonly (readonly { readonly type: LogicalType }[])[],
  written: readonly ast.Located[],
  what: string,
): LogicalType[] {
  const width = rows[0].length;
  const odd = rows.findIndex((row) => row.length !== width);
  if (odd >= 0)
    throw errorAt(
      written[odd].span,
      'VALIDATION',
      `This ${what} has ${rows[odd].length} column(s), and the first has ${width}.`,
    );
  return range(width).map((i) => {
    const types = rows.map((row) => row[i].type);
    const common = commonType(types);
    if (common !== undefined) return common;
    const first = types.find(({ kind }) => kind !== 'NULL') ?? types[0];
    const at = Math.max(
      types.findIndex((type) => commonType([first, type]) === undefined),
      1,
    );
    throw errorAt(
      written[at].span,
      'VALIDATION',
      `Column ${i + 1} is ${formatType(types[at])} in this ${what}, and ${formatType(first)} before.`,
      {
        hint: 'CAST one of them.',
      },
    );
  });
}

/** Counts each row on both sides, and repeats it as often as the counts allow. */
function countedSetOperation(
  operator: 'INTERSECT' | 'EXCEPT',
  left: LogicalNode,
  right: LogicalNode,
  span: Span | undefined,
): LogicalNode {
  const width = left.fields.length;
  const marked = union(
    [left, right].map((side, i) => append(side, [literal(i === 0, Types.BOOLEAN)])),
    span,
  );
  const isLeft = columnAt(marked.fields, width);
  const counts = [isLeft, call('NOT', isLeft)].map((test) =>
    resolveAggregate(definitionOf('COUNT', 'aggregate'), [], { filter: test }),
  );
  const counted = aggregate(marked, range(width), counts, span);
  const [inLeft, inRight] = columnsOf(counted.fields).slice(width);
  const copies: Expression = call(operator === 'INTERSECT' ? 'LEAST' : '-', inLeft, inRight);
  const kept = filter(counted, [call('>', copies, literal(0, Types.BIGINT))]);
  const replicate = applyFunction(definitionOf('REPLICATE', 'table'), [copies]) as Call;
  return pick(
    { kind: 'correlate', inputs: [kept], fields: kept.fields, call: replicate, outer: false, span },
    range(width),
  );
}
