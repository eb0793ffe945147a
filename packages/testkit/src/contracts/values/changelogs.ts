import { type Batch, BatchBuilder, type ChangelogMode, isAddition, type RowData, type RowKind } from '@millrace/core';
import { showValue } from './show.js';

const version = (id: number, amount: number): RowData => [id, `név ${id}`, amount, 'east'];

/** Changes within a batch and across batches, whose order matters. */
const CHANGES: readonly (readonly (readonly [RowKind, id: number, amount: number])[])[] = [
  [
    ['+I', 1, 0],
    ['+I', 2, 0],
    ['+I', 3, 0],
    ['+I', 4, 0],
    ['-U', 1, 0],
    ['+U', 1, 1],
  ],
  [
    ['-D', 2, 0],
    ['-D', 3, 0],
    ['+I', 3, 1],
    ['+I', 5, 0],
    ['-D', 5, 0],
  ],
  [
    ['-U', 1, 1],
    ['+U', 1, 2],
    ['-U', 4, 0],
    ['+U', 4, 1],
    ['-D', 4, 1],
    ['+I', 4, 2],
  ],
];

/** A changelog with only the kinds of `mode`, and the table that it leaves. */
export function sampleChanges(mode: ChangelogMode): { readonly batches: Batch[]; readonly result: RowData[] } {
  const batches = CHANGES.map((changes) => {
    const batch = new BatchBuilder();
    for (const [kind, id, amount] of changes) {
      const sent = mode.includes(kind) ? kind : standIn(kind, mode);
      if (sent !== undefined) batch.add(version(id, amount), sent);
    }
    return batch.take();
  });
  const kept = mode.includes('-D') ? [] : [version(2, 0), version(5, 0)];
  return { batches, result: [version(1, 2), version(3, 1), version(4, 2), ...kept] };
}

/** Without +U, an update is a delete and an insert. With it, a row replaces the one before. */
function standIn(kind: RowKind, mode: ChangelogMode): RowKind | undefined {
  if (mode.includes('+U')) return isAddition(kind) ? '+U' : undefined;
  return isAddition(kind) ? '+I' : '-D';
}

/** The table that a changelog leaves. In an upsert stream, the first column is the key. */
export function materialize({ rows, kinds }: Batch, isUpsert: boolean): RowData[] {
  if (kinds === undefined && !isUpsert) return [...rows];
  const table = new Map<string, RowData[]>();
  for (const [i, row] of rows.entries()) {
    const key = showValue(isUpsert ? row[0] : row);
    const held = isUpsert ? [] : (table.get(key) ?? []);
    table.set(key, isAddition(kinds?.[i] ?? '+I') ? [...held, row] : held.slice(1));
  }
  return [...table.values()].flat();
}

export function isUpsert(mode: ChangelogMode | undefined): boolean {
  return mode?.includes('+U') === true && !mode.includes('-U');
}

export function hasChanges(mode: ChangelogMode | undefined): mode is ChangelogMode {
  return mode?.some((kind) => kind !== '+I') ?? false;
}
