import { isAddition, type RowData } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import { type Operator, type OperatorContext, typesAt } from '../../operator.js';
import { compileDetach, compileEquality } from '../../row-code.js';
import { expiringState } from '../../state/expiring-state.js';
import { isReplacedAtOnce } from './upsert.js';

export function createNormalize({ keys, fields, changelog }: NodeOf<'normalize'>, context: OperatorContext): Operator {
  const { out } = context;
  const latest = expiringState<RowData>(context, 'rows', typesAt(fields, keys)).by(keys);
  const detach = compileDetach(fields);
  const areEqual = compileEquality(fields);
  const haveSameKey = compileEquality(fields, keys);
  const sendsBefore = changelog.includes('-U');

  function put(row: RowData): void {
    const before = latest.peek(row);
    // A row that is sent again keeps the state further down alive.
    if (before !== undefined && context.expiry === undefined && areEqual(before, row)) return;
    latest.set(row, detach(row));
    if (before !== undefined && sendsBefore) out.add(before, '-U');
    out.add(row, before === undefined ? '+I' : '+U');
  }

  function remove(row: RowData): void {
    const before = latest.peek(row);
    if (before === undefined) return;
    latest.delete(row);
    out.add(before, '-D');
  }

  return {
    onBatch(batch) {
      const { rows, kinds } = batch;
      for (let i = 0; i < rows.length; i++) {
        if (kinds === undefined || isAddition(kinds[i])) put(rows[i]);
        else if (kinds[i] === '-D' || !isReplacedAtOnce(batch, i, haveSameKey)) remove(rows[i]);
      }
    },
  };
}
