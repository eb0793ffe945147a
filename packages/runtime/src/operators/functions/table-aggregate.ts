import { isAddition, type RowData, type RowKind, type Value } from '@millrace/core';
import type { Accumulator } from '@millrace/functions';
import type { NodeOf } from '@millrace/planner';
import { type Operator, type OperatorContext, typesAt } from '../../operator.js';
import { expiringState } from '../../state/expiring-state.js';
import { compileAggregation } from '../aggregation.js';
import { eachChange } from '../each-change.js';

type Emitted = readonly (readonly [row: Value, isRetraction?: boolean])[];

/** As in Flink, each input row deletes all its group's rows and inserts the new ones, unless the function is incremental. */
export function createTableAggregate(
  { keys, aggregates }: NodeOf<'table-aggregate'>,
  context: OperatorContext,
): Operator {
  const { out } = context;
  const [{ incremental }] = aggregates;
  const { create, accumulate, retract, results } = compileAggregation(aggregates, context);
  const groups = expiringState<Accumulator>(context, 'groups', typesAt(context.inputs[0].fields, keys)).by(keys);

  /** The count is there only where the input retracts. */
  function resultsOf(accumulator: Accumulator): [emitted: Emitted, rowCount?: number] {
    const values: Value[] = [];
    results(accumulator, values, 0);
    return values as [Emitted, number?];
  }

  function send(row: RowData, emitted: Emitted, kind: RowKind): void {
    const key = keys.map((column) => row[column]);
    for (const [value, isRetraction] of emitted) out.add([...key, value], isRetraction ? '-D' : kind);
  }

  function onRow(row: RowData, kind: RowKind): void {
    let accumulator = groups.get(row);
    if (accumulator === undefined) {
      if (!isAddition(kind)) return;
      accumulator = create();
      groups.set(row, accumulator);
    } else if (!incremental) {
      send(row, resultsOf(accumulator)[0], '-D');
    }
    (isAddition(kind) ? accumulate : retract)(accumulator, row);
    const [emitted, rowCount] = resultsOf(accumulator);
    if (rowCount === 0) groups.delete(row);
    if (rowCount !== 0 || incremental) send(row, emitted, '+I');
  }

  return { onBatch: (batch) => eachChange(batch, out, onRow) };
}
