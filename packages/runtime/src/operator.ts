import type { Batch, Field, JobContext, LogicalType, RowData, RowKind } from '@millrace/core';
import type { Environment } from '@millrace/functions';
import type { PhysicalNode } from '@millrace/planner';
import type { JobResources } from './job/resources.js';
import type { RowComparator } from './row-code.js';
import type { Expiry } from './state/expiry.js';
import type { KeyedState, Sorter, Timers } from './state/state.js';

/**
 * What an operator's method may leave to be done. Most return nothing. One that can send without bound is a generator,
 * and yields whenever its output is full, so that the rows can drain; it must not yield between a `-U` and its `+U`.
 * One that must wait returns a promise, or is an async generator. No other method is called until the work is over.
 */
export type Work = void | Iterator<void> | Promise<void> | AsyncIterator<void>;

/** One step of a job. All that it remembers past an `onFlush` is in the state and timers that its context gave it. */
export interface Operator {
  open?(): void | Promise<void>;
  /** `input` is an index into the node's inputs. */
  onBatch(batch: Batch, input: number): Work;
  /** The inputs' lowest watermark has risen. It is Infinity when they end. It is passed on afterwards. */
  onWatermark?(watermark: number): Work;
  /** How far the watermark that is passed on stays behind, in milliseconds. */
  readonly watermarkDelay?: number;
  /**
   * A processing-time timer is due. `now` is the last millisecond that is wholly past, and Infinity when the inputs
   * have ended, so that nothing is left behind.
   */
  onProcessingTime?(now: number): Work;
  /** Sends all that it holds outside state. It is called before a barrier, and as `flushAfter` asks. */
  onFlush?(): Work;
  onInputEnd?(input: number): Work;
  /** Follows the last watermark and the last timers. */
  onEnd?(): Work;
  /** Always called, after a failure too. */
  close?(): void | Promise<void>;
}

export interface Output {
  add(row: RowData, kind?: RowKind): void;
  addBatch(batch: Batch): void;
  /** A generator should yield: enough is waiting, or it has asked very often since it last did. */
  readonly full: boolean;
}

export interface OperatorContext {
  readonly out: Output;
  readonly inputs: readonly Pick<PhysicalNode, 'fields' | 'changelog'>[];
  /** For compiling expressions. It also holds the mode, the time zone and the operator's watermark. */
  readonly environment: Environment;
  readonly resources: JobResources;
  /** Aborts when the job is over. */
  readonly signal: AbortSignal;
  /**
   * `name` is unique in the operator, and checkpoints hold it. With no key types there is one key. The keys of state and
   * timers begin with the columns that `partitioningOf` spreads the node's rows by.
   */
  state<V>(name: string, keyTypes: readonly LogicalType[]): KeyedState<V>;
  /** An operator polls its event timers in `onWatermark`, and its processing timers in `onProcessingTime`. */
  timers(name: string, domain: 'event' | 'processing'): Timers;
  /** Undefined where nothing expires. See `expiringState`. */
  readonly expiry?: Expiry | undefined;
  /** Has `onFlush` called within this many milliseconds. Undefined takes that back. */
  flushAfter(delay: number | undefined): void;
  /** Each row stands for several, as `createLocalAggregate` sends them. */
  readonly takesPartials?: boolean | undefined;
  sorter(compare: RowComparator): Sorter;
  /** Counts a row that is dropped for being late. */
  countLateRow(): void;
  /** Counts bad input that a plug-in passed over. */
  reportIgnored(what: 'field' | 'record', describe: () => string): void;
  /** Says that the operator will send nothing more, whatever comes. */
  finish(): void;
}

export type StatelessContext = Pick<OperatorContext, 'out' | 'inputs' | 'environment' | 'flushAfter'>;

export function typesAt(fields: readonly Field[], columns: readonly number[]): LogicalType[] {
  return columns.map((column) => fields[column].type);
}

/** What a plug-in gets to see of the operator that runs it. */
export function jobContextOf({ signal, resources, reportIgnored }: OperatorContext): JobContext {
  return { signal, clock: resources.clock, reportIgnored };
}
