import { errorAt } from '@millrace/core/internal';
import type * as ast from '@millrace/sql';
import type { TemporalJoin } from '../logical/nodes.js';
import { isCalled, propertiesOf } from './hints.js';

export function lookupHintFor(table: ast.TableReference, hints: readonly ast.Hint[]): TemporalJoin['lookupHint'] {
  if (table.kind !== 'table') return undefined;
  const hint = hints.find((candidate) => candidate.name === 'LOOKUP' && isCalled(table, hintedTableOf(candidate)));
  return hint && { options: propertiesOf(hint), span: hint.span };
}

function hintedTableOf(hint: ast.Hint): string {
  const { table } = propertiesOf(hint);
  if (table !== undefined) return table;
  throw errorAt(
    hint.span,
    'INVALID_OPTION',
    "The LOOKUP hint needs 'table', the name or alias of the table to look up.",
  );
}

/** A hint that names no table would otherwise be ignored unseen. */
export function checkLookupHints(from: ast.TableReference | undefined, hints: readonly ast.Hint[]): void {
  const appliesIn = (table: ast.TableReference | undefined, hint: ast.Hint): boolean =>
    table?.kind === 'join' &&
    (('asOf' in table.right && table.right.asOf !== undefined && lookupHintFor(table.right, [hint]) !== undefined) ||
      appliesIn(table.left, hint) ||
      appliesIn(table.right, hint));
  const stray = hints.find((hint) => hint.name === 'LOOKUP' && !appliesIn(from, hint));
  if (stray === undefined) return;
  throw errorAt(
    stray.span,
    'VALIDATION',
    'The LOOKUP hint names no table that this SELECT joins with FOR SYSTEM_TIME AS OF.',
  );
}
