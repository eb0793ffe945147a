import type { RowData } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import { type Operator, type OperatorContext, typesAt } from '../../operator.js';
import { compileComparator, compileDetach, compileEquality } from '../../row-code.js';
import { expiringState } from '../../state/expiring-state.js';
import { compileRankOutput } from './rank-output.js';

/** Keeps the best row of each partition, where no row ever leaves or falls. */
export function createTopOne(node: NodeOf<'rank'>, context: OperatorContext): Operator {
  const { partitionKeys, strategy } = node;
  const { fields } = context.inputs[0];
  const compare = compileComparator(fields, node.order);
  const hasSameKey = strategy.kind === 'monotonic' ? compileEquality(fields, strategy.rowKeys) : undefined;
  const detach = compileDetach(fields);
  const send = compileRankOutput(node, context);
  const bests = expiringState<RowData>(context, 'best', typesAt(fields, partitionKeys)).by(partitionKeys);
  return {
    onBatch({ rows }) {
      for (const row of rows) {
        const best = bests.peek(row);
        if (best !== undefined && compare(row, best) >= 0 && !hasSameKey?.(row, best)) continue;
        bests.set(row, detach(row));
        if (best !== undefined) send(best, 1, '-U');
        send(row, 1, best === undefined ? '+I' : '+U');
      }
    },
  };
}
