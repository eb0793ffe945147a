/** Lets several parties wait for conditions on the state that they share. */
export class Waiters {
  #next: Promise<void> | undefined;
  #wake: (() => void) | undefined;

  async until(holds: () => boolean): Promise<void> {
    while (!holds()) {
      this.#next ??= new Promise((resolve) => {
        this.#wake = resolve;
      });
      await this.#next;
    }
  }

  /** Has each of them test its condition again. */
  wake(): void {
    this.#wake?.();
    this.#next = this.#wake = undefined;
  }
}
