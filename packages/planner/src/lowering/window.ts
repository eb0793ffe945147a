import { range } from '../expressions.js';
import type { Window, WindowAggregate } from '../logical/nodes.js';
import type { TimeWindows } from '../physical/window-nodes.js';
import type { Lowering } from './lowering.js';
import { type ColumnTraits, plainColumns, type Stream } from './stream.js';
import { notATimeAttribute } from './time-attributes.js';
import { checkRetractions, requireMethod } from './user-aggregates.js';

export function lowerWindow(node: Window, lowering: Lowering): Stream {
  const input = lowering.lower(node.inputs[0]);
  const windows = timeWindowsOf(node, input, lowering);
  const isSession = node.shape.kind === 'session';
  if (isSession) lowering.runsOn(windows.domain);
  // A session holds its rows back, so their own time falls behind the watermark.
  const columns = [...input.columns.map(({ time }) => (isSession ? {} : { time })), ...windowColumns(windows)];
  const traits = { fields: node.fields, columns, changes: input.changes, upsertKeys: [] };
  return lowering.operator({ kind: 'window-assign', windows, partitionKeys: node.partitionKeys }, [input], traits);
}

export function lowerWindowAggregate(node: WindowAggregate, lowering: Lowering): Stream {
  const { keys, aggregates, fields } = node;
  const input = lowering.lower(node.inputs[0]);
  const windows = timeWindowsOf(node, input, lowering);
  lowering.runsOn(windows.domain);
  checkRetractions(aggregates, input, node.span, lowering);
  if (node.shape.kind === 'session') {
    requireMethod(aggregates, 'merge', { reason: 'a row can join two sessions', span: node.span }, lowering);
  }
  const first = keys.length + aggregates.length;
  const columns = [...plainColumns(first), ...windowColumns(windows)];
  const upsertKeys = [[...range(keys.length), first + 1]];
  return lowering.operator({ kind: 'window-aggregate', windows, keys, aggregates }, [input], {
    fields,
    columns,
    changes: undefined,
    upsertKeys,
  });
}

function timeWindowsOf(
  { shape, timeColumn, span }: Window | WindowAggregate,
  input: Stream,
  { isBatch }: Lowering,
): TimeWindows {
  const domain = isBatch ? 'event' : input.columns[timeColumn].time;
  if (domain === undefined) throw notATimeAttribute('A window', input, timeColumn, span);
  return { shape, timeColumn, domain, zoned: input.fields[timeColumn].type.kind === 'TIMESTAMP_LTZ' };
}

function windowColumns({ shape, domain, zoned }: TimeWindows): ColumnTraits[] {
  const window = { domain, zoned, shape: JSON.stringify([shape, domain, zoned]) };
  return [
    { window: { ...window, bound: 'start' } },
    { window: { ...window, bound: 'end' } },
    { window: { ...window, bound: 'time' }, time: domain },
  ];
}
