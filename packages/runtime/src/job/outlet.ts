import { type Batch, BatchBuilder, type RowData, type RowKind } from '@millrace/core';
import type { Output } from '../operator.js';

/**
 * What travels along an edge: rows, a watermark, a change of status, the barrier that ends a checkpoint's rows, or word
 * that the rows before have waited long enough in a mini-batch.
 */
export type Element = Batch | number | 'idle' | 'active' | 'barrier' | 'flush' | 'end';

/** The receiving side of an edge. */
export interface Inlet {
  /** Whether anything received could still matter. */
  readonly wantsInput: boolean;
  receive(element: Element, input: number): void;
}

/** Work that sends little must pause too, for the event loop has a turn and state goes to disk only between steps. */
const CHECKS_PER_STEP = 1024;

/** The sending side of a node. It keeps rows and watermarks in their order. */
export class Outlet implements Output {
  readonly #targets: { readonly inlet: Inlet; readonly input: number }[] = [];
  rowCount = 0;
  readonly #builder = new BatchBuilder();
  readonly #batchSize: number;
  #checks = 0;

  constructor(batchSize: number) {
    this.#batchSize = batchSize;
  }

  get full(): boolean {
    return this.#builder.size >= this.#batchSize || ++this.#checks > CHECKS_PER_STEP;
  }

  /** Whether anything sent could still matter. */
  get isWanted(): boolean {
    return this.#targets.length === 0 || this.#targets.some(({ inlet }) => inlet.wantsInput);
  }

  connect(inlet: Inlet, input: number): void {
    this.#targets.push({ inlet, input });
  }

  add(row: RowData, kind: RowKind = '+I'): void {
    this.#builder.add(row, kind);
  }

  addBatch(batch: Batch): void {
    if (batch.rows.length > 0) this.send(batch);
  }

  send(element: Element): void {
    this.flush();
    if (typeof element === 'object') this.rowCount += element.rows.length;
    for (const { inlet, input } of this.#targets) inlet.receive(element, input);
  }

  /** Sends the last watermark, and then the end. */
  end(): void {
    this.send(Number.POSITIVE_INFINITY);
    this.send('end');
  }

  flush(): void {
    this.#checks = 0;
    if (this.#builder.size > 0) this.send(this.#builder.take());
  }
}
