import { quote } from '@millrace/core';
import { errorAt, suggestion } from '@millrace/core/internal';
import { builtInFunctions, type FunctionDefinition } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import type { BindContext } from './context.js';
import { dotted } from './scope.js';

/** The upper-case name of a call that may be to one of the planner's own functions, or else ''. */
export function plainNameOf({ name }: { readonly name: ast.Path }): string {
  return name.length === 1 ? name[0].name.toUpperCase() : '';
}

export const OVER_ONLY_FUNCTIONS = [
  'ROW_NUMBER',
  'RANK',
  'DENSE_RANK',
  'PERCENT_RANK',
  'CUME_DIST',
  'NTILE',
  'LAG',
  'LEAD',
];

/** The functions that the planner binds itself, and what to say of one that stands elsewhere. */
const PLACES: readonly (readonly [RegExp, string])[] = [
  [new RegExp(`^(${OVER_ONLY_FUNCTIONS.join('|')})$`), 'needs an OVER clause'],
  [
    /^(GROUPING|GROUPING_ID|GROUP_ID)$/,
    'can only be used in the SELECT list, HAVING or ORDER BY of a query with GROUP BY',
  ],
  [/^(TUMBLE|HOP|SESSION|CUMULATE)$/, 'belongs in FROM, or by itself in GROUP BY'],
  [/^(TUMBLE|HOP|SESSION)_(START|END|ROWTIME|PROCTIME)$/, 'needs a GROUP BY with the same window and arguments'],
  [/^(FIRST|LAST|PREV|NEXT|CLASSIFIER|MATCH_ROWTIME|MATCH_PROCTIME)$/, 'can only be used in MATCH_RECOGNIZE'],
];

export function definitionOfCall(
  node: Pick<ast.CallExpression, 'name' | 'span'>,
  context: BindContext,
): FunctionDefinition {
  const definition = context.statement.snapshot.functionNamed(node.name);
  if (definition !== undefined) return definition;
  const place = PLACES.find(([names]) => names.test(plainNameOf(node)))?.[1];
  if (place !== undefined) throw errorAt(node.span, 'VALIDATION', `${plainNameOf(node)} ${place}.`);
  const known = builtInFunctions().flatMap(({ name, syntax }) =>
    syntax === undefined || name === plainNameOf(node) ? [] : [name],
  );
  throw errorAt(node.name[0].span, 'NOT_FOUND', `There is no function ${quote(dotted(node.name))}.`, {
    hint: suggestion(dotted(node.name), known),
  });
}
