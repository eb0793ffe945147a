import type { Batch } from '@millrace/core';
import { type Environment, type Expression, ExpressionCompiler } from '@millrace/functions';
import type { NodeOf } from '@millrace/planner';
import type { Operator, OperatorContext } from '../operator.js';

export function createCalc({ filter, projection }: NodeOf<'calc'>, { out, environment }: OperatorContext): Operator {
  const transform = compileBatchLoop(filter, [projection], environment);
  return { onBatch: (batch) => out.addBatch(transform(batch)) };
}

export function createExpand({ projections }: NodeOf<'expand'>, { out, environment }: OperatorContext): Operator {
  const transform = compileBatchLoop(undefined, projections, environment);
  return { onBatch: (batch) => out.addBatch(transform(batch)) };
}

/** One loop that filters a batch and gives a row for each projection. An undefined projection keeps the row. */
export function compileBatchLoop(
  filter: Expression | undefined,
  projections: readonly (readonly Expression[] | undefined)[],
  environment: Environment,
): (batch: Batch) => Batch {
  const compiler = new ExpressionCompiler(environment);
  compiler.shareRepeats([filter, ...projections.flat()].filter((expression) => expression !== undefined));
  const keepsKinds = filter === undefined && projections.length === 1;
  const skip = filter === undefined ? '' : `if (${compiler.compile(filter)} !== true) continue;`;
  const sends = projections.map((projection) => {
    const result = projection === undefined ? 'row' : `[${projection.map((e) => compiler.compile(e)).join(', ')}]`;
    return `${keepsKinds ? '' : 'if (kinds !== undefined) resultKinds[count] = kinds[i];'} results[count++] = ${result};`;
  });
  return compiler.build(`return ({ rows, kinds }) => {
    const results = [], resultKinds = ${keepsKinds ? 'kinds' : 'kinds && []'};
    for (let i = 0, count = 0; i < rows.length; i++) {
      const row = rows[i];
      ${compiler.declarations()}
      ${skip}
      ${sends.join('\n')}
    }
    return { rows: results, kinds: resultKinds };
  };`);
}
