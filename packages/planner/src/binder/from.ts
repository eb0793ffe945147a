import { errorAt } from '@millrace/core/internal';
import type * as ast from '@millrace/sql';
import { ONE_EMPTY_ROW } from '../logical/build.js';
import type { BindContext } from './context.js';
import { plainNameOf } from './function-names.js';
import { bindJoin } from './join.js';
import { bindFunctionJoin } from './lateral-join.js';
import { bindMatchRecognize } from './match-recognize.js';
import { bindNamedTable } from './named-table.js';
import { type Relation, relationOf } from './scope.js';
import { isWindowFunction } from './window-shape.js';
import { bindWindowTable } from './window-table.js';

export const NO_TABLES: Relation = { node: ONE_EMPTY_ROW, tables: [], columns: [] };

/** `hints` are those of the SELECT. */
export function bindFrom(node: ast.TableReference, context: BindContext, hints: readonly ast.Hint[]): Relation {
  const bindInput = (input: ast.TableReference): Relation => bindFrom(input, context, hints);
  switch (node.kind) {
    case 'table':
      refuseTimeTravel(node);
      return bindNamedTable(node, context);
    case 'derived-table':
      refuseTimeTravel(node);
      return relationOf(context.statement.bindQuery(node.query, context), [], node.alias);
    case 'match-recognize':
      return bindMatchRecognize(node, bindInput(node.input), context);
    case 'join':
      return bindJoin(node, context, hints, bindInput);
    case 'function-table':
    case 'unnest': {
      const name = node.kind === 'unnest' ? '' : plainNameOf(node);
      if (node.kind === 'function-table' && isWindowFunction(name))
        return bindWindowTable(node, name, context, bindInput);
      return bindFunctionJoin({ type: 'CROSS', natural: false, span: node.span }, NO_TABLES, node, context);
    }
  }
}

function refuseTimeTravel({ asOf }: ast.NamedTable | ast.DerivedTable): void {
  if (asOf === undefined) return;
  throw errorAt(asOf.span, 'UNSUPPORTED', 'FOR SYSTEM_TIME AS OF only works on the right side of a join.', {
    hint: 'No catalog here keeps earlier versions of a table.',
  });
}
