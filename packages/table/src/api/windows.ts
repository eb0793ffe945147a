import type { Duration } from '@millrace/core';
import type * as ast from '@millrace/sql';
import { checkText, invalid } from './arguments.js';
import { type ExpressionParts, marked, nodeOf, partsOf } from './expression-parts.js';
import type { Column, ReadsOf, Term } from './row-types.js';
import { columnNameOf } from './syntax.js';

/** Such as `lit(10).minutes()`, `rowInterval(10)` or a `Duration`. */
type Length = Term | Duration;
type Alias<A extends string> = A | Term<Column<A>>;

/** Groups rows by time or by count. `A` is its alias, and `C` the column of its time. */
export interface GroupWindow<A extends string = string, C extends string = string> extends Term<'group window', C, A> {}

/** The neighbours of each row, for an aggregate to be computed over. */
export interface OverWindow<A extends string = string, C extends string = string> extends Term<'over window', C, A> {}

export interface GroupWindowParts {
  readonly kind: 'TUMBLE' | 'HOP' | 'SESSION';
  readonly alias: string;
  readonly time: ast.Expression;
  /** In SQL's order, in which a slide comes before the size. */
  readonly lengths: readonly ast.Expression[];
}

export interface OverWindowParts {
  readonly kind: 'OVER';
  readonly alias: string;
  readonly partitionBy: readonly ExpressionParts[];
  readonly orderBy: readonly ExpressionParts[];
  readonly preceding: ast.Expression;
  readonly following?: ast.Expression | undefined;
}

interface SizedWindow {
  /** Takes a time attribute, or in batch mode any timestamp. */
  on<C extends string>(time: Term<unknown, C>): { as<A extends string>(alias: Alias<A>): GroupWindow<A, C> };
}

interface OrderedWindow<C extends string> {
  /** How far back the window reaches. The default is `UNBOUNDED_RANGE`. */
  preceding(length: Length): OrderedWindow<C>;
  /** The default is the current row, with those of its time if the window is a range. */
  following(length: Length): OrderedWindow<C>;
  as<A extends string>(alias: Alias<A>): OverWindow<A, C>;
}

interface PartitionedWindow<C extends string> {
  orderBy<const E extends readonly Term[]>(...keys: E): OrderedWindow<C | ReadsOf<E[number]>>;
}

const windows = new WeakMap<object, GroupWindowParts | OverWindowParts>();

export function windowParts(window: unknown): GroupWindowParts | OverWindowParts {
  const parts = windows.get(window as object);
  if (parts !== undefined) return parts;
  throw invalid(
    'window() takes a window that has its alias.',
    "Write Tumble.over(…).on(…).as('w'), or Over.orderBy(…).as('w').",
  );
}

function windowOf<W extends Term>(parts: GroupWindowParts | OverWindowParts): W {
  const window = {} as W;
  windows.set(window, parts);
  return window;
}

function aliasOf(alias: unknown): string {
  const name = typeof alias === 'object' ? columnNameOf(partsOf(alias).node) : alias;
  checkText(name, "A window's alias");
  return name;
}

function sized(kind: GroupWindowParts['kind'], ...given: readonly Length[]): SizedWindow {
  const lengths = given.map(nodeOf);
  return {
    on: (time) => ({ as: (alias) => windowOf({ kind, lengths, time: partsOf(time).node, alias: aliasOf(alias) }) }),
  };
}

function ordered<C extends string>(parts: Omit<OverWindowParts, 'kind' | 'alias'>): OrderedWindow<C> {
  return {
    preceding: (length) => ordered({ ...parts, preceding: nodeOf(length) }),
    following: (length) => ordered({ ...parts, following: nodeOf(length) }),
    as: (alias) => windowOf({ ...parts, kind: 'OVER', alias: aliasOf(alias) }),
  };
}

function partitioned<C extends string>(keys: readonly Term[]): PartitionedWindow<C> {
  const partitionBy = keys.map(partsOf);
  return {
    orderBy: (...order) => ordered({ partitionBy, orderBy: order.map(partsOf), preceding: marked('UNBOUNDED_RANGE') }),
  };
}

/** Windows of one size that follow each other. */
export const Tumble = { over: (size: Length): SizedWindow => sized('TUMBLE', size) };

/** Windows of one size that start at steady steps, and may overlap. */
export const Slide = {
  over: (size: Length): { every(slide: Length): SizedWindow } => ({ every: (slide) => sized('HOP', slide, size) }),
};

/** Windows that end when no row has come for a while. */
export const Session = { withGap: (gap: Length): SizedWindow => sized('SESSION', gap) };

export const Over = {
  ...partitioned<never>([]),
  partitionBy: <const E extends readonly Term[]>(...keys: E): PartitionedWindow<ReadsOf<E[number]>> =>
    partitioned(keys),
};
