import type { Estimator } from '../cost/estimator.js';
import { referencesOf } from '../expressions.js';
import { hasKey, type JoinRegion, joinParts, type Part, regionOf, replacementOf } from '../logical/join-region.js';
import type { Join, LogicalNode } from '../logical/nodes.js';
import { timeMarkOf } from '../logical/time-marks.js';
import { nodesUnder, walker, withInputs } from '../logical/walk.js';
import type { Rule } from './rule.js';

/** The search takes cubic time. More tables than this are joined as they are written. */
const MAX_TABLES = 24;

/**
 * Orders neighbouring inner joins. With `table.optimizer.join-reorder-enabled` the smallest result comes first. Without
 * it a batch query keeps its order, except that a table waits until there is a key to join it on.
 */
export const orderJoins: Rule = (root, evaluator, { settings, estimator }) => {
  const isBatch = settings.runtimeMode === 'batch';
  if (!isBatch && !settings.joinReorder) return root;
  const isFree = (node: LogicalNode): node is Join =>
    node.kind === 'join' &&
    node.type === 'inner' &&
    !(node.condition && evaluator.isVolatile(node.condition)) &&
    (isBatch ? node.hints === undefined : !node.ttls?.some((ttl) => ttl !== undefined) && !mayRunOnTime(node));

  const order = walker((node): LogicalNode => {
    const found = isFree(node) ? regionOf(node, isFree) : undefined;
    const count = found?.leaves.length ?? 0;
    if (found === undefined || count < 3 || !(settings.joinReorder || found.hasKeylessJoin))
      return withInputs(
        node,
        node.inputs.map((input) => order(input)),
      );
    const region = { ...found, leaves: found.leaves.map((leaf) => ({ ...leaf, node: order(leaf.node) })) };
    const isByCost = settings.joinReorder && count <= MAX_TABLES;
    return replacementOf(region, isByCost ? smallestFirst(region, estimator) : keyedFirst(region));
  });
  return order(root);
};

/** An interval join or a window join must keep the inputs that it has. */
function mayRunOnTime(node: Join): boolean {
  return (
    referencesOf([node.condition]).some((column) => timeMarkOf(node, column) !== undefined) ||
    nodesUnder(node.inputs).some(({ kind }) => kind === 'window' || kind === 'window-aggregate')
  );
}

function keyedFirst(region: JoinRegion): Part {
  let [joined, ...waiting] = region.leaves;
  while (waiting.length > 0) {
    const next = waiting.find((part) => hasKey(joinParts(region, joined, part).node)) ?? waiting[0];
    joined = joinParts(region, joined, next);
    waiting = waiting.filter((part) => part !== next);
  }
  return joined;
}

/** Greedily joins the two parts with the smallest result, and two without a key only when no others are left. */
function smallestFirst(region: JoinRegion, estimator: Estimator): Part {
  const rowsOf = ({ node }: Part): number => estimator.of(node).rows;
  let parts = region.leaves;
  while (parts.length > 1) {
    const pairs = parts.flatMap((a, i) =>
      parts.slice(i + 1).map((b) => {
        const joined = rowsOf(a) < rowsOf(b) ? joinParts(region, b, a) : joinParts(region, a, b);
        return { a, b, joined };
      }),
    );
    const keyed = pairs.filter(({ joined }) => hasKey(joined.node));
    const { a, b, joined } = (keyed.length > 0 ? keyed : pairs).reduce((best, pair) =>
      rowsOf(pair.joined) < rowsOf(best.joined) ? pair : best,
    );
    parts = parts.filter((part) => part !== b).map((part) => (part === a ? joined : part));
  }
  return parts[0];
}
