import { castTo, type Expression, sameType } from '@millrace/functions';
import { fitsType, type Replacement } from '../binder/application-rule.js';
import type { Evaluator } from '../evaluator.js';
import { digestOf, substitute } from '../expressions.js';
import { rewriteExpressions } from '../logical/rewrite-expressions.js';
import { rewriteUp } from '../logical/walk.js';
import { fold } from './fold-constants.js';
import { canInline } from './inlining.js';
import type { Rule } from './rule.js';

/** Applies the application's own rules, each once and in its turn, from the innermost expressions outwards. */
export const replaceExpressions: Rule = (root, evaluator, { replacements }) =>
  replacements.reduce((plan, { match, replacement }) => {
    const rule = { match: fold(match, evaluator), replacement };
    return rewriteUp(plan, (node) => rewriteExpressions(node, (expression) => replace(expression, rule, evaluator)));
  }, root);

function replace(original: Expression, rule: Replacement, evaluator: Evaluator): Expression {
  if (original.kind !== 'call') return original;
  const call = { ...original, args: original.args.map((arg) => replace(arg, rule, evaluator)) };
  const values: Expression[] = [];
  if (!matches(rule.match, call, values) || values.some((value) => evaluator.isVolatile(value))) return call;
  if (!canInline(rule.replacement, values, evaluator)) return call;
  return fold(castTo(substitute(rule.replacement, values), call.type), evaluator);
}

/** Notes in `values` what each variable stands for. */
function matches(pattern: Expression, expression: Expression, values: Expression[]): boolean {
  if (pattern.kind === 'literal') return digestOf(pattern) === digestOf(expression);
  if (!fitsType(expression, pattern)) return false;
  if (pattern.kind === 'column') {
    const value = castTo(expression, pattern.type);
    values[pattern.index] ??= value;
    return digestOf(values[pattern.index]) === digestOf(value);
  }
  return (
    expression.kind === 'call' &&
    expression.name === pattern.name &&
    // A cast's target is its type.
    (!pattern.name.endsWith('CAST') || sameType(expression.type, pattern.type)) &&
    expression.args.length === pattern.args.length &&
    pattern.args.every((arg, i) => matches(arg, expression.args[i], values))
  );
}
