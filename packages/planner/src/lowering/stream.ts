import type { ChangelogMode, Field } from '@millrace/core';
import type { Span } from '@millrace/core/internal';
import type { ColumnSet } from '../logical/unique-keys.js';
import type { TimeDomain } from '../physical/plan.js';
import type { WindowClock } from '../physical/window-nodes.js';
import type { PushDown } from './push-down.js';

/**
 * A logical node whose algorithm is chosen. Its properties come from its inputs. Only then does its consumer say what
 * it needs, and that travels the other way, through `emit`.
 */
export interface Stream {
  readonly fields: readonly Field[];
  readonly columns: readonly ColumnTraits[];
  /** Undefined where it only inserts. */
  readonly changes: Changes | undefined;
  /** Keys for each of which the changes come in order, with at most one row at a time. */
  readonly upsertKeys: readonly ColumnSet[];
  /** Adds the physical nodes, and gives the last. It may send more kinds of row than are needed. */
  emit(need: Need): number;
  /** The same rows from a scan that is told what follows it. */
  readonly pushedDown?: ((pushDown: PushDown) => Stream) | undefined;
}

export interface ColumnTraits {
  readonly time?: TimeDomain | undefined;
  /** The column is one of those that a window adds. Windows of one `shape` line up. */
  readonly window?: (WindowClock & { readonly bound: 'start' | 'end' | 'time'; readonly shape: string }) | undefined;
  /** How an update can move the value. */
  readonly trend?: 'constant' | 'rising' | 'falling' | 'falling-after-null' | undefined;
}

export interface Changes {
  readonly deletes: boolean;
  /** The first clause on the way that makes updates. */
  readonly cause: Cause;
}

export interface Cause {
  /** To start a sentence, such as "GROUP BY". */
  readonly clause: string;
  readonly span: Span | undefined;
  /** How to get inserts only. */
  readonly wayOut?: string | undefined;
}

/** Whether a consumer needs `-U` rows, can do without them if `key` identifies a row, or does not care. */
export type Need = 'retract' | { readonly key: ColumnSet } | 'any';

export function changelogOf(changes: Changes | undefined, withBefore = true): ChangelogMode {
  if (changes === undefined) return ['+I'];
  return ['+I', ...(withBefore ? (['-U'] as const) : []), '+U', ...(changes.deletes ? (['-D'] as const) : [])];
}

export function plainColumns(count: number): ColumnTraits[] {
  return Array.from({ length: count }, () => ({}));
}

/** What is left of a column's traits where rows keep their time, but not their identity. */
export function timeTraitsOf({ time, window }: ColumnTraits): ColumnTraits {
  return { time, window };
}

/** The start and end of one kind of window, if both are among `candidates`. */
export function windowAmong(
  columns: readonly ColumnTraits[],
  candidates: readonly number[],
): { start: number; end: number; clock: WindowClock } | undefined {
  for (const end of candidates) {
    const { window } = columns[end];
    if (window?.bound !== 'end') continue;
    const start = candidates.find(
      (column) => columns[column].window?.bound === 'start' && columns[column].window?.shape === window.shape,
    );
    if (start !== undefined) return { start, end, clock: { domain: window.domain, zoned: window.zoned } };
  }
  return undefined;
}
