import type { RowData } from '@millrace/core';
import type { OperatorContext, Output } from '../../operator.js';
import type { KeyedState, StateAccess } from '../../state/state.js';
import { type RowBag, RowBags } from '../changelog/row-bag.js';
import { type JoinSide, LEFT, RIGHT } from './join-side.js';
import { RowLifetime } from './row-lifetime.js';

/** The rows that a join holds of one input, by key. */
export class HeldRows {
  readonly state: KeyedState<RowBag>;
  readonly byOwnRow: StateAccess<RowBag>;
  readonly byOtherRow: StateAccess<RowBag>;
  readonly #bags: RowBags;
  readonly #lifetime: RowLifetime | undefined;

  constructor(side: JoinSide, other: JoinSide, context: OperatorContext, { countsMatches = false } = {}) {
    this.state = context.state(side.name, side.keyTypes);
    this.byOwnRow = this.state.by(side.keyColumns);
    const ttl = context.expiry?.ttlOf(side.name === 'left' ? LEFT : RIGHT) ?? 0;
    this.#lifetime = context.expiry && ttl > 0 ? new RowLifetime(this.state, ttl, context.expiry) : undefined;
    const byOtherRow = this.state.by(other.keyColumns);
    this.byOtherRow = this.#lifetime?.hidingExpired(byOtherRow) ?? byOtherRow;
    this.#bags = new RowBags(side.fields, { countsMatches, uniqueKey: side.uniqueKey });
  }

  /** Says whether the row is the first of its key. */
  add(row: RowData, matches = 0): boolean {
    const bag = this.byOwnRow.get(row);
    const filled = bag ?? this.#bags.of(row, matches);
    if (bag === undefined) this.byOwnRow.set(row, filled);
    else this.#bags.add(bag, row, matches);
    this.touch(filled, filled.rows.length - 1);
    return bag === undefined;
  }

  /** Notes that a row, or its count of matches, has been written. */
  touch(bag: RowBag, position: number): void {
    if (this.#lifetime !== undefined) this.#lifetime.touch(bag, position);
    else if (bag.times !== undefined) bag.times = undefined;
  }

  /** Gives up every row. */
  *drain(out: Output, handle: (row: RowData) => void): Generator<void> {
    for (const [key, { rows }] of this.state.entries()) {
      this.state.byKey.delete(key);
      for (const row of rows) {
        if (row !== null) handle(row);
        if (out.full) yield;
      }
    }
  }

  /** Says whether the row was there. */
  remove(row: RowData): boolean {
    const bag = this.byOwnRow.get(row);
    if (bag === undefined || this.#bags.remove(bag, row) === 'none') return false;
    if (bag.rows.length === 0) this.byOwnRow.delete(row);
    return true;
  }
}

/** Notes which inputs have ended. Rows need not be held for an input that will bring no more. */
export class EndedInputs {
  readonly #ended: StateAccess<readonly number[]>;

  constructor(context: OperatorContext) {
    this.#ended = context.state<readonly number[]>('ended', []).byKey;
  }

  add(input: number): void {
    this.#ended.set([], [...(this.#ended.peek([]) ?? []), input]);
  }

  has(input: number): boolean {
    return this.#ended.peek([])?.includes(input) ?? false;
  }
}
