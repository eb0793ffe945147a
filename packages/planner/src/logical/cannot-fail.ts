import { isString } from '@millrace/core';
import type { Expression } from '@millrace/functions';

const NEVER_FAILING = new Set([
  ...['=', '<>', '<', '<=', '>', '>=', 'IN', 'IS NOT DISTINCT FROM'],
  ...['AND', 'OR', 'NOT', 'IS NULL', 'IS NOT NULL'],
]);

/** Whether an expression surely has a value for every row, so that it may be evaluated earlier than it is written. */
export function cannotFail(expression: Expression): boolean {
  if (expression.kind !== 'call') return true;
  const { name, args, type } = expression;
  const isWidening = name === 'CAST' && ['BIGINT', 'DOUBLE'].includes(type.kind) && !isString(args[0].type);
  return (NEVER_FAILING.has(name) || isWidening) && args.every(cannotFail);
}
