import type { RowData, RowKind } from '@millrace/core';
import type { TimeWindows } from '@millrace/planner';
import { type Operator, type OperatorContext, typesAt } from '../../operator.js';
import type { Key } from '../../state/state.js';
import { wallClockReader, windowOperator } from './window-operator.js';
import { WindowTime } from './window-time.js';

/** What a session holds, and what becomes of it. */
export interface SessionContents<T> {
  create(): T;
  add(contents: T, row: RowData, kind: RowKind): void;
  merge(earlier: T, later: T): void;
  send(key: Key, contents: T, start: number, end: number, time: number): void;
}

interface Session<T> {
  start: number;
  end: number;
  readonly contents: T;
}

interface KeySessions<T> {
  /** In order, and apart. */
  readonly sessions: Session<T>[];
  /** The time of the timer that counts. */
  due: number;
}

export function createSessionOperator<T>(
  windows: TimeWindows,
  gap: number,
  keys: readonly number[],
  contents: SessionContents<T>,
  context: OperatorContext,
): Operator {
  const time = new WindowTime(windows, context);
  const readerForBatch = wallClockReader(windows, time, context);
  const state = context.state<KeySessions<T>>('sessions', typesAt(context.inputs[0].fields, keys));
  const byRow = state.by(keys);
  const timers = context.timers('sessions', windows.domain);

  function add(row: RowData, kind: RowKind, start: number): void {
    const known = byRow.get(row);
    const entry = known ?? { sessions: [], due: Number.POSITIVE_INFINITY };
    const { sessions } = entry;
    const end = start + gap;
    // Sessions that only touch are merged too, as in Flink.
    let last = sessions.length - 1;
    while (last >= 0 && sessions[last].start > end) last--;
    let first = last + 1;
    while (first > 0 && sessions[first - 1].end >= start) first--;

    if (first <= last) {
      const merged = sessions[first];
      merged.start = Math.min(merged.start, start);
      merged.end = Math.max(sessions[last].end, end);
      contents.add(merged.contents, row, kind);
      if (first < last)
        for (const later of sessions.splice(first + 1, last - first)) contents.merge(merged.contents, later.contents);
    } else if (time.isClosed(end)) {
      context.countLateRow();
      return;
    } else {
      sessions.splice(first, 0, { start, end, contents: contents.create() });
      contents.add(sessions[first].contents, row, kind);
    }
    if (known === undefined) byRow.set(row, entry);
    if (time.closingOf(sessions[0].end) < entry.due) awaitFirst(entry, byRow.keyOf(row));
  }

  function awaitFirst(entry: KeySessions<T>, key: Key): void {
    entry.due = time.closingOf(entry.sessions[0].end);
    timers.add(entry.due, key);
  }

  return windowOperator(windows, timers, context, {
    onBatch({ rows, kinds }) {
      const timeOf = readerForBatch();
      for (let i = 0; i < rows.length; i++) {
        const start = timeOf(rows[i]);
        if (start !== null) add(rows[i], kinds?.[i] ?? '+I', start);
      }
    },
    onTimer({ time: due, key }) {
      const entry = state.byKey.get(key);
      if (entry?.due !== due) return;
      const [first] = entry.sessions;
      if (time.closingOf(first.end) <= due) {
        entry.sessions.shift();
        contents.send(key, first.contents, first.start, first.end, time.timeOf(first.end));
      }
      if (entry.sessions.length === 0) state.byKey.delete(key);
      else awaitFirst(entry, key);
    },
  });
}
