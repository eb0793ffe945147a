import type { RowData } from '@millrace/core';
import { fail } from '../support/expect.js';
import { showValue } from './show.js';

const MAX_LISTED = 3;
const MAX_SHOWN_LENGTH = 200;

/** The rows that `others` lacks, with regard to how often each is there. */
function without(rows: readonly RowData[], others: readonly RowData[]): RowData[] {
  const counts = new Map<string, number>();
  for (const text of others.map(showValue)) counts.set(text, (counts.get(text) ?? 0) + 1);
  return rows.filter((row) => {
    const text = showValue(row);
    const count = counts.get(text) ?? 0;
    counts.set(text, count - 1);
    return count <= 0;
  });
}

/** Says which of the `needed` rows are missing, and which rows are not `allowed`. Order does not count. */
export function differenceOf(
  actual: readonly RowData[],
  needed: readonly RowData[],
  what: string,
  allowed = needed,
): string | undefined {
  const problems = [list('Missing', without(needed, actual)), list('Not expected', without(actual, allowed))].join('');
  return problems === '' ? undefined : `${what} gave the wrong rows.${problems}`;
}

export function expectRows(...comparison: Parameters<typeof differenceOf>): void {
  const difference = differenceOf(...comparison);
  if (difference !== undefined) fail(difference);
}

export function expectRowsInOrder(actual: readonly RowData[], expected: readonly RowData[], what: string): void {
  expectRows(actual, expected, what);
  if (showValue(actual) !== showValue(expected)) fail(`${what} gave the rows in another order.`);
}

function list(title: string, rows: readonly RowData[]): string {
  const shown = rows.slice(0, MAX_LISTED).map((row) => `\n    ${showValue(row).slice(0, MAX_SHOWN_LENGTH)}`);
  return rows.length === 0 ? '' : `\n  ${title} (${rows.length}):${shown.join('')}`;
}
