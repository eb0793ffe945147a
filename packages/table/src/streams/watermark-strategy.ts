import { Duration } from '@millrace/core';
import { invalid } from '../api/arguments.js';
import { functionOf, shown } from './errors.js';
import type { Time } from './time.js';

export interface WatermarkOutput {
  emitWatermark(watermark: Time): void;
}

export interface WatermarkGenerator<T> {
  onEvent(element: T, timestamp: number, output: WatermarkOutput): void;
  onPeriodicEmit(output: WatermarkOutput): void;
}

type TimestampAssigner<T> = (element: T, recordTimestamp: number | undefined) => Time;

export interface StrategyParts<T = unknown> {
  readonly createGenerator: () => WatermarkGenerator<T>;
  readonly timestampOf?: TimestampAssigner<T> | undefined;
  readonly idleTimeout?: number | undefined;
}

/** Undefined for anything but a strategy. */
export let strategyParts: (strategy: unknown) => StrategyParts | undefined;

/** Says when each element of type `T` happened, and how far event time has come. */
export class WatermarkStrategy<in T = unknown> {
  readonly #parts: StrategyParts<T>;
  /** Exists only for the compiler. */
  declare readonly '~element'?: (element: T) => void;

  static {
    strategyParts = (strategy) => (strategy instanceof WatermarkStrategy ? strategy.#parts : undefined);
  }

  private constructor(parts: StrategyParts<T>) {
    this.#parts = parts;
  }

  static forMonotonousTimestamps<T = unknown>(): WatermarkStrategy<T> {
    return WatermarkStrategy.forBoundedOutOfOrderness(Duration.ZERO);
  }

  /** As in Flink, the watermark stays a millisecond more than `maxOutOfOrderness` behind the latest element. */
  static forBoundedOutOfOrderness<T = unknown>(maxOutOfOrderness: Duration): WatermarkStrategy<T> {
    const delay = lengthOf(maxOutOfOrderness, 'forBoundedOutOfOrderness', 0);
    return WatermarkStrategy.forGenerator(() => {
      let latest: number | undefined;
      return {
        onEvent(_, timestamp) {
          if (latest === undefined || timestamp > latest) latest = timestamp;
        },
        onPeriodicEmit(output) {
          if (latest !== undefined) output.emitWatermark(latest - delay - 1);
        },
      };
    });
  }

  /** Each job makes a generator of its own. */
  static forGenerator<T = unknown>(createGenerator: () => WatermarkGenerator<T>): WatermarkStrategy<T> {
    return new WatermarkStrategy({
      createGenerator: functionOf(createGenerator, 'createWatermarkGenerator', 'forGenerator'),
    });
  }

  static noWatermarks<T = unknown>(): WatermarkStrategy<T> {
    return new WatermarkStrategy({ createGenerator: NO_WATERMARKS });
  }

  /** Without one, an element keeps the timestamp that its source gave it. */
  withTimestampAssigner<U extends T = T>(
    assigner: TimestampAssigner<U> | { extractTimestamp: TimestampAssigner<U> },
  ): WatermarkStrategy<U> {
    const timestampOf = functionOf<TimestampAssigner<U>>(assigner, 'extractTimestamp', 'withTimestampAssigner');
    return new WatermarkStrategy<U>({ ...this.#parts, timestampOf });
  }

  /** A stream that is silent for this long stops holding back the watermark of the queries that read it. */
  withIdleness(timeout: Duration): WatermarkStrategy<T> {
    return new WatermarkStrategy({ ...this.#parts, idleTimeout: lengthOf(timeout, 'withIdleness', 1) });
  }
}

export const NO_WATERMARKS = (): WatermarkGenerator<unknown> => ({ onEvent() {}, onPeriodicEmit() {} });

function lengthOf(duration: Duration, method: string, least: number): number {
  if (duration instanceof Duration && duration.toMillis() >= least) return duration.toMillis();
  throw invalid(`${method}() takes a Duration of at least ${least} ms, not ${shown(duration)}.`);
}
