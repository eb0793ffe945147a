import { errorAt } from '@millrace/core/internal';
import type { Expression } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { columnsOf, contains, digestOf, isCall, TRUE, transform } from '../expressions.js';
import { asColumns, distinct, project } from '../logical/build.js';
import type { LogicalNode } from '../logical/nodes.js';
import type { BindContext, Clause } from './context.js';
import { bindCondition } from './expression.js';
import { bindFrom, NO_TABLES } from './from.js';
import { bindGroupKeys } from './group-keys.js';
import { Grouping } from './grouping.js';
import { checkJoinHints } from './join-hints.js';
import { filterWithSubqueries, joinSubqueries } from './join-subqueries.js';
import { checkLookupHints } from './lookup-hint.js';
import { bindOrderItem, type Ordering, sortAndCut } from './order.js';
import { OverCalls } from './over.js';
import { scopeOf } from './scope.js';
import { bindSelectList, withAliases } from './select-list.js';
import { checkTtlHints, hintedTtls } from './ttl-hint.js';

/** The keys of `ordering` are checked even where the order is not kept. */
export function bindSelect(
  query: ast.SelectQuery,
  context: BindContext,
  ordering: Ordering,
  isOrderKept: boolean,
): LogicalNode {
  const { statement } = context;
  checkTtlHints(query.from, query.hints);
  checkJoinHints(query);
  const ttls = query.from && hintedTtls([query.from], query.hints);
  const from = query.from === undefined ? NO_TABLES : bindFrom(query.from, context, query.hints);
  checkLookupHints(query.from, query.hints);
  const rowClause = (name: string): Clause => ({
    name,
    scope: scopeOf(from, context.outer),
    context,
    allowsSubqueries: true,
  });
  const where = query.where === undefined ? TRUE : bindCondition(query.where, rowClause('WHERE'));
  const rows = filterWithSubqueries(from.node, where, statement);

  const grouping = new Grouping(bindGroupKeys(query.groupBy, rows, rowClause('GROUP BY')), rowClause(''));
  const overCalls = new OverCalls(query.windows);
  const groupClause = (name: string, scope = grouping.scope): Clause => ({
    ...rowClause(name),
    scope,
    bindCall: (call) => (call.over === undefined ? grouping.bindCall(call) : undefined),
  });
  const resultClause = (name: string, scope = grouping.scope): Clause => ({
    ...groupClause(name, scope),
    bindCall: (call) =>
      call.over === undefined
        ? grouping.bindCall(call)
        : overCalls.bind(call, call.over, groupClause('another OVER function', scope)),
  });

  const selected = bindSelectList(query.items, from, resultClause('SELECT'));
  const values = selected.map(({ expression }) => expression);
  const aliases = withAliases(grouping.scope, selected);
  const having = query.having === undefined ? TRUE : bindCondition(query.having, groupClause('HAVING'));
  const qualify = query.qualify === undefined ? TRUE : bindQualify(query.qualify, resultClause('QUALIFY', aliases));
  const sortKeys = ordering.orderBy.map((item) => bindOrderItem(item, resultClause('ORDER BY', aliases), values));
  const keysOverResult = sortKeys.map((key) => overResult(key, values));
  const hiddenKeys = sortKeys.filter((_, i) => keysOverResult[i] === undefined);
  if (query.distinct && hiddenKeys.length > 0) {
    const item = ordering.orderBy[sortKeys.indexOf(hiddenKeys[0])];
    throw errorAt(item.span, 'VALIDATION', 'With DISTINCT, the query can only be ordered by what it selects.');
  }

  const isGrouped = query.groupBy !== undefined || query.having !== undefined || grouping.hasAggregates;
  const all = [having, qualify, ...values, ...hiddenKeys];
  const grouped = isGrouped
    ? grouping.apply(all, query.groupBy?.span ?? grouping.span, ttls)
    : { node: rows, expressions: all };
  const [groupTest, ...afterHaving] = grouped.expressions;
  const windowed = overCalls.apply(filterWithSubqueries(grouped.node, groupTest, statement), afterHaving, statement);
  const [rowTest, ...afterQualify] = windowed.expressions;
  const joined = joinSubqueries(filterWithSubqueries(windowed.node, rowTest, statement), afterQualify, statement);
  const projected = project(
    joined.node,
    joined.expressions,
    selected.map(({ name }) => name),
  );
  const result = query.distinct ? { ...distinct(projected, query.span), ttls } : projected;

  const hidden = columnsOf(result.fields).slice(values.length);
  const keyed = asColumns(
    result,
    keysOverResult.map((key) => key ?? hidden.shift() ?? TRUE),
  );
  return sortAndCut(keyed.node, isOrderKept ? ordering : { orderBy: [] }, keyed.columns, values.length);
}

function bindQualify(node: ast.Expression, clause: Clause): Expression {
  const condition = bindCondition(node, clause);
  if (contains(condition, (part) => isCall(part, '$OVER'))) return condition;
  throw errorAt(node.span, 'VALIDATION', 'QUALIFY needs an OVER function.', {
    hint: 'Filter other values with WHERE or HAVING.',
  });
}

/** Rewrites a sort key to be over the selected columns, if they are all that it needs. */
function overResult(key: Expression, values: readonly Expression[]): Expression | undefined {
  const digests = values.map(digestOf);
  let isCovered = true;
  const rewritten = transform(key, (part) => {
    const index = part.kind === 'literal' ? -1 : digests.indexOf(digestOf(part));
    if (index >= 0) return { kind: 'column', index, type: part.type };
    if (part.kind === 'column' || (part.kind === 'call' && part.name.startsWith('$'))) isCovered = false;
    return undefined;
  });
  return isCovered ? rewritten : undefined;
}
