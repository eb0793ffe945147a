import type { Expression } from '@millrace/functions';
import { conjunction, conjunctsOf, digestOf, disjunction, disjunctsOf, TRUE } from '../expressions.js';
import { cannotFail } from '../logical/cannot-fail.js';
import { rewriteUp } from '../logical/walk.js';
import type { Rule } from './rule.js';

/** Turns `(a AND b) OR (a AND c)` into `a AND (b OR c)`, so that `a` can be a join's key, or move towards its table. */
export const factorDisjunctions: Rule = (root, evaluator) =>
  rewriteUp(root, (node) => {
    if ((node.kind !== 'filter' && node.kind !== 'join') || node.condition === undefined) return node;
    const conjuncts = conjunctsOf(node.condition);
    const factored = conjuncts.flatMap((conjunct) => (evaluator.isVolatile(conjunct) ? conjunct : factorsOf(conjunct)));
    return { ...node, condition: conjunction(factored) ?? TRUE };
  });

function factorsOf(condition: Expression): Expression[] {
  const branches = disjunctsOf(condition).map(conjunctsOf);
  if (branches.length === 1) return [condition];
  const digests = branches.map((branch) => new Set(branch.map(digestOf)));
  const isCommon = (part: Expression): boolean => {
    const digest = digestOf(part);
    return digests.every((each) => each.has(digest));
  };
  // What can fail stays behind the tests that may guard it.
  const common = branches[0].filter((part) => cannotFail(part) && isCommon(part));
  if (common.length === 0) return [condition];
  const rests = branches.map((branch) => conjunction(branch.filter((part) => !(cannotFail(part) && isCommon(part)))));
  return rests.every((rest) => rest !== undefined) ? [...common, disjunction(rests)] : common;
}
