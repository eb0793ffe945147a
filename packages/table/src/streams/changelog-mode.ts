import { type ChangelogMode as Kinds, ChangelogMode as Modes } from '@millrace/core';
import { invalid } from '../api/arguments.js';

/** The kinds of row that a stream may hold. */
export type ChangelogMode = Kinds;

export const ChangelogMode = {
  insertOnly: (): ChangelogMode => Modes.INSERT_ONLY,
  /** No `-U` rows: a row replaces the one with the same primary key. */
  upsert: (): ChangelogMode => Modes.UPSERT,
  all: (): ChangelogMode => Modes.ALL,
} as const;

export function checkedMode(mode: ChangelogMode): ChangelogMode {
  if (Array.isArray(mode) && mode.includes('+I') && mode.every((kind) => Modes.ALL.includes(kind))) {
    return Modes.ALL.filter((kind) => mode.includes(kind));
  }
  throw invalid('Expected a ChangelogMode, such as ChangelogMode.upsert().');
}
