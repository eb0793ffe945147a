import { type Field, quote } from '@millrace/core';
import { errorAt, locating } from '@millrace/core/internal';
import { applyFunction, type Call, definitionOf, type TableFunction } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import type { Clause } from './context.js';
import { bindArguments } from './expression.js';
import { definitionOfCall } from './function-names.js';
import { dotted } from './scope.js';

export interface TableCall {
  readonly call: Call;
  readonly fields: readonly Field[];
}

export function bindTableCall(node: ast.FunctionTable | ast.UnnestTable, clause: Clause): TableCall {
  const args = node.args.map((arg) => {
    if (arg.kind !== 'table-argument' && arg.kind !== 'descriptor') return arg;
    if (arg.kind === 'table-argument' && arg.table.kind === 'derived-table') {
      return { kind: 'scalar-query', query: arg.table.query, span: arg.span } as const;
    }
    throw errorAt(arg.span, 'UNSUPPORTED', 'Only TUMBLE, HOP, CUMULATE and SESSION take a table or a descriptor.');
  });
  const definition = node.kind === 'unnest' ? unnestFunction(node) : tableFunction(node, clause);
  const bound = bindArguments(
    { args, argNames: node.kind === 'unnest' ? undefined : node.argNames },
    definition,
    clause,
  );
  const call = locating(node.span, () => applyFunction(definition, bound));
  if (call.kind !== 'call' || call.type.kind !== 'ROW') {
    throw errorAt(node.span, 'INTERNAL', `The table function ${definition.name} gives no rows.`);
  }
  const { fields } = call.type;
  // In `UNNEST(tags) AS tag`, the alias also names the one column.
  const isLone = fields.length === 1 && fields[0].name === 'EXPR$0' && node.alias?.columns === undefined;
  const name = isLone ? node.alias?.name.name : undefined;
  return { call, fields: name === undefined ? fields : [{ ...fields[0], name }] };
}

function unnestFunction({ args, withOrdinality, span }: ast.UnnestTable): TableFunction {
  if (args.length === 1) return definitionOf(withOrdinality ? 'UNNEST_WITH_ORDINALITY' : 'UNNEST', 'table');
  throw errorAt(span, 'VALIDATION', 'UNNEST takes one collection.', { hint: 'Join one UNNEST for each.' });
}

function tableFunction(node: ast.FunctionTable, { context }: Clause): TableFunction {
  const definition = definitionOfCall(node, context);
  if (definition.kind === 'table') return definition;
  throw errorAt(node.span, 'VALIDATION', `${quote(dotted(node.name))} is no table function.`);
}
