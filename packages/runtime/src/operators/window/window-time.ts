import { type TimeZone, timeZoneOf } from '@millrace/core';
import type { WindowClock } from '@millrace/planner';
import type { OperatorContext } from '../../operator.js';

// No zone has moved its clocks by more than a day.
const MAX_CLOCK_CHANGE = 86_400_000;

/** Relates window bounds, which are times on a wall clock, to the time that rows and timers have. */
export class WindowTime {
  readonly #zone: TimeZone | undefined;
  readonly #isEventTime: boolean;
  readonly #context: OperatorContext;
  #lastEnd = Number.NaN;
  #lastClosing = 0;

  constructor({ domain, zoned }: WindowClock, context: OperatorContext) {
    this.#zone = zoned ? timeZoneOf(context.environment.timeZone) : undefined;
    this.#isEventTime = domain === 'event';
    this.#context = context;
  }

  toWallClock(time: number): number {
    return this.#zone === undefined ? time : this.#zone.toLocal(time);
  }

  /** The value of `window_time`. */
  timeOf(end: number): number {
    return (this.#zone === undefined ? end : this.#zone.toInstant(end)) - 1;
  }

  /** The time at which a window closes: the last moment at which the wall clock shows less than its end. */
  closingOf(end: number): number {
    if (this.#zone === undefined) return end - 1;
    if (end !== this.#lastEnd) {
      this.#lastClosing = lastMomentUpTo(end - 1, this.#zone);
      this.#lastEnd = end;
    }
    return this.#lastClosing;
  }

  /** Whether a row that comes now is too late for the window. In processing time none is. */
  isClosed(end: number): boolean {
    return this.#isEventTime && this.closingOf(end) <= this.#context.environment.watermark();
  }
}

function lastMomentUpTo(wallClock: number, zone: TimeZone): number {
  const first = zone.toInstant(wallClock);
  const repeated = wallClock - zone.offsetAt(first + MAX_CLOCK_CHANGE);
  if (repeated > first && zone.toLocal(repeated) === wallClock) return repeated;
  // Where the clock skipped this time, `first` lies after the change: look for the moment before it.
  let before = first - (zone.toLocal(first) - wallClock);
  let after = first;
  while (after - before > 1) {
    const middle = Math.floor((before + after) / 2);
    if (zone.toLocal(middle) <= wallClock) before = middle;
    else after = middle;
  }
  return before;
}
