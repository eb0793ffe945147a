// Arguments that must be known while planning. In each function, `what` starts the sentence of an error.
import { formatType, isInteger, type LogicalType, type Value } from '@millrace/core';
import { errorAt, locating } from '@millrace/core/internal';
import type * as ast from '@millrace/sql';
import type { BindContext } from './context.js';
import { bindExpression } from './expression.js';
import { EMPTY_SCOPE } from './scope.js';

export function bindConstant(
  node: ast.Expression,
  what: string,
  context: BindContext,
): { value: Value; type: LogicalType } {
  const constant = bindExpression(node, { name: 'a constant', scope: EMPTY_SCOPE, context });
  const { evaluator } = context.statement;
  if (!evaluator.isConstant(constant)) throw errorAt(node.span, 'VALIDATION', `${what} must be a constant.`);
  return { value: locating(node.span, () => evaluator.evaluate(constant)), type: constant.type };
}

export function bindCount(node: ast.Expression, what: string, min: number, context: BindContext): number {
  const { value, type } = bindConstant(node, what, context);
  if (isInteger(type) && typeof value === 'number' && value >= min) return value;
  throw errorAt(
    node.span,
    'VALIDATION',
    `${what} must be a whole number${min === -Infinity ? '' : ` of at least ${min}`}.`,
  );
}

/** In milliseconds. */
export function bindDuration(node: ast.Expression, what: string, context: BindContext): number {
  const { value, type } = bindConstant(node, what, context);
  if (type.kind === 'INTERVAL_DAY_TIME' && typeof value === 'number') return value;
  const given = value === null ? 'NULL' : formatType(type);
  throw errorAt(
    node.span,
    'VALIDATION',
    `${what} must be an interval of days or less, such as INTERVAL '10' MINUTE, not ${given}.`,
  );
}

export function bindPositiveDuration(node: ast.Expression, what: string, context: BindContext): number {
  const millis = bindDuration(node, what, context);
  if (millis > 0) return millis;
  throw errorAt(node.span, 'VALIDATION', `${what} must be more than zero.`);
}
