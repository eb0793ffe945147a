import { Types } from '@millrace/core';
import { call, castTo, column, definitionOf, type Expression, literal, resolveAggregate } from '@millrace/functions';
import {
  columnAt,
  columnsOf,
  conjunctsOf,
  contains,
  FALSE,
  isCall,
  partition,
  range,
  substitute,
  TRUE,
  transform,
} from '../expressions.js';
import { aggregate, distinct, filter, join, pick, project } from '../logical/build.js';
import type { LogicalNode } from '../logical/nodes.js';
import { isUniqueOn } from '../logical/unique-keys.js';
import type { StatementBinding, Subquery } from './context.js';
import { decorrelate } from './decorrelate.js';
import { readPlaceholder } from './placeholders.js';

type Placed = Subquery & { readonly operands: readonly Expression[]; readonly captures: readonly Expression[] };

export function hasSubquery(expression: Expression): boolean {
  return contains(expression, (part) => isCall(part, '$SUBQUERY'));
}

/** Joins the sub-queries of some expressions to `input`, whose columns stay where they are. */
export function joinSubqueries(
  input: LogicalNode,
  expressions: readonly Expression[],
  statement: StatementBinding,
): { node: LogicalNode; expressions: Expression[] } {
  const joiner = new SubqueryJoiner(input, statement);
  const replaced = expressions.map((expression) => joiner.replaceIn(expression));
  return { node: joiner.node, expressions: replaced };
}

/** Filters `input`. A conjunct that is a whole EXISTS or IN becomes a semi or anti join. */
export function filterWithSubqueries(
  input: LogicalNode,
  condition: Expression,
  statement: StatementBinding,
): LogicalNode {
  const [nested, plain] = partition(conjunctsOf(condition), hasSubquery);
  const joiner = new SubqueryJoiner(filter(input, plain), statement);
  for (const conjunct of nested) joiner.keepWhere(conjunct);
  return pick(joiner.node, range(input.fields.length));
}

class SubqueryJoiner {
  node: LogicalNode;
  readonly #statement: StatementBinding;
  readonly #values = new Map<Expression, Expression>();

  constructor(input: LogicalNode, statement: StatementBinding) {
    this.node = input;
    this.#statement = statement;
  }

  replaceIn(expression: Expression): Expression {
    return transform(expression, (part) => {
      const subquery = this.#values.has(part) ? undefined : this.#place(part);
      if (subquery !== undefined) this.#values.set(part, this.#valueOf(subquery, part));
      return this.#values.get(part);
    });
  }

  keepWhere(conjunct: Expression): void {
    const isNegated = isCall(conjunct, 'NOT');
    const tested = isNegated ? conjunct.args[0] : conjunct;
    const id = readPlaceholder(tested, '$SUBQUERY')?.id;
    const subquery =
      id === undefined || this.#statement.subqueries[id].kind === 'scalar' ? undefined : this.#place(tested);
    if (subquery === undefined) {
      const condition = this.replaceIn(conjunct);
      this.node = filter(this.node, [condition]);
      return;
    }
    this.#joinMatches(isNegated ? 'anti' : 'semi', subquery);
    if (isNegated && tested.type.nullable) this.#joinMatches('anti', unknownsOf(subquery));
  }

  #place(expression: Expression): Placed | undefined {
    const held = readPlaceholder(expression, '$SUBQUERY');
    if (held === undefined) return undefined;
    const subquery = this.#statement.subqueries[held.id];
    const args = held.args.map((arg) => this.replaceIn(arg));
    return { ...subquery, operands: args.slice(0, subquery.operandCount), captures: args.slice(subquery.operandCount) };
  }

  #valueOf(subquery: Placed, { type }: Expression): Expression {
    if (subquery.kind === 'scalar') return this.#joinScalar(subquery);
    const matched = this.#joinMark(subquery);
    if (!type.nullable) return matched;
    return call('CASE', matched, TRUE, this.#joinMark(unknownsOf(subquery)), literal(null, Types.BOOLEAN), FALSE);
  }

  #joinMark(subquery: Placed): Expression {
    this.#joinMatches('mark', subquery);
    return columnAt(this.node.fields, this.node.fields.length - 1);
  }

  #joinMatches(type: 'semi' | 'anti' | 'mark', subquery: Placed): void {
    const { test, operands, span } = subquery;
    let { node } = subquery;
    while (test === undefined && node.kind === 'project') [node] = node.inputs;
    const { right, conjuncts } = decorrelate(this.node, { ...subquery, node }, span);
    const row = node.fields.map((field, i) => column(this.node.fields.length + i, field.type));
    const tests = conjunctsOf(test && substitute(test, [...operands, ...row]));
    this.node = join(type, this.node, right, [...conjuncts, ...tests], span);
  }

  #joinScalar(subquery: Placed): Expression {
    const { node, span } = subquery;
    const single = resolveAggregate(definitionOf('SINGLE_VALUE', 'aggregate'), columnsOf(node.fields));
    const oneRow = isUniqueOn(node, []) ? node : aggregate(node, [], [single], span);
    const { right, conjuncts } = decorrelate(this.node, { ...subquery, node: oneRow }, span);
    const at = this.node.fields.length;
    this.node = join('left', this.node, right, conjuncts, span);
    const value = columnAt(this.node.fields, at);
    // A streaming aggregate has no row until its input has one.
    return isCount(node, 0) ? castTo(call('COALESCE', value, literal(0, Types.BIGINT)), value.type) : value;
  }
}

function isCount(node: LogicalNode, index: number): boolean {
  if (node.kind === 'aggregate') return node.keys.length === 0 && node.aggregates[index].name === 'COUNT';
  const origin = node.kind === 'project' ? node.expressions[index] : undefined;
  return node.kind === 'project' && origin?.kind === 'column' && isCount(node.inputs[0], origin.index);
}

/** Looks for the rows whose test is unknown. Of one column it only matters whether it is NULL, so two rows will do. */
function unknownsOf(subquery: Placed): Placed {
  const { node, operands, test = TRUE } = subquery;
  if (operands.length > 1 || node.fields[0].type.kind === 'ROW') return { ...subquery, test: call('IS NULL', test) };
  const nulls = distinct(project(node, [call('IS NULL', columnAt(node.fields, 0))]), subquery.span);
  const isUnknown = call('OR', call('IS NULL', column(0, operands[0].type)), column(1, Types.BOOLEAN));
  return { ...subquery, node: nulls, test: isUnknown };
}
