import { Duration } from '@millrace/core';
import { checkText, invalid } from '../api/arguments.js';
import { DataTypes, type TypeArgument } from '../api/data-types.js';
import type { Abortable } from '../results/abort.js';
import type { SettingValues } from '../settings/table-config.js';
import { DataStream, type Element } from './data-stream.js';
import { Execution, type JobExecutionResult, type StreamJobClient } from './execution.js';
import { originOf, type StreamSource } from './sources.js';
import { NO_WATERMARKS, strategyParts, type WatermarkStrategy } from './watermark-strategy.js';

export const RuntimeExecutionMode = { STREAMING: 'STREAMING', BATCH: 'BATCH' } as const;
export type RuntimeExecutionMode = keyof typeof RuntimeExecutionMode;

export const CheckpointingMode = { EXACTLY_ONCE: 'EXACTLY_ONCE', AT_LEAST_ONCE: 'AT_LEAST_ONCE' } as const;
export type CheckpointingMode = keyof typeof CheckpointingMode;

type ExecuteArguments = [options?: Abortable] | [jobName: string, options?: Abortable];

/** Undefined for anything but a StreamExecutionEnvironment. */
export let executionOf: (environment: unknown) => Execution | undefined;

/** Makes streams, and runs their outputs. Its settings reach each StreamTableEnvironment that is made from it. */
export class StreamExecutionEnvironment {
  readonly #execution = new Execution();

  static {
    executionOf = (environment) =>
      environment instanceof StreamExecutionEnvironment ? environment.#execution : undefined;
  }

  private constructor() {}

  /** Each call gives a new environment. `settings` have the keys that SET takes. */
  static getExecutionEnvironment(settings: SettingValues = {}): StreamExecutionEnvironment {
    return new StreamExecutionEnvironment().configure(settings);
  }

  configure(settings: SettingValues): this {
    for (const [key, value] of Object.entries(settings)) this.#execution.set(key, value);
    return this;
  }

  /** How many threads run the queries. Streams themselves stay on the application's. */
  setParallelism(parallelism: number): this {
    return this.configure({ 'parallelism.default': parallelism });
  }

  getParallelism(): number {
    return this.#execution.settings.get('parallelism.default');
  }

  setRuntimeMode(mode: RuntimeExecutionMode): this {
    return this.configure({ 'execution.runtime-mode': mode });
  }

  /** A number counts milliseconds. */
  enableCheckpointing(interval: number | Duration, mode: CheckpointingMode = 'EXACTLY_ONCE'): this {
    return this.configure({
      'execution.checkpointing.interval': textOf(interval),
      'execution.checkpointing.mode': mode,
    });
  }

  getConfig(): { setAutoWatermarkInterval(interval: number | Duration): void } {
    return {
      setAutoWatermarkInterval: (interval) =>
        void this.configure({ 'pipeline.auto-watermark-interval': textOf(interval) }),
    };
  }

  fromElements<T extends Element>(...elements: T[]): DataStream<T> {
    return this.fromCollection(elements);
  }

  /** Flink's newer name for `fromElements`. */
  fromData<T extends Element>(...elements: T[]): DataStream<T> {
    return this.fromCollection(elements);
  }

  /** `type` is as for `DataStream.returns`. */
  fromCollection<T extends Element>(elements: StreamSource<T>, type?: TypeArgument): DataStream<T> {
    return this.addSource(elements, type);
  }

  /** Both ends are included. */
  fromSequence(from: number | bigint, to: number | bigint): DataStream<bigint> {
    if (![from, to].every((end) => typeof end === 'bigint' || Number.isSafeInteger(end))) {
      throw invalid('fromSequence() takes two whole numbers.');
    }
    return this.addSource(function* () {
      for (let n = BigInt(from); n <= to; n++) yield n;
    }, DataTypes.BIGINT().notNull());
  }

  addSource<T extends Element>(source: StreamSource<T>, type?: TypeArgument): DataStream<T> {
    const stream = new DataStream<T>(this.#execution, { kind: 'origin', origin: originOf(source) });
    return type === undefined ? stream : stream.returns<unknown>(type);
  }

  /** Flink's `sourceName` is taken, and shows nowhere. */
  fromSource<T extends Element>(
    source: StreamSource<T>,
    strategy?: WatermarkStrategy<NoInfer<T>>,
    _sourceName?: string,
    type?: TypeArgument,
  ): DataStream<T> {
    const stream = this.addSource(source, type);
    const parts = strategyParts(strategy);
    const addsNothing = parts?.createGenerator === NO_WATERMARKS && parts.timestampOf === undefined;
    return strategy === undefined || addsNothing ? stream : stream.assignTimestampsAndWatermarks(strategy);
  }

  /** Runs as one job the outputs that were added since the last call, and settles as it ends. */
  async execute(...args: ExecuteArguments): Promise<JobExecutionResult> {
    return (await this.executeAsync(...args)).getJobExecutionResult();
  }

  /** Like `execute`, but resolves once the job has started. */
  async executeAsync(...args: ExecuteArguments): Promise<StreamJobClient> {
    const [name, options] = typeof args[0] === 'object' ? [undefined, args[0]] : [args[0], args[1]];
    checkText(name ?? '', "A job's name");
    return this.#execution.start(name, options ?? {});
  }
}

function textOf(interval: number | Duration): string {
  return `${interval instanceof Duration ? interval.toMillis() : interval} ms`;
}
