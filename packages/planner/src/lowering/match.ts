import { errorAt } from '@millrace/core/internal';
import { isCall } from '../expressions.js';
import type { Match } from '../logical/nodes.js';
import type { MatchExpression } from '../physical/order-nodes.js';
import type { TimeDomain } from '../physical/plan.js';
import type { Lowering } from './lowering.js';
import { type ColumnTraits, plainColumns, type Stream } from './stream.js';
import { notATimeAttribute, timeOfOrder } from './time-attributes.js';

export function lowerMatch(node: Match, lowering: Lowering): Stream {
  const { inputs, fields, span, ...spec } = node;
  const input = lowering.lower(inputs[0]);
  const domain = lowering.isBatch ? 'event' : lowering.runsOn(streamingDomainOf(node, input));
  const traitsOf = ({ expression, values }: MatchExpression): ColumnTraits => {
    if (isCall(expression, 'PROCTIME')) return { time: 'processing' };
    const taken = expression.kind === 'column' ? values[expression.index] : undefined;
    const isOfLastRow = taken?.kind === 'last' && taken.variable === null && taken.offset === 0;
    return isOfLastRow && taken.value.kind === 'column' && taken.value.index === spec.order[0]?.column
      ? { time: domain }
      : {};
  };
  const columns = [...plainColumns(spec.partitionKeys.length), ...spec.measures.map(traitsOf)];
  return lowering.operator({ ...spec, domain }, [input], { fields, columns, changes: undefined, upsertKeys: [] });
}

function streamingDomainOf({ order, span }: Match, input: Stream): TimeDomain {
  if (input.changes !== undefined) {
    const { clause, span: at, wayOut } = input.changes.cause;
    throw errorAt(at ?? span, 'VALIDATION', `MATCH_RECOGNIZE takes only inserts. ${clause} sends it updates.`, {
      hint: wayOut,
    });
  }
  const domain = timeOfOrder(order, input);
  if (domain !== undefined) return domain;
  if (order.length > 0 && !order[0].descending)
    throw notATimeAttribute('The ORDER BY of MATCH_RECOGNIZE', input, order[0].column, span);
  throw errorAt(
    span,
    'VALIDATION',
    'On a stream, MATCH_RECOGNIZE needs an ORDER BY whose first key is an ascending time attribute.',
  );
}
