import type { Over } from '../logical/nodes.js';
import { isSubset } from '../logical/unique-keys.js';
import type { OverFunction } from '../physical/order-nodes.js';
import type { Lowering } from './lowering.js';
import { plainColumns, type Stream } from './stream.js';
import { timeOfOrder } from './time-attributes.js';
import { requireMethod } from './user-aggregates.js';

export function lowerOver({ inputs, fields, partitionKeys, order, functions, span }: Over, lowering: Lowering): Stream {
  const input = lowering.lower(inputs[0]);
  const parts = { kind: 'over', partitionKeys, order, functions } as const;
  const plain = { fields, columns: plainColumns(fields.length), changes: undefined, upsertKeys: input.upsertKeys };
  if (lowering.isBatch) return lowering.operator({ ...parts, strategy: 'batch' }, [input], plain);

  const sliding = functions.flatMap((each) =>
    each.kind === 'aggregate' && each.frame.start !== null ? [each.call] : [],
  );
  const wayRound = 'Start the frame at UNBOUNDED PRECEDING, or run in batch mode.';
  requireMethod(sliding, 'retract', { reason: 'rows leave its frame', wayOut: wayRound, span }, lowering);

  const time = timeOfOrder(order, input);
  if (time !== undefined && input.changes === undefined && !functions.some(looksAhead)) {
    const columns = plain.columns.map((_, i) => ({ time: input.columns[i]?.time }));
    return lowering.operator({ ...parts, strategy: lowering.runsOn(time) }, [input], { ...plain, columns });
  }
  const wayOut = 'Order the window by an ascending time attribute, and let it end at the current row.';
  const changes = { deletes: true, cause: input.changes?.cause ?? { clause: 'This OVER window', span, wayOut } };
  const upsertKeys = input.upsertKeys.filter((key) => isSubset(partitionKeys, key));
  return lowering.operator({ ...parts, strategy: 'updating' }, [input], { ...plain, changes, upsertKeys });
}

function looksAhead(overFunction: OverFunction): boolean {
  switch (overFunction.kind) {
    case 'aggregate':
      return overFunction.frame.end === null || overFunction.frame.end > 0;
    case 'offset':
      return overFunction.offset > 0;
    case 'ranking':
      return overFunction.function === 'PERCENT_RANK' || overFunction.function === 'CUME_DIST';
    case 'ntile':
      return true;
  }
}
