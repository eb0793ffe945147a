import type { RowData } from '@millrace/core';
import type { TimeWindows, WindowClock } from '@millrace/planner';
import type { Operator, OperatorContext } from '../../operator.js';
import type { Timer, Timers } from '../../state/state.js';
import { millisReader } from '../millis-reader.js';
import type { WindowTime } from './window-time.js';

type ReadTime = (row: RowData) => number | null;

/** Gives, for each batch, what reads the time on the wall clock by which its rows are put in windows. */
export function wallClockReader(
  { domain, timeColumn }: TimeWindows,
  time: WindowTime,
  { inputs, environment }: OperatorContext,
): () => ReadTime {
  if (domain === 'processing') {
    return () => {
      const arrival = time.toWallClock(environment.clock.now());
      return () => arrival;
    };
  }
  const millisOf = millisReader(inputs[0].fields, timeColumn);
  const readEventTime: ReadTime = (row) => {
    const millis = millisOf(row);
    return millis === null ? null : time.toWallClock(millis);
  };
  return () => readEventTime;
}

/** An operator that gathers rows, and sends results when its timers fire. A timer that sends many is a generator. */
export function windowOperator(
  { domain }: Pick<WindowClock, 'domain'>,
  timers: Timers,
  { out }: OperatorContext,
  { onBatch, onTimer }: Pick<Operator, 'onBatch'> & { onTimer(timer: Timer): Iterable<void> | void },
): Operator {
  function* fire(time: number): Generator<void> {
    for (let timer = timers.poll(time); timer !== undefined; timer = timers.poll(time)) {
      const rest = onTimer(timer);
      if (rest) yield* rest;
      if (out.full) yield;
    }
  }
  const onTime = (time: number): Generator<void> | undefined => (timers.next <= time ? fire(time) : undefined);
  return domain === 'event' ? { onBatch, onWatermark: onTime } : { onBatch, onProcessingTime: onTime };
}
