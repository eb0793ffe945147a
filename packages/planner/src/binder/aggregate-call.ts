import { errorAt } from '@millrace/core/internal';
import { type AggregateCall, type AggregateFunction, resolveAggregate } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import type { Clause } from './context.js';
import { bindArguments, bindCondition } from './expression.js';
import { dotted } from './scope.js';

/** `clause` is where the arguments stand. */
export function bindAggregateCall(
  node: ast.CallExpression,
  definition: AggregateFunction,
  clause: Clause,
  isGrouping = false,
): AggregateCall {
  if (definition.emitsRows && !isGrouping) {
    throw errorAt(node.span, 'VALIDATION', `${dotted(node.name)} is a table aggregate, so it works only on groups.`);
  }
  if (node.withinGroup !== undefined) {
    throw errorAt(node.span, 'VALIDATION', `${definition.name} takes no WITHIN GROUP.`, {
      hint: 'Sort with ARRAY_SORT(ARRAY_AGG(…)).',
    });
  }
  if (node.star && definition.name !== 'COUNT') throw errorAt(node.span, 'VALIDATION', 'Only COUNT takes *.');
  if (!node.star && definition.name === 'COUNT' && node.args.length === 0) {
    throw errorAt(node.span, 'VALIDATION', 'COUNT needs an argument.', { hint: 'COUNT(*) counts rows.' });
  }
  return resolveAggregate(definition, bindArguments(node, definition, clause), {
    distinct: node.distinct,
    filter: node.filter && bindCondition(node.filter, { ...clause, name: 'FILTER' }),
    nulls: node.nullTreatment && (node.nullTreatment === 'IGNORE' ? 'ignore' : 'respect'),
  });
}
