import { quote } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import type { Versions } from '../logical/nodes.js';
import type { Lowering } from './lowering.js';
import type { Stream } from './stream.js';
import { notATimeAttribute } from './time-attributes.js';

/** Needs no operator. It only tells the join above which columns are the key and the time. */
export function lowerVersions({ inputs, timeColumn, keys, span }: Versions, lowering: Lowering): Stream {
  const input = lowering.lower(inputs[0]);
  const time = input.columns[timeColumn].time ?? (lowering.isBatch ? 'event' : undefined);
  if (time === undefined) throw notATimeAttribute('A temporal table function', input, timeColumn, span);
  if (lowering.isBatch && time === 'processing') {
    const { name } = input.fields[timeColumn];
    throw errorAt(span, 'VALIDATION', `In batch mode, the processing time ${quote(name)} tells no versions apart.`);
  }
  const columns = input.columns.map((_, i) => (i === timeColumn ? { time } : {}));
  return { ...input, columns, upsertKeys: [keys], pushedDown: undefined };
}
