import { referencesOf, substitute } from '../expressions.js';
import { isIdentity } from '../logical/build.js';
import { rewriteUp } from '../logical/walk.js';
import { canInline } from './inlining.js';
import type { Rule } from './rule.js';

/** Fuses neighbouring projections, unless that would compute something twice, and drops those that change nothing. */
export const mergeProjections: Rule = (root, evaluator) =>
  rewriteUp(root, (node) => {
    if (node.kind !== 'project') return node;
    const [input] = node.inputs;
    if (input.kind !== 'project') {
      const keepsNames = node.fields.every(({ name }, i) => name === input.fields[i]?.name);
      return keepsNames && isIdentity(node.expressions, input.fields.length) ? input : node;
    }
    if (isIdentity(node.expressions, input.fields.length)) return { ...input, fields: node.fields };
    const computed = referencesOf(node.expressions).filter((index) => input.expressions[index].kind === 'call');
    const canMerge =
      new Set(computed).size === computed.length &&
      node.expressions.every(
        (expression) => expression.kind === 'column' || canInline(expression, input.expressions, evaluator),
      );
    if (!canMerge) return node;
    return {
      ...node,
      inputs: input.inputs,
      expressions: node.expressions.map((expression) => substitute(expression, input.expressions)),
    };
  });
