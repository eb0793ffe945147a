import { isMillraceError } from '@millrace/core';
import { type Expression, literal } from '@millrace/functions';
import type { Evaluator } from '../evaluator.js';
import { transform } from '../expressions.js';
import { rewriteExpressions } from '../logical/rewrite-expressions.js';
import { rewriteUp } from '../logical/walk.js';
import type { Rule } from './rule.js';

/** Replaces each constant expression by its value. */
export const foldConstants: Rule = (root, evaluator) =>
  rewriteUp(root, (node) => rewriteExpressions(node, (expression) => fold(expression, evaluator)));

export function fold(expression: Expression, evaluator: Evaluator): Expression {
  return transform(expression, (part) => {
    if (part.kind !== 'call' || !evaluator.isConstant(part)) return undefined;
    try {
      return literal(evaluator.evaluate(part), part.type);
    } catch (error) {
      // It may stand in a branch that no row takes. If one does, the job reports it.
      if (isMillraceError(error)) return undefined;
      throw error;
    }
  });
}
