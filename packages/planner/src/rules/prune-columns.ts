import { ascending, originOf, range } from '../expressions.js';
import { pick, sendsRight } from '../logical/build.js';
import type { LogicalNode } from '../logical/nodes.js';
import { columnsReadBy, remapInputs } from '../logical/remap-inputs.js';
import { timeMarkOf } from '../logical/time-marks.js';
import { uniqueKeysOf } from '../logical/unique-keys.js';
import { walker, withInputs } from '../logical/walk.js';
import type { Rule } from './rule.js';

/** Drops each column as early as nothing needs it, so that it is neither read, nor computed, nor kept in state. */
export const pruneColumns: Rule = (root) => {
  const prune: Prune = walker((node, needed) => pruneNode(node, needed, prune));
  return exactly(root, range(root.fields.length), prune).node;
};

/** The result may have more columns than are needed. */
type Prune = (node: LogicalNode, needed: readonly number[]) => Pruned;

/** `kept` says which of the former columns the node has, in ascending order. */
interface Pruned {
  readonly node: LogicalNode;
  readonly kept: readonly number[];
}

const HOLDS_ROWS = new Set<LogicalNode['kind']>([
  'join',
  'temporal-join',
  'window',
  'over',
  'rank',
  'sort',
  'match',
  'union',
  'expand',
]);

function exactly(node: LogicalNode, needed: readonly number[], prune: Prune): Pruned {
  const { node: pruned, kept } = prune(node, needed);
  return {
    node: pick(
      pruned,
      needed.map((column) => kept.indexOf(column)),
    ),
    kept: needed,
  };
}

function pruneNode(original: LogicalNode, needed: readonly number[], prune: Prune): Pruned {
  const { node, kept: own } = dropOwnColumns(original, needed);
  if (node.kind === 'over' && node.functions.length === 0) return prune(node.inputs[0], needed);
  const passed = passedColumnsOf(node);
  const wanted = ascending([
    ...needed.filter((column) => column < passed),
    ...columnsReadBy(node),
    ...hiddenNeedsOf(node),
  ]);
  if (node.kind === 'union') {
    const inputs = node.inputs.map((input) => exactly(input, needed, prune).node);
    return { node: { ...node, inputs, fields: needed.map((column) => node.fields[column]) }, kept: needed };
  }

  // The inputs' columns are numbered as one row, as a join's condition sees them.
  let width = 0;
  const present: number[] = [];
  const inputs = node.inputs.map((input) => {
    const start = width;
    width += input.fields.length;
    const columns = wanted.filter((column) => column >= start && column < width).map((column) => column - start);
    const pruned = HOLDS_ROWS.has(node.kind) ? exactly(input, columns, prune) : prune(input, columns);
    present.push(...pruned.kept.map((column) => column + start));
    return pruned.node;
  });
  const remapped = remapInputs(node, (column) =>
    column < width ? present.indexOf(column) : column - width + present.length,
  );
  const kept = [...present.filter((column) => column < passed), ...own];
  return { node: { ...withInputs(remapped, inputs), fields: kept.map((column) => original.fields[column]) }, kept };
}

/** How many of the node's first columns are its inputs', passed on. */
function passedColumnsOf(node: LogicalNode): number {
  switch (node.kind) {
    case 'scan':
    case 'values':
    case 'project':
    case 'expand':
    case 'aggregate':
    case 'table-aggregate':
    case 'window-aggregate':
    case 'match':
      return 0;
    case 'join':
    case 'temporal-join':
      return sendsRight(node.type) ? node.fields.length : node.inputs[0].fields.length;
    default:
      return node.inputs[0].fields.length;
  }
}

/** Takes out what the node computes in vain, and says which of the columns that it adds are left. */
function dropOwnColumns(node: LogicalNode, needed: readonly number[]): Pruned {
  const first = passedColumnsOf(node);
  const added = range(node.fields.length - first, first);
  const select = <T>(items: readonly T[], from = 0): T[] => items.filter((_, i) => needed.includes(from + i));
  switch (node.kind) {
    case 'scan':
      return { node: { ...node, columns: select(node.columns) }, kept: needed };
    case 'values':
      return { node: { ...node, rows: node.rows.map((row) => select(row)) }, kept: needed };
    case 'project':
      return { node: { ...node, expressions: select(node.expressions) }, kept: needed };
    case 'expand':
      return { node: { ...node, projections: node.projections.map((projection) => select(projection)) }, kept: needed };
    case 'aggregate':
    case 'window-aggregate': {
      const results = range(node.aggregates.length, node.keys.length);
      const kept = added.filter((column) => needed.includes(column) || !results.includes(column));
      return { node: { ...node, aggregates: select(node.aggregates, node.keys.length) }, kept };
    }
    case 'over':
      return { node: { ...node, functions: select(node.functions, first) }, kept: select(added, first) };
    case 'rank':
      return { node: { ...node, withRank: needed.includes(first) }, kept: select(added, first) };
    default:
      return { node, kept: added };
  }
}

/** Earlier pruning may have put projections above the versions. */
function versionTimeOf(node: LogicalNode): number[] {
  if (node.kind !== 'project') return node.kind === 'versions' ? [node.timeColumn] : [];
  return versionTimeOf(node.inputs[0]).map((time) => node.expressions.map(originOf).indexOf(time));
}

/** Columns that no expression reads, but that decide which algorithm the node can use. */
function hiddenNeedsOf(node: LogicalNode): number[] {
  if (node.kind === 'rank' || (node.kind === 'sort' && node.order.length > 0 && node.fetch !== undefined)) {
    return [...(uniqueKeysOf(node.inputs[0])[0] ?? [])];
  }
  if (node.kind !== 'temporal-join') return [];
  const [left, right] = node.inputs;
  const times = range(right.fields.length).filter((column) => timeMarkOf(right, column) === 'event');
  const versions = node.ofFunction ? versionTimeOf(right) : [];
  return [...times, ...versions, ...(uniqueKeysOf(right)[0] ?? [])].map((column) => column + left.fields.length);
}
