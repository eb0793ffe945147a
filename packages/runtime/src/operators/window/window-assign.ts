import type { RowData, RowKind } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import type { Operator, OperatorContext } from '../../operator.js';
import { compileDetach } from '../../row-code.js';
import { createSessionOperator } from './sessions.js';
import { slicingOf } from './slicing.js';
import { wallClockReader } from './window-operator.js';
import { WindowTime } from './window-time.js';

export function createWindowAssign(node: NodeOf<'window-assign'>, context: OperatorContext): Operator {
  const { windows } = node;
  if (windows.shape.kind === 'session') return createSessionAssign(node, windows.shape.gap, context);
  const { out } = context;
  const slicing = slicingOf(windows.shape);
  const time = new WindowTime(windows, context);
  const readerForBatch = wallClockReader(windows, time, context);
  return {
    *onBatch({ rows, kinds }) {
      const timeOf = readerForBatch();
      for (let i = 0; i < rows.length; i++) {
        const wallClock = timeOf(rows[i]);
        if (wallClock === null) continue;
        const slice = slicing.sliceOf(wallClock);
        const last = slicing.lastWindowOf(slice);
        for (let end = slicing.firstWindowOf(slice); end <= last; end += slicing.step) {
          out.add([...rows[i], slicing.startOf(end), end, time.timeOf(end)], kinds?.[i]);
          if (out.full && kinds?.[i] !== '-U') yield;
        }
      }
    },
  };
}

function createSessionAssign(node: NodeOf<'window-assign'>, gap: number, context: OperatorContext): Operator {
  const detach = compileDetach(context.inputs[0].fields);
  return createSessionOperator<(readonly [RowData, RowKind])[]>(
    node.windows,
    gap,
    node.partitionKeys,
    {
      create: () => [],
      add: (changes, row, kind) => changes.push([detach(row), kind]),
      merge(earlier, later) {
        for (const change of later) earlier.push(change);
      },
      send(_, changes, start, end, time) {
        for (const [row, kind] of changes) context.out.add([...row, start, end, time], kind);
      },
    },
    context,
  );
}
