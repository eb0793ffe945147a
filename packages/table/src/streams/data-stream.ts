import { checkText, invalid } from '../api/arguments.js';
import { logicalTypeOf } from '../api/data-types.js';
import type { RowOfType } from '../api/row-types.js';
import type { Collector } from '../functions/user-defined-function.js';
import type { Abortable } from '../results/abort.js';
import type { DataType } from '../schema/data-type.js';
import type { RowOfElements } from './element-types.js';
import { functionOf } from './errors.js';
import type { Execution } from './execution.js';
import type { ExpandNode, Expansion, StreamNode } from './nodes.js';
import { invoker, printer, type SinkFunction, writer } from './outputs.js';
import { strategyParts, type WatermarkStrategy } from './watermark-strategy.js';

type Later<T> = T | Promise<T>;
type Mapper<T, U> = (element: T) => Later<U>;
type Expander<T, U> = (
  element: T,
  out: Collector<U>,
) => Later<(Iterable<U> & object) | AsyncIterable<U> | undefined> | Later<void>;

/** As a bound on a type, it makes the compiler take an array literal for a tuple. */
export type Element = NonNullable<unknown> | [] | null | undefined;

/** Undefined for anything but a DataStream. */
export let streamParts: (stream: unknown) => { readonly execution: Execution; readonly node: StreamNode } | undefined;

/** Elements of type `T`, which make rows of type `R` in a table. Nothing runs until it is executed or iterated. */
export class DataStream<T, R = RowOfElements<T>> implements AsyncIterable<T> {
  /** Exists only for the compiler. */
  declare readonly '~row': R;
  readonly #execution: Execution;
  readonly #node: StreamNode;

  static {
    streamParts = (stream) =>
      stream instanceof DataStream ? { execution: stream.#execution, node: stream.#node } : undefined;
  }

  /** @internal */
  constructor(execution: Execution, node: StreamNode) {
    this.#execution = execution;
    this.#node = node;
  }

  /** A function that returns a promise is awaited before the next element, here and in `filter` and `flatMap`. */
  map<U extends Element>(mapper: Mapper<T, U> | { map: Mapper<T, U> }): DataStream<U> {
    const map = functionOf<Mapper<unknown, unknown>>(mapper, 'map', 'map');
    return this.#expand('map', (element) => andThen(map(element), (result) => [result]));
  }

  filter<U extends T>(predicate: (element: T) => element is U): DataStream<U>;
  filter(predicate: Mapper<T, unknown> | { filter: Mapper<T, unknown> }): DataStream<T, R>;
  filter(predicate: unknown): unknown {
    const keeps = functionOf<Mapper<unknown, unknown>>(predicate, 'filter', 'filter');
    return this.#expand('filter', (element) => andThen(keeps(element), (isKept) => (isKept ? [element] : [])));
  }

  /** The function returns any iterable, or calls `out.collect`. */
  flatMap<U extends Element>(mapper: Expander<T, U> | { flatMap: Expander<T, U> }): DataStream<U> {
    const flatMap = functionOf<(element: unknown, out: Collector<unknown>) => unknown>(mapper, 'flatMap', 'flatMap');
    return this.#expand('flatMap', (element) => {
      const collected: unknown[] = [];
      const returned = flatMap(element, { collect: (result) => void collected.push(result) });
      return andThen(returned, (results) => expansionOf(results, collected));
    });
  }

  /** Declares the SQL type of the elements, which is a ROW for objects, tuples and `Row`s. */
  returns<V = unknown>(type: DataType<V> | string): DataStream<T, unknown extends V ? R : RowOfType<V>> {
    return new DataStream(this.#execution, { kind: 'typed', input: this.#node, type: logicalTypeOf(type) });
  }

  assignTimestampsAndWatermarks(given: WatermarkStrategy<T>): DataStream<T, R> {
    const strategy = strategyParts(given);
    if (strategy === undefined) throw invalid('Expected a WatermarkStrategy.');
    return new DataStream(this.#execution, { kind: 'watermarks', input: this.#node, strategy });
  }

  /** Adds an output for `execute()`, as do `printToErr`, `addSink` and `sinkTo`. Each line starts with `label> `. */
  print(label?: string): void {
    checkText(label ?? '', 'A label');
    this.#execution.addOutput(this.#node, printer('stdout', label));
  }

  printToErr(label?: string): void {
    checkText(label ?? '', 'A label');
    this.#execution.addOutput(this.#node, printer('stderr', label));
  }

  addSink(sink: SinkFunction<T> | SinkFunction<T>['invoke']): void {
    this.#execution.addOutput(this.#node, invoker(sink));
  }

  /** The target ends with the stream, and is destroyed if the job fails. */
  sinkTo(target: NodeJS.WritableStream | { getWriter(): { write(element: T): unknown } }): void {
    this.#execution.addOutput(this.#node, writer(target));
  }

  /** Runs this stream alone, no faster than it is read. `break` cancels it. */
  executeAndCollect(options: Abortable = {}): AsyncIterableIterator<T> {
    return this.#execution.collect(this.#node, options) as AsyncIterableIterator<T>;
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return this.executeAndCollect();
  }

  #expand<U>(kind: ExpandNode['kind'], expand: ExpandNode['expand']): DataStream<U> {
    return new DataStream(this.#execution, { kind, input: this.#node, expand });
  }
}

function andThen(result: unknown, finish: (value: unknown) => Expansion): Expansion | Promise<Expansion> {
  const isLater = typeof (result as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
  return isLater ? Promise.resolve(result).then(finish) : finish(result);
}

function expansionOf(results: unknown, collected: unknown[]): Expansion {
  if (results === undefined || results === null) return collected;
  if (typeof results === 'object' && (Symbol.iterator in results || Symbol.asyncIterator in results)) {
    return collected.length > 0 ? collected : (results as Expansion);
  }
  throw new TypeError('it must return an iterable other than a string, or call out.collect()');
}
