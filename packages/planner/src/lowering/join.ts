import { isApproximate } from '@millrace/core';
import { conjunction, conjunctsOf } from '../expressions.js';
import { padsLeft, padsRight, sendsRight } from '../logical/build.js';
import type { Join } from '../logical/nodes.js';
import { isSubset, joinKeys } from '../logical/unique-keys.js';
import type { JoinKey } from '../physical/join-nodes.js';
import { intervalOf } from './interval-bounds.js';
import { splitKeys, withKeyColumns } from './join-keys.js';
import { chooseJoinMethod } from './join-method.js';
import type { Lowering } from './lowering.js';
import { type Cause, type ColumnTraits, plainColumns, type Stream, timeTraitsOf, windowAmong } from './stream.js';

type Inputs = readonly [left: Stream, right: Stream];

export function lowerJoin(node: Join, lowering: Lowering): Stream {
  const keyed = withKeyColumns(node, lowering.evaluator);
  if (keyed !== undefined) return { ...lowering.lower(keyed), fields: node.fields };
  const inputs = [lowering.lower(node.inputs[0]), lowering.lower(node.inputs[1])] as const;
  const mayRunOnTime = !lowering.isBatch && inputs.every(({ changes }) => changes === undefined);
  return (
    (mayRunOnTime ? (windowJoin(node, inputs, lowering) ?? intervalJoin(node, inputs, lowering)) : undefined) ??
    regularJoin(node, inputs, lowering)
  );
}

function regularJoin(node: Join, inputs: Inputs, lowering: Lowering): Stream {
  const { type, fields } = node;
  const [left, right] = inputs;
  const method = lowering.isBatch ? chooseJoinMethod(node, lowering) : undefined;
  // NaN equals itself only as a key, and the method must not change the result.
  const isKey = (key: JoinKey): boolean =>
    method?.algorithm !== 'nested-loop' || isApproximate(left.fields[key.left].type);
  const { keys, rest } = splitKeys(node, isKey);
  const cause = left.changes?.cause ?? right.changes?.cause ?? (lowering.isBatch ? undefined : ownCauseOf(node));
  // Rows are spread by the join's keys, so only a key that holds those keeps its changes in order.
  const inOrder = (stream: Stream, side: 'left' | 'right'): Stream['upsertKeys'] =>
    stream.upsertKeys.filter((key) =>
      isSubset(
        keys.map((pair) => pair[side]),
        key,
      ),
    );
  const upsertKeys = joinKeys(node, inOrder(left, 'left'), inOrder(right, 'right'));
  const traits = {
    fields,
    columns: plainColumns(fields.length),
    changes: cause && { cause, deletes: true },
    upsertKeys,
  };
  const uniqueKeys = inputs.map((input) => (input.changes && input.upsertKeys[0]) ?? null);
  return lowering.operator(
    { kind: 'join', type, keys, condition: conjunction(rest), uniqueKeys, method, ttls: node.ttls },
    method?.build === 'left' ? leftFirst(inputs) : inputs,
    traits,
  );
}

/** Sources are read in the order of their nodes, and a join emits its right input first. */
function leftFirst([left, right]: Inputs): Inputs {
  let emitted: number | undefined;
  const emitLeft: Stream['emit'] = (need) => (emitted ??= left.emit(need));
  const emitRight: Stream['emit'] = (need) => {
    emitLeft(need);
    return right.emit(need);
  };
  return [
    { ...left, emit: emitLeft },
    { ...right, emit: emitRight },
  ];
}

/** These joins send a row for the lack of a match, and take it back when one comes. */
function ownCauseOf({ type, span }: Join): Cause | undefined {
  if (type === 'inner' || type === 'semi') return undefined;
  if (type === 'anti' || type === 'mark') return { clause: 'A test for rows that may yet come', span };
  return { clause: 'An outer join', span, wayOut: 'Bound the join in time, as an interval join or a window join.' };
}

function windowJoin(node: Join, inputs: Inputs, lowering: Lowering): Stream | undefined {
  const { type, fields } = node;
  const [left, right] = inputs;
  const { keys, rest } = splitKeys(node);
  const aligned = keys.filter(
    (key) => JSON.stringify(left.columns[key.left].window) === JSON.stringify(right.columns[key.right].window),
  );
  const window = windowAmong(
    left.columns,
    aligned.map((key) => key.left),
  );
  const rightEnd = aligned.find((key) => key.left === window?.end)?.right;
  if (window === undefined || rightEnd === undefined) return undefined;
  lowering.runsOn(window.clock.domain);
  const kept = (stream: Stream, isPadded: boolean): ColumnTraits[] =>
    stream.columns.map((traits) => (traits.window && !isPadded ? timeTraitsOf(traits) : {}));
  const added = sendsRight(type) ? kept(right, padsRight(type)) : plainColumns(fields.length - left.fields.length);
  const traits = { fields, columns: [...kept(left, padsLeft(type)), ...added], changes: undefined, upsertKeys: [] };
  return lowering.operator(
    {
      kind: 'window-join',
      type,
      keys,
      condition: conjunction(rest),
      clock: window.clock,
      leftEnd: window.end,
      rightEnd,
    },
    inputs,
    traits,
  );
}

function intervalJoin(node: Join, inputs: Inputs, lowering: Lowering): Stream | undefined {
  const { type, fields } = node;
  const [left, right] = inputs;
  const conjuncts = conjunctsOf(node.condition);
  const interval = intervalOf(conjuncts, left, right);
  if (interval === undefined || type === 'semi' || type === 'anti' || type === 'mark') return undefined;
  const { used, ...bounds } = interval;
  const { keys, rest } = splitKeys({
    ...node,
    condition: conjunction(conjuncts.filter((conjunct) => !used.includes(conjunct))),
  });
  const times = [bounds.leftTime, left.fields.length + bounds.rightTime];
  const columns = [...left.columns, ...right.columns].map(({ time }, i) =>
    time === 'processing' || times.includes(i) ? { time } : {},
  );
  lowering.runsOn(bounds.domain);
  return lowering.operator({ kind: 'interval-join', type, keys, condition: conjunction(rest), ...bounds }, inputs, {
    fields,
    columns,
    changes: undefined,
    upsertKeys: [],
  });
}
