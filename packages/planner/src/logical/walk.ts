// A plan is no tree: a correlated sub-query reads the rows around it again, and NOT IN reads its sub-query twice. So a
// walk that followed every path would take exponential time.
import { MillraceError } from '@millrace/core';
import type { LogicalNode } from './nodes.js';

const MAX_NODES = 200_000;

type Step<Args extends unknown[], Result> = (node: LogicalNode, ...args: Args) => Result;

/**
 * Makes the recursive step of one walk. Where the plan branches, it runs once for a node and equal arguments, which
 * must be plain data.
 */
export function walker<Args extends unknown[], Result>(step: Step<Args, Result>): Step<Args, Result> {
  const known = new Map<LogicalNode, Map<string, Result>>();
  let visited = 0;
  return (node, ...args) => {
    if (++visited > MAX_NODES) {
      throw new MillraceError('LIMIT_EXCEEDED', `The plan of the statement has more than ${MAX_NODES} nodes.`, {
        hint: 'Write some of its sub-queries as joins, or split it.',
      });
    }
    if (node.inputs.length < 2) return step(node, ...args);
    const key = JSON.stringify(args);
    const results = known.get(node) ?? new Map<string, Result>();
    if (!results.has(key)) known.set(node, results.set(key, step(node, ...args)));
    return results.get(key) as Result;
  };
}

/** The same node over other inputs, which have the same columns. */
export function withInputs<Node extends LogicalNode>(node: Node, inputs: readonly LogicalNode[]): Node {
  return inputs.every((input, i) => input === node.inputs[i]) ? node : { ...node, inputs };
}

/** Applies `rewrite` to every node, inputs first. */
export function rewriteUp(root: LogicalNode, rewrite: (node: LogicalNode) => LogicalNode): LogicalNode {
  const visit: Step<[], LogicalNode> = walker((node) => {
    const inputs = node.inputs.map((input) => visit(input));
    return rewrite(withInputs(node, inputs));
  });
  return visit(root);
}

/** Each node once, before its inputs, and from left to right. */
export function nodesUnder(roots: readonly LogicalNode[]): LogicalNode[] {
  const nodes = new Set<LogicalNode>();
  const waiting = roots.toReversed();
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (!nodes.has(node)) waiting.push(...node.inputs.toReversed());
    nodes.add(node);
  }
  return [...nodes];
}
