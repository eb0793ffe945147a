/**
 * The memory of the parcels that one thread sends another, which is used again. Plain buffers would be allocated
 * and copied twice over. Transferring them is no better: a thread that has once given a buffer away has every typed
 * array access checked.
 */
export class SharedBuffers {
  readonly #lent: Float64Array<SharedArrayBuffer>[] = [];
  readonly #free: Float64Array<SharedArrayBuffer>[] = [];

  get lentCount(): number {
    return this.#lent.length;
  }

  /** Gives room for at least `length` numbers. */
  lend(length: number): Float64Array<SharedArrayBuffer> {
    let numbers = this.#free.pop();
    if (numbers === undefined || numbers.length < length)
      numbers = new Float64Array(new SharedArrayBuffer(2 * length * Float64Array.BYTES_PER_ELEMENT));
    this.#lent.push(numbers);
    return numbers;
  }

  /** The receiver has read the one that was lent longest ago. */
  takeBackOldest(): void {
    this.#free.push(...this.#lent.splice(0, 1));
  }
}
