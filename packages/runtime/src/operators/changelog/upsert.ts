import { type Batch, isAddition } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import type { Operator, OperatorContext } from '../../operator.js';
import { compileEquality, type RowEquality } from '../../row-code.js';

export function createUpsert({ keys, fields }: NodeOf<'upsert'>, { out }: OperatorContext): Operator {
  const haveSameKey = keys && compileEquality(fields, keys);
  return {
    onBatch(batch) {
      const { rows, kinds } = batch;
      if (kinds === undefined) return out.addBatch(batch);
      for (let i = 0; i < rows.length; i++) {
        if (kinds[i] !== '-U') out.add(rows[i], kinds[i]);
        else if (haveSameKey !== undefined && !isReplacedAtOnce(batch, i, haveSameKey)) out.add(rows[i], '-D');
      }
    },
  };
}

/** Whether the next row adds the key that row `i` takes away. Both halves of an update travel in one batch. */
export function isReplacedAtOnce({ rows, kinds }: Batch, i: number, haveSameKey: RowEquality): boolean {
  return kinds !== undefined && i + 1 < rows.length && isAddition(kinds[i + 1]) && haveSameKey(rows[i], rows[i + 1]);
}
