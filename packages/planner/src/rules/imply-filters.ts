import type { Expression } from '@millrace/functions';
import { conjunction, conjunctsOf, disjunction, disjunctsOf } from '../expressions.js';
import { cannotFail } from '../logical/cannot-fail.js';
import { type Side, sideOf } from '../logical/join-conditions.js';
import { rewriteUp } from '../logical/walk.js';
import type { Rule } from './rule.js';

/** From a join on `(a.x = 1 AND b.y = 2) OR (a.x = 3 AND b.y = 4)` follows `a.x = 1 OR a.x = 3`, which can filter `a`. */
export const implyFilters: Rule = (root) =>
  rewriteUp(root, (node) => {
    if (node.kind !== 'join' || node.type !== 'inner') return node;
    const width = node.inputs[0].fields.length;
    const conjuncts = conjunctsOf(node.condition);
    const implied = conjuncts
      .filter((conjunct) => sideOf(conjunct, width) === 'both')
      .flatMap((conjunct) => [...impliedFor('left', conjunct, width), ...impliedFor('right', conjunct, width)]);
    return implied.length === 0 ? node : { ...node, condition: conjunction([...conjuncts, ...implied]) };
  });

function impliedFor(side: Side, condition: Expression, width: number): Expression[] {
  const branches = disjunctsOf(condition).map((branch) =>
    conjunction(conjunctsOf(branch).filter((part) => sideOf(part, width) === side && cannotFail(part))),
  );
  return branches.every((branch) => branch !== undefined) ? [disjunction(branches)] : [];
}
