import { notNull, Types } from '@millrace/core';
import { literal } from '@millrace/functions';
import { columnsOf } from '../expressions.js';
import type { Rank } from '../logical/nodes.js';
import { isSubset } from '../logical/unique-keys.js';
import type { Ranking, RankNode } from '../physical/order-nodes.js';
import { calc } from './calc.js';
import type { Lowering } from './lowering.js';
import { type Cause, plainColumns, type Stream, timeTraitsOf, windowAmong } from './stream.js';

export function lowerRank(node: Rank, lowering: Lowering): Stream {
  const wayOut = 'Rank within windows, with PARTITION BY window_start, window_end.';
  return rank(node, lowering.lower(node.inputs[0]), { clause: 'A Top-N', span: node.span, wayOut }, lowering);
}

export function rank(node: Ranking & Pick<Rank, 'fields'>, input: Stream, ownCause: Cause, lowering: Lowering): Stream {
  const { fields, partitionKeys, order, first, last, withRank } = node;
  const ranking: Ranking = { function: node.function, partitionKeys, order, first, last, withRank };
  const isUnique = node.function === 'ROW_NUMBER';
  const ownKey = placeKeyOf(ranking, fields.length);
  // A row that changes its rank or its partition is sent anew before it is retracted.
  const upsertKeys = [
    ...(ownKey ? [ownKey] : []),
    ...(withRank || first > 1 ? [] : input.upsertKeys.filter((key) => isSubset(partitionKeys, key))),
  ];
  const plain = { fields, columns: plainColumns(fields.length), changes: undefined, upsertKeys };
  if (lowering.isBatch)
    return lowering.operator({ kind: 'rank', ...ranking, strategy: { kind: 'append' } }, [input], plain);

  if (input.changes === undefined) {
    const time = isUnique && last === 1 && order.length === 1 ? input.columns[order[0].column].time : undefined;
    const window = windowAmong(input.columns, partitionKeys);
    if (window !== undefined) {
      lowering.runsOn(window.clock.domain);
      const columns = plain.columns.map((_, i) => (input.columns[i]?.window ? timeTraitsOf(input.columns[i]) : {}));
      const laterFirst = time !== undefined && order[0].descending;
      return lowering.operator(
        { kind: 'window-rank', ...ranking, clock: window.clock, endColumn: window.end, laterFirst },
        [input],
        { ...plain, columns },
      );
    }
    if (time !== undefined) return deduplicate(node, input, ownCause, lowering);
  }

  const strategy = strategyOf(ranking, input);
  const keyed =
    strategy.kind === 'monotonic'
      ? { ...input, emit: () => lowering.emitExactly(input, { key: strategy.rowKeys }) }
      : input;
  const changes = { deletes: true, cause: input.changes?.cause ?? ownCause };
  return lowering.operator({ kind: 'rank', ...ranking, strategy }, [keyed], { ...plain, changes }, ownKey);
}

/** The columns that tell the places of a Top-N apart, if it sends such. */
export function placeKeyOf(ranking: Ranking, width: number): readonly number[] | undefined {
  const { partitionKeys, first, last, withRank } = ranking;
  if (ranking.function !== 'ROW_NUMBER') return undefined;
  if (first === last) return partitionKeys;
  return withRank ? [...partitionKeys, width - 1] : undefined;
}

function strategyOf({ partitionKeys, order }: Ranking, { changes, columns, upsertKeys }: Stream): RankNode['strategy'] {
  if (changes === undefined) return { kind: 'append' };
  const rowKeys = upsertKeys.find((key) => isSubset(partitionKeys, key));
  const onlyClimbs = order.every(({ column, descending }) => {
    const { trend } = columns[column];
    return trend === 'constant' || (trend !== undefined && descending === (trend === 'rising'));
  });
  if (rowKeys === undefined || changes.deletes || order.length === 0 || !onlyClimbs) return { kind: 'retract' };
  const mayFall = order.some(({ column, nullsFirst }) => {
    const { trend } = columns[column];
    return nullsFirst && (trend === 'rising' || trend === 'falling-after-null');
  });
  return { kind: 'monotonic', rowKeys, mayFall };
}

function deduplicate(
  { fields, partitionKeys: keys, order, withRank }: Ranking & Pick<Rank, 'fields'>,
  input: Stream,
  cause: Cause,
  lowering: Lowering,
): Stream {
  const [{ column: timeColumn, descending }] = order;
  const domain = input.columns[timeColumn].time ?? 'processing';
  if (!descending) lowering.runsOn(domain);
  const traits = {
    fields: input.fields,
    columns: input.columns.map(({ time }) => ({ time })),
    changes: descending
      ? { deletes: false, cause: { ...cause, clause: 'Keeping the last row of each key' } }
      : undefined,
    upsertKeys: [keys],
  };
  const kept = lowering.operator(
    { kind: 'deduplicate', keys, keep: descending ? 'last' : 'first', domain, timeColumn },
    [input],
    traits,
    keys,
  );
  return calc(
    kept,
    undefined,
    [...columnsOf(input.fields), ...(withRank ? [literal(1, notNull(Types.BIGINT))] : [])],
    fields,
    lowering,
  );
}
