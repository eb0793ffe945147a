import { quote } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import type * as ast from '@millrace/sql';
import { visit } from '@millrace/sql';
import type { JoinHint } from '../logical/nodes.js';
import { isCalled } from './hints.js';

const NAMES: readonly string[] = ['BROADCAST', 'SHUFFLE_HASH', 'SHUFFLE_MERGE', 'NEST_LOOP'];

const isJoinHint = (hint: ast.Hint): hint is ast.Hint & Pick<JoinHint, 'name'> => NAMES.includes(hint.name);

/** What the join hints of a SELECT say of the direct inputs of one of its joins, in their order. */
export function joinHintsOf({ left, right }: ast.JoinedTable, hints: readonly ast.Hint[]): JoinHint[] | undefined {
  const found = hints.filter(isJoinHint).flatMap(({ name, args }) =>
    args.flatMap((key): JoinHint[] => {
      if (isCalled(left, key)) return [{ name, side: 'left' }];
      return isCalled(right, key) ? [{ name, side: 'right' }] : [];
    }),
  );
  return found.length > 0 ? found : undefined;
}

/** A hint that names no table would otherwise be ignored unseen. */
export function checkJoinHints(query: ast.SelectQuery): void {
  for (const { name, args, span } of query.hints.filter(isJoinHint)) {
    const example = { hint: `Write it as ${name}(orders), with the name or alias of a table in FROM.` };
    if (args.length === 0) throw errorAt(span, 'VALIDATION', `The ${name} hint names no table.`, example);
    const unknown = new Set(args);
    visit(query, (node) => {
      if (!isNameable(node)) return;
      for (const key of args) if (isCalled(node, key)) unknown.delete(key);
    });
    const [key] = unknown;
    if (key !== undefined) throw errorAt(span, 'VALIDATION', `This SELECT reads no table ${quote(key)}.`, example);
  }
}

function isNameable(node: ast.Node): node is ast.TableReference {
  return ['table', 'derived-table', 'function-table', 'unnest', 'match-recognize'].includes(node.kind);
}
