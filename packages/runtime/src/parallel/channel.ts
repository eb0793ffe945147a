import type { Batch } from '@millrace/core';
import type { Parcel } from './network.js';
import { kindCode, type PackedRows, type RowPacking } from './row-packing.js';

/** A parcel leaves once it holds this many values. */
const PARCEL_VALUES = 16_384;
/** With this many parcels unanswered, nothing above the exchange runs. That is the back-pressure between threads. */
const PARCELS_IN_FLIGHT = 16;

const NO_NUMBERS = new Float64Array(0);

/**
 * Gathers what an exchange has for one other thread. Rows are packed as they come, so that they die young, into shared
 * memory that is used again. Plain buffers would be allocated and copied twice over. Transferring them is no better: a
 * thread that has once given a buffer away has every typed array access checked.
 */
export class Channel {
  readonly #packing: RowPacking;
  readonly #send: (contents: Omit<Parcel, 'exchange'>) => void;
  /** The memory of the parcels that are unanswered, oldest first. */
  readonly #lent: Float64Array[] = [];
  readonly #free: Float64Array[] = [];
  #rows: PackedRows = { count: 0, numbers: NO_NUMBERS, text: '', others: [] };
  #kinds: Uint8Array | undefined;
  #signals: Parcel['signals'][number][] = [];

  constructor(packing: RowPacking, send: (contents: Omit<Parcel, 'exchange'>) => void) {
    this.#packing = packing;
    this.#send = send;
  }

  get isCongested(): boolean {
    return this.#lent.length >= PARCELS_IN_FLIGHT;
  }

  get isFull(): boolean {
    return (this.#rows.count + this.#signals.length) * this.#width >= PARCEL_VALUES;
  }

  /** Adds the batch's rows at `indexes`. They are never spread over two parcels. */
  add({ rows, kinds }: Batch, indexes: Int32Array): void {
    this.#reserve(indexes.length);
    if (kinds !== undefined && indexes.length > 0) {
      this.#kinds ??= new Uint8Array(this.#rows.numbers.length / this.#width);
      for (let i = 0; i < indexes.length; i++) this.#kinds[this.#rows.count + i] = kindCode(kinds[indexes[i]]);
    }
    this.#packing.add(this.#rows, rows, indexes);
  }

  addSignal(signal: Parcel['signals'][number][1]): void {
    this.#signals.push([this.#rows.count, signal]);
  }

  flush(): void {
    const rows = this.#rows;
    if (rows.count + this.#signals.length === 0) return;
    this.#lent.push(rows.numbers);
    this.#send({ rows, kinds: this.#kinds?.slice(0, rows.count), signals: this.#signals });
    this.#rows = { count: 0, numbers: NO_NUMBERS, text: '', others: [] };
    this.#kinds = undefined;
    this.#signals = [];
  }

  /** The oldest parcel has been worked through. */
  onReceipt(): void {
    const numbers = this.#lent.shift();
    if (numbers !== undefined && numbers !== NO_NUMBERS) this.#free.push(numbers);
  }

  #reserve(rows: number): void {
    if ((this.#rows.count + rows) * this.#width <= this.#rows.numbers.length) return;
    if (this.#rows.count > 0) this.flush();
    const length = PARCEL_VALUES + rows * this.#width;
    const used = this.#free.pop();
    this.#rows.numbers =
      used !== undefined && used.length >= length
        ? used
        : new Float64Array(new SharedArrayBuffer(2 * length * Float64Array.BYTES_PER_ELEMENT));
  }

  get #width(): number {
    return Math.max(this.#packing.width, 1);
  }
}
