import { referencesOf, remap } from '../expressions.js';
import { cannotFail } from '../logical/cannot-fail.js';
import type { Join, LogicalNode } from '../logical/nodes.js';
import { rewriteUp } from '../logical/walk.js';
import type { Rule } from './rule.js';

/** Moves the test of an IN or EXISTS below inner joins, to the one table that it reads, if that has fewer rows to test. */
export const placeSemiJoins: Rule = (root, _, { estimator }) =>
  rewriteUp(root, (node) => {
    if (node.kind !== 'join' || (node.type !== 'semi' && node.type !== 'anti')) return node;
    const { condition, inputs } = node;
    if (condition === undefined || !cannotFail(condition)) return node;
    const [joined, subquery] = inputs;
    const width = joined.fields.length;
    const read = referencesOf([condition]).filter((column) => column < width);

    /** `input` starts at the column `start` of `joined`. */
    const sink = (input: LogicalNode, start: number): LogicalNode | undefined => {
      if (!read.every((column) => column >= start && column < start + input.fields.length)) return undefined;
      if (input.kind === 'join' && input.type === 'inner') {
        const [left, right] = input.inputs;
        const newLeft = sink(left, start);
        const newRight = newLeft === undefined ? sink(right, start + left.fields.length) : undefined;
        return (newLeft ?? newRight) && { ...input, inputs: [newLeft ?? left, newRight ?? right] };
      }
      if (estimator.of(input).rows >= estimator.of(joined).rows) return undefined;
      const moved = remap(condition, (column) =>
        column < width ? column - start : column - width + input.fields.length,
      );
      return { ...node, inputs: [input, subquery], fields: input.fields, condition: moved } satisfies Join;
    };
    return sink(joined, 0) ?? node;
  });
