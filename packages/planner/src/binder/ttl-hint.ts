import { quote } from '@millrace/core';
import { errorAt, parseDuration } from '@millrace/core/internal';
import type * as ast from '@millrace/sql';
import type { HintedTtls } from '../logical/nodes.js';
import { isCalled } from './hints.js';

function entriesOf(hints: readonly ast.Hint[]): readonly ast.Property[] {
  return hints.flatMap(({ name, options }) => (name === 'STATE_TTL' ? options : []));
}

/** What the STATE_TTL hints of a SELECT say of the direct inputs of one of its joins, or of its aggregation. */
export function hintedTtls(inputs: readonly ast.TableReference[], hints: readonly ast.Hint[]): HintedTtls | undefined {
  const entries = entriesOf(hints);
  if (entries.length === 0) return undefined;
  return inputs.map((table) => {
    const entry = entries.find(({ key }) => isCalled(table, key));
    return entry && parseDuration(entry.value);
  });
}

/** A hint that names no table would otherwise be ignored unseen. */
export function checkTtlHints(from: ast.TableReference | undefined, hints: readonly ast.Hint[]): void {
  const example = { hint: "Write it as STATE_TTL('orders' = '3 d'), with the name or alias of a table in FROM." };
  const bare = hints.find(({ name, options }) => name === 'STATE_TTL' && options.length === 0);
  if (bare !== undefined) throw errorAt(bare.span, 'VALIDATION', 'The STATE_TTL hint gives no lifetime.', example);
  const isIn = (table: ast.TableReference | undefined, key: string): boolean =>
    table?.kind === 'join'
      ? isIn(table.left, key) || isIn(table.right, key)
      : table !== undefined && isCalled(table, key);
  for (const { key, value, span } of entriesOf(hints)) {
    if (!isIn(from, key)) throw errorAt(span, 'VALIDATION', `This SELECT reads no table ${quote(key)}.`, example);
    if (parseDuration(value) === undefined)
      throw errorAt(span, 'VALIDATION', `${quote(value)} is no duration.`, example);
  }
}
