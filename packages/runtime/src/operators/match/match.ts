import type { RowData } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import type { Operator, OperatorContext } from '../../operator.js';
import { millisReader } from '../millis-reader.js';
import { createSortedPartitions } from '../sort/sorted-partitions.js';
import { createTimeOrdered } from '../sort/time-order.js';
import { Matcher, type Search } from './matcher.js';

export function createMatch(node: NodeOf<'match'>, context: OperatorContext): Operator {
  const { environment, out } = context;
  const matcher = new Matcher(node, environment, (row) => out.add(row));
  if (environment.runtimeMode === 'batch') return createBatchMatch(node, matcher, context);
  return createTimeOrdered<Search>(
    node,
    {
      create: () => matcher.create(),
      isLate: (time) => time <= environment.watermark(),
      needsPeers: node.order.length > 1,
      takesTurns: true,
      consume(search, rows, time) {
        for (const row of rows) matcher.add(search, row, time);
      },
      expiryOf: (search) => matcher.deadlineOf(search),
      expire: (search, time) => matcher.expire(search, time),
      isEmpty: ({ attempts }) => attempts.length === 0,
    },
    context,
  );
}

function createBatchMatch(node: NodeOf<'match'>, matcher: Matcher, context: OperatorContext): Operator {
  const timeOf = elapsedTimeReader(node, context);
  return createSortedPartitions(node.partitionKeys, node.order, context, function* (rows) {
    const search = matcher.create();
    for (const row of rows) {
      const time = timeOf(row);
      if (time !== null) matcher.add(search, row, time);
      if (context.out.full) yield;
    }
    matcher.expire(search, Number.POSITIVE_INFINITY);
  });
}

/** A time that rises along the order. Only WITHIN needs one, and a row that has none is then in no match. */
function elapsedTimeReader(
  { within, order }: NodeOf<'match'>,
  { inputs }: OperatorContext,
): (row: RowData) => number | null {
  if (within === undefined) return () => 0;
  const millisOf = millisReader(inputs[0].fields, order[0].column);
  if (!order[0].descending) return millisOf;
  return (row) => {
    const millis = millisOf(row);
    return millis === null ? null : -millis;
  };
}
