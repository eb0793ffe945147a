import { isString, type LogicalType, notNull, Types, withNullability } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import { castTo, commonType, type Expression } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import type { Frame, OverFunction } from '../physical/order-nodes.js';
import { bindAggregateCall } from './aggregate-call.js';
import { bindCount } from './constants.js';
import type { Clause } from './context.js';
import { bindExpression } from './expression.js';
import { definitionOfCall, OVER_ONLY_FUNCTIONS, plainNameOf } from './function-names.js';
import { NULL } from './literals.js';
import { dotted } from './scope.js';

/** `clause` is where the arguments stand. */
export function bindOverFunction(node: ast.CallExpression, frame: Frame, clause: Clause): OverFunction {
  const name = plainNameOf(node);
  if (!OVER_ONLY_FUNCTIONS.includes(name)) {
    const definition = definitionOfCall(node, clause.context);
    if (definition.kind === 'aggregate')
      return { kind: 'aggregate', call: bindAggregateCall(node, definition, clause), frame };
    throw errorAt(node.span, 'VALIDATION', `${dotted(node.name)} is no aggregate, so it takes no OVER.`);
  }
  const expectArguments = (min: number, max: number, usage: string): void => {
    if (node.args.length >= min && node.args.length <= max && !node.distinct && !node.star && !node.filter) return;
    throw errorAt(node.span, 'VALIDATION', `The function is written ${name}(${usage}) OVER (…).`);
  };
  if (name === 'NTILE') {
    expectArguments(1, 1, 'buckets');
    return { kind: 'ntile', buckets: bindCount(node.args[0], 'The number of buckets', 1, clause.context) };
  }
  if (name === 'LAG' || name === 'LEAD') {
    expectArguments(1, 3, 'value[, offset[, default]]');
    return bindOffsetFunction(node, name, clause);
  }
  expectArguments(0, 0, '');
  return { kind: 'ranking', function: name as (OverFunction & { kind: 'ranking' })['function'] };
}

function bindOffsetFunction(
  { args, nullTreatment }: ast.CallExpression,
  name: 'LAG' | 'LEAD',
  clause: Clause,
): OverFunction {
  const value = bindExpression(args[0], clause);
  const distance = args.length > 1 ? bindCount(args[1], `The offset of ${name}`, -Infinity, clause.context) : 1;
  const fallback: Expression = args.length > 2 ? bindExpression(args[2], clause) : NULL;
  const type =
    (isString(value.type) || value.type.kind === 'NULL' ? commonType([value.type, fallback.type]) : undefined) ??
    value.type;
  return {
    kind: 'offset',
    value: castTo(value, type),
    offset: name === 'LAG' ? 0 - distance : distance,
    fallback: castTo(fallback, type),
    ignoreNulls: nullTreatment === 'IGNORE',
  };
}

export function typeOfOverFunction(overFunction: OverFunction): LogicalType {
  switch (overFunction.kind) {
    case 'aggregate':
      return overFunction.call.type;
    case 'offset':
      return withNullability(
        overFunction.value.type,
        overFunction.value.type.nullable || overFunction.fallback.type.nullable,
      );
    case 'ntile':
      return notNull(Types.BIGINT);
    case 'ranking':
      return notNull(
        overFunction.function === 'PERCENT_RANK' || overFunction.function === 'CUME_DIST' ? Types.DOUBLE : Types.BIGINT,
      );
  }
}
