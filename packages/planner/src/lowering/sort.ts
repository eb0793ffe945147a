import { errorAt } from '@millrace/core/internal';
import type { Sort } from '../logical/nodes.js';
import type { Lowering } from './lowering.js';
import { rank } from './rank.js';
import type { Stream } from './stream.js';
import { timeOfOrder } from './time-attributes.js';

export function lowerSort({ inputs, fields, order, offset, fetch, span }: Sort, lowering: Lowering): Stream {
  const input = lowering.lower(inputs[0]);
  const limited = (stream: Stream): Stream =>
    offset === 0 && fetch === undefined
      ? stream
      : lowering.operator({ kind: 'limit', offset, fetch }, [stream], stream);
  if (fetch === 0) return lowering.operator({ kind: 'values', rows: [] }, [], { ...input, changes: undefined });
  if (order.length === 0 && input.changes === undefined) {
    return limited(input.pushedDown?.({ limit: fetch === undefined ? undefined : offset + fetch }) ?? input);
  }
  if (fetch === undefined && lowering.isBatch)
    return limited(lowering.operator({ kind: 'sort', order }, [input], input));

  const time = timeOfOrder(order, input);
  if (fetch === undefined && time !== undefined && input.changes === undefined) {
    const columns = input.columns.map((traits) => ({ time: traits.time }));
    return limited(
      lowering.operator({ kind: 'temporal-sort', domain: lowering.runsOn(time), order }, [input], {
        ...input,
        columns,
      }),
    );
  }
  if (fetch === undefined && offset === 0) {
    throw errorAt(
      span,
      'VALIDATION',
      'A stream can only be sorted if it has no updates and the first key is an ascending time attribute.',
      {
        hint: "Add a LIMIT to keep the best rows up to date, or SET 'execution.runtime-mode' = 'batch'.",
      },
    );
  }
  const last = Math.min(offset + (fetch ?? Infinity), Number.MAX_SAFE_INTEGER);
  const ranking = {
    function: 'ROW_NUMBER',
    partitionKeys: [],
    order,
    first: offset + 1,
    last,
    withRank: false,
  } as const;
  return rank({ ...ranking, fields }, input, { clause: 'ORDER BY with LIMIT', span }, lowering);
}
