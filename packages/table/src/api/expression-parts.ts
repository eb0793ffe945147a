import { quote } from '@millrace/core';
import type * as ast from '@millrace/sql';
import { visit } from '@millrace/sql';
import { namelessObjectIn } from '../session/pins.js';
import { invalid } from './arguments.js';
import { literalOf } from './literals.js';

/** What an `Expression` holds. */
export interface ExpressionParts {
  readonly node: ast.Expression;
  /** From `as`. A function that gives a row takes several. */
  readonly aliases: readonly string[];
}

/** What the Table API can say and SQL cannot. An operation replaces each mark once it knows its input. */
export type Mark =
  | 'start'
  | 'end'
  | 'rowtime'
  | 'proctime'
  | 'asc'
  | 'desc'
  | 'flatten'
  | 'get'
  | 'range'
  | 'withColumns'
  | 'withoutColumns'
  | 'rowInterval'
  | 'UNBOUNDED_ROW'
  | 'UNBOUNDED_RANGE'
  | 'CURRENT_ROW'
  | 'CURRENT_RANGE';

const parts = new WeakMap<object, ExpressionParts>();
const marks = new WeakMap<ast.Path, Mark>();

export function setParts(expression: object, value: ExpressionParts): void {
  parts.set(expression, value);
}

export function isExpression(value: unknown): boolean {
  return parts.has(value as object);
}

export function partsOf(expression: unknown): ExpressionParts {
  const found = parts.get(expression as object);
  if (found !== undefined) return found;
  throw invalid(
    `Expected an expression, not ${expression === null ? 'null' : typeof expression}.`,
    "Write $('name') for a column, lit(value) for a value, or callSql(text) for SQL.",
  );
}

/** An expression's tree, or the literal for a plain value. */
export function nodeOf(operand: unknown): ast.Expression {
  if (operand === undefined) throw invalid('An argument is undefined.', 'Write null for NULL.');
  return parts.get(operand as object)?.node ?? literalOf(operand);
}

export function marked(mark: Mark, ...args: readonly ast.Expression[]): ast.CallExpression {
  const name = [{ name: mark }];
  marks.set(name, mark);
  return { kind: 'call', name, args };
}

export function readMark(node: ast.Node): { mark: Mark; args: readonly ast.Expression[] } | undefined {
  if (node.kind !== 'call') return undefined;
  const mark = marks.get(node.name);
  return mark && { mark, args: node.args };
}

export function timeMarkOf(
  node: ast.Expression,
): { time: 'rowtime' | 'proctime'; operand: ast.Expression } | undefined {
  const found = readMark(node);
  return found?.mark === 'rowtime' || found?.mark === 'proctime'
    ? { time: found.mark, operand: found.args[0] }
    : undefined;
}

/** For an expression that must survive as SQL text. `subject` starts a sentence. */
export function checkWritable(node: ast.Expression, subject: string): void {
  let unwritable = namelessObjectIn(node);
  visit(node, (part) => {
    unwritable ??= part.kind === 'in-query' && part.span === undefined ? 'in(table)' : readMark(part)?.mark;
  });
  if (unwritable === undefined) return;
  const hint = 'Write it in SQL. A function must be registered, and called by its name.';
  throw invalid(`${subject} cannot use ${quote(unwritable)}, which has no form as text.`, hint);
}
