import { CodeBuilder, type RowData } from '@millrace/core';

/** For each receiver, the indexes of the rows that it gets, in ascending order. They hold until the next call. */
export type Routing = (rows: readonly RowData[]) => readonly Int32Array[];

/** Gives every row to every receiver. */
export function broadcast(receivers: number): Routing {
  let all = new Int32Array(0);
  return ({ length }) => {
    if (all.length < length) all = new Int32Array(2 * length).map((_, index) => index);
    return new Array<Int32Array>(receivers).fill(all.subarray(0, length));
  };
}

/** Gives each row to one receiver. It sorts by counting, since no processor can predict a branch on a hash. */
export function compileRouting(receiverOf: (row: RowData) => number, receivers: number): Routing {
  const code = new CodeBuilder();
  const tally = code.build<(rows: readonly RowData[], targets: Int32Array, counts: Int32Array) => void>(`
    return (rows, targets, counts) => {
      for (let i = 0; i < rows.length; i++) counts[targets[i] = ${code.constant(receiverOf)}(rows[i])]++;
    };`);
  const counts = new Int32Array(receivers);
  const next = new Int32Array(receivers);
  let targets = new Int32Array(0);
  let sorted = new Int32Array(0);
  return (rows) => {
    if (sorted.length < rows.length) {
      targets = new Int32Array(2 * rows.length);
      sorted = new Int32Array(2 * rows.length);
    }
    tally(rows, targets, counts.fill(0));
    const shares: Int32Array[] = [];
    for (let to = 0, start = 0; to < receivers; start += counts[to++]) {
      next[to] = start;
      shares.push(sorted.subarray(start, start + counts[to]));
    }
    place(targets, rows.length, next, sorted);
    return shares;
  };
}

function place(targets: Int32Array, count: number, next: Int32Array, sorted: Int32Array): void {
  for (let i = 0; i < count; i++) sorted[next[targets[i]]++] = i;
}
