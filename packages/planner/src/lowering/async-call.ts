import { MillraceError } from '@millrace/core';
import type { Evaluator } from '../evaluator.js';
import type { Correlate } from '../logical/nodes.js';
import type { PhysicalNode } from '../physical/plan.js';
import type { Lowering } from './lowering.js';
import { plainColumns, type Stream, timeTraitsOf } from './stream.js';

export function lowerAsyncCall(node: Correlate, lowering: Lowering): Stream {
  const { fields, call, condition, outer, scalar } = node;
  const input = lowering.lower(node.inputs[0]);
  const options = lowering.settings[scalar ? 'asyncScalar' : 'asyncTable'];
  const passed = scalar ? input.columns : input.columns.map(timeTraitsOf);
  const traits = {
    fields,
    columns: [...passed, ...plainColumns(fields.length - passed.length)],
    changes: input.changes,
    upsertKeys: scalar ? input.upsertKeys : [],
  };
  return lowering.operator({ kind: 'async-call', call, condition, outer, ...options }, [input], traits);
}

/** Refuses the async calls that could not be given an operator of their own. */
export function checkAsyncCalls(nodes: readonly PhysicalNode[], evaluator: Evaluator): void {
  if (!evaluator.hasAsyncFunctions) return;
  for (const node of nodes) {
    JSON.stringify(node.kind === 'async-call' ? [node.call.args, node.condition] : node, (_, part) => {
      if (part?.kind !== 'call' || !evaluator.isAsyncFunction(part.name)) return part;
      const label = evaluator.userCodeOf(part.name)?.label;
      throw new MillraceError('UNSUPPORTED', `The async function ${label} cannot be used ${placeOf(node)}.`, {
        hint: 'Call it in the SELECT list of a view or a sub-query.',
      });
    });
  }
}

function placeOf(node: PhysicalNode): string {
  if (node.kind === 'scan') return 'in a computed column or a watermark';
  if (node.kind === 'values') return 'in VALUES';
  if (node.kind === 'match') return 'on the values of a pattern';
  return node.kind === 'lookup-join' ? 'on the looked-up side of this join' : 'in the condition of this join';
}
