import { isAddition, type RowData, type RowKind } from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import type { Operator, OperatorContext } from '../../operator.js';
import { compileDetach } from '../../row-code.js';
import type { Key } from '../../state/state.js';
import { eachChange } from '../each-change.js';
import { millisReader } from '../millis-reader.js';
import { compileSides, LEFT } from './join-side.js';
import { dropBefore, insert, positionAfter, type Timeline, timelineOf } from './timeline.js';

/** A left row that waits for the watermark to reach its time. */
interface Probe {
  readonly row: RowData;
  readonly kind: RowKind;
  readonly time: number;
  /** Rises with each row of a key. */
  readonly arrival: number;
  /** It came behind the watermark, so its version may be gone. */
  readonly isLate: boolean;
}

interface Probes {
  readonly timeline: Timeline<Probe>;
  arrivals: number;
}

/** Null stands for a delete. */
type Versions = Timeline<RowData | null>;

export function createTemporalJoin(node: NodeOf<'temporal-join'>, context: OperatorContext): Operator {
  const { out, environment } = context;
  const [left, right] = compileSides(node, context);
  const probes = context.state<Probes>(left.name, left.keyTypes);
  const versions = context.state<Versions>(right.name, right.keyTypes);
  const timers = context.timers('keys', 'event');
  const probesByRow = probes.by(left.keyColumns);
  const versionsByRow = versions.by(right.keyColumns);
  const [leftTimeOf, rightTimeOf] = [
    millisReader(left.fields, node.leftTime),
    millisReader(right.fields, node.rightTime),
  ];
  const [detachLeft, detachRight] = [compileDetach(left.fields), compileDetach(right.fields)];

  function onProbe(row: RowData, kind: RowKind): void {
    const time = leftTimeOf(row);
    if (time === null) {
      if (left.isOuter) out.add(left.pad(row), kind);
      return;
    }
    const waiting = probesByRow.get(row);
    const arrival = waiting === undefined ? 0 : waiting.arrivals++;
    const probe = { row: detachLeft(row), kind, time, arrival, isLate: time < environment.watermark() };
    if (waiting === undefined) probesByRow.set(row, { timeline: timelineOf(time, probe), arrivals: 1 });
    if (waiting === undefined || insert(waiting.timeline, time, probe)) timers.add(time, probesByRow.keyOf(row));
  }

  function onVersion(row: RowData, kind: RowKind): void {
    const time = rightTimeOf(row);
    if (time === null || !right.canMatch(row)) return;
    const version = isAddition(kind) ? detachRight(row) : null;
    const known = versionsByRow.get(row);
    if (known === undefined) versionsByRow.set(row, timelineOf(time, version));
    else insert(known, time, version);
    timers.add(time, versionsByRow.keyOf(row));
  }

  /** Takes the key's left rows that the watermark has reached, in the order in which they came. */
  function takeDue(key: Key, watermark: number): Probe[] {
    const timeline = probes.byKey.get(key)?.timeline;
    if (timeline === undefined) return [];
    const end = positionAfter(timeline, watermark);
    const due = timeline.items.slice(timeline.start, end);
    if (end === timeline.times.length) {
      probes.byKey.delete(key);
    } else if (due.length > 0) {
      timers.add(timeline.times[end], key);
      dropBefore(timeline, end);
    }
    return due.length > 1 ? due.sort(byArrival) : due;
  }

  function send({ row, kind, time, isLate }: Probe, known: Versions | undefined): void {
    const version = known && versionAt(known, time);
    if (version && left.matches(row, version)) out.add(left.pair(row, version), kind);
    else if (left.isOuter) out.add(left.pad(row), kind);
    else if (isLate && version === undefined) context.countLateRow();
  }

  /** Of the versions up to the watermark only the last is needed, and not even that if it is a delete. */
  function dropOldVersions(key: Key, watermark: number): void {
    const known = versions.byKey.get(key);
    if (known === undefined) return;
    const end = positionAfter(known, watermark);
    if (end === known.start) return;
    const firstKept = known.items[end - 1] === null ? end : end - 1;
    if (firstKept === known.times.length) versions.byKey.delete(key);
    else dropBefore(known, firstKept);
  }

  return {
    onBatch: (batch, input) => eachChange(batch, out, input === LEFT ? onProbe : onVersion),
    *onWatermark(watermark) {
      for (let timer = timers.poll(watermark); timer !== undefined; timer = timers.poll(watermark)) {
        const known = versions.byKey.peek(timer.key);
        for (const probe of takeDue(timer.key, watermark)) {
          send(probe, known);
          if (out.full && probe.kind !== '-U') yield;
        }
        dropOldVersions(timer.key, watermark);
      }
    },
  };
}

function byArrival(a: Probe, b: Probe): number {
  return a.arrival - b.arrival;
}

/** Undefined before the first version that is known. */
function versionAt(versions: Versions, time: number): RowData | null | undefined {
  const end = positionAfter(versions, time);
  return end === versions.start ? undefined : versions.items[end - 1];
}
