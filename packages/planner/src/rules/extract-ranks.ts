import { Types } from '@millrace/core';
import { type Expression, literal, literalValue } from '@millrace/functions';
import { conjunctsOf, partition, readingsOf } from '../expressions.js';
import { append, filter } from '../logical/build.js';
import type { Filter, LogicalNode, Rank } from '../logical/nodes.js';
import { rewriteUp } from '../logical/walk.js';
import type { Rule } from './rule.js';

/** Makes a Top-N of a ranking function and the filter that bounds it, so that only the best rows are kept. */
export const extractRanks: Rule = (root) =>
  rewriteUp(root, (node) => (node.kind === 'filter' ? (extract(node) ?? node) : node));

function extract({ inputs: [over], condition }: Filter): LogicalNode | undefined {
  if (over.kind !== 'over' || over.functions.length !== 1) return undefined;
  const [ranking] = over.functions;
  if (ranking.kind !== 'ranking' || ranking.function === 'PERCENT_RANK' || ranking.function === 'CUME_DIST')
    return undefined;
  const { inputs, fields, partitionKeys, order, span } = over;
  const rankColumn = fields.length - 1;
  const [bounding, others] = partition(
    conjunctsOf(condition),
    (conjunct) => boundsOf(conjunct, rankColumn) !== undefined,
  );
  const bounds = bounding.flatMap((conjunct) => boundsOf(conjunct, rankColumn) ?? []);
  const first = Math.max(1, ...bounds.map(({ low }) => low));
  const last = Math.min(...bounds.map(({ high }) => high));
  if (last === Infinity || first > last) return undefined;
  const rank: Rank = {
    kind: 'rank',
    inputs,
    fields,
    function: ranking.function,
    partitionKeys,
    order,
    first,
    last,
    withRank: true,
    span,
  };
  if (first < last) return filter(rank, others);
  return filter(append({ ...rank, fields: inputs[0].fields, withRank: false }, [literal(first, Types.BIGINT)]), others);
}

function boundsOf(conjunct: Expression, column: number): { low: number; high: number } | undefined {
  for (const { left, operator, right } of readingsOf(conjunct)) {
    const bound =
      left.kind === 'column' && left.index === column && right.kind === 'literal' ? literalValue(right) : undefined;
    if (typeof bound !== 'number') continue;
    return {
      low: operator === '>' ? bound + 1 : operator.startsWith('<') ? 1 : bound,
      high: operator === '<' ? bound - 1 : operator.startsWith('>') ? Infinity : bound,
    };
  }
  return undefined;
}
