import type { RowData } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import type { Operator, OperatorContext } from '../../operator.js';
import { compileDetach } from '../../row-code.js';
import type { Key, KeyedState, Timers } from '../../state/state.js';
import { type ChangeHandler, eachChange } from '../each-change.js';
import { millisReader } from '../millis-reader.js';
import { compileSides, type JoinSide, LEFT, RIGHT } from './join-side.js';
import { dropBefore, insert, positionAfter, type Timeline, timelineOf } from './timeline.js';

type Node = NodeOf<'interval-join'>;

interface Waiting {
  readonly row: RowData;
  hasMatch: boolean;
}

interface Input {
  readonly side: JoinSide;
  readonly timeColumn: number;
  /** A row at time t matches those of the other input from t + earliest to t + latest. */
  readonly earliest: number;
  readonly latest: number;
  readonly waiting: KeyedState<Timeline<Waiting>>;
  /** One is set for the earliest row of each key, at the last moment at which a partner could come. */
  readonly expiries: Timers;
}

export function createIntervalJoin(node: Node, context: OperatorContext): Operator {
  const { out } = context;
  const sides = compileSides(node, context);
  const inputOf = (side: JoinSide, timeColumn: number, earliest: number, latest: number): Input => ({
    side,
    timeColumn,
    earliest,
    latest,
    waiting: context.state(side.name, side.keyTypes),
    expiries: context.timers(side.name, node.domain),
  });
  const left = inputOf(sides[LEFT], node.leftTime, -node.upper, -node.lower);
  const right = inputOf(sides[RIGHT], node.rightTime, node.lower, node.upper);
  const handlers = [rowHandler(node, left, right, context), rowHandler(node, right, left, context)];

  function expire({ side, latest, waiting, expiries }: Input, key: Key, past: number): void {
    const timeline = waiting.byKey.get(key);
    if (timeline === undefined) return;
    const { times, items, start } = timeline;
    const end = positionAfter(timeline, past - latest);
    if (end === start) return;
    for (let at = start; side.isOuter && at < end; at++) if (!items[at].hasMatch) out.add(side.pad(items[at].row));
    if (end === times.length) {
      waiting.byKey.delete(key);
    } else {
      expiries.add(times[end] + latest, key);
      dropBefore(timeline, end);
    }
  }

  /** `past` is the last millisecond for which no more rows are expected. */
  function* expireUpTo(past: number): Generator<void> {
    for (;;) {
      const input = left.expiries.next <= right.expiries.next ? left : right;
      const timer = input.expiries.poll(past);
      if (timer === undefined) return;
      expire(input, timer.key, past);
      if (out.full) yield;
    }
  }

  const onBatch: Operator['onBatch'] = (batch, input) => eachChange(batch, out, handlers[input]);
  if (node.domain === 'processing') return { onBatch, onProcessingTime: expireUpTo };
  // A row with the watermark's own time still finds all its partners, so results trail by one more millisecond.
  const watermarkDelay = Math.max(left.latest, right.latest, 0) + 1;
  return { onBatch, onWatermark: (watermark) => expireUpTo(watermark - 1), watermarkDelay };
}

function rowHandler({ domain }: Node, input: Input, other: Input, context: OperatorContext): ChangeHandler {
  const { out, environment } = context;
  const { side, earliest, latest, expiries } = input;
  const own = input.waiting.by(side.keyColumns);
  const partners = other.waiting.by(side.keyColumns);
  const marksPartners = other.side.isOuter;
  const detach = compileDetach(side.fields);
  const eventTimeOf = domain === 'event' ? millisReader(side.fields, input.timeColumn) : undefined;

  function sendPairs(row: RowData, time: number): boolean {
    const timeline = marksPartners ? partners.get(row) : partners.peek(row);
    if (timeline === undefined) return false;
    const { times, items } = timeline;
    let hasMatch = false;
    for (let at = positionAfter(timeline, time + earliest - 1); at < times.length && times[at] <= time + latest; at++) {
      const partner = items[at];
      if (!side.matches(row, partner.row)) continue;
      hasMatch = true;
      if (marksPartners) partner.hasMatch = true;
      out.add(side.pair(row, partner.row));
    }
    return hasMatch;
  }

  function hold(row: RowData, time: number, hasMatch: boolean): void {
    const item = { row: detach(row), hasMatch };
    const timeline = own.get(row);
    if (timeline === undefined) own.set(row, timelineOf(time, item));
    if (timeline === undefined || insert(timeline, time, item)) expiries.add(time + latest, own.keyOf(row));
  }

  return (row) => {
    const now = eventTimeOf === undefined ? environment.clock.now() : environment.watermark();
    const time = eventTimeOf === undefined ? now : eventTimeOf(row);
    if (time === null || !side.canMatch(row)) {
      if (side.isOuter) out.add(side.pad(row));
      return;
    }
    // As in Flink, a late row still meets the partners that are left.
    const hasMatch = sendPairs(row, time);
    if (time + latest >= now) hold(row, time, hasMatch);
    else if (!hasMatch && side.isOuter) out.add(side.pad(row));
    else if (!hasMatch && time < now) context.countLateRow();
  };
}
