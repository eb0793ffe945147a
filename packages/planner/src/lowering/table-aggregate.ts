import { Types } from '@millrace/core';
import { columnAt, columnsOf, range } from '../expressions.js';
import { aggregate } from '../logical/build.js';
import type { TableAggregate } from '../logical/nodes.js';
import { lowerAggregate } from './aggregate.js';
import { calc } from './calc.js';
import type { Lowering } from './lowering.js';
import { plainColumns, type Stream, timeTraitsOf, windowAmong } from './stream.js';
import { checkRetractions, requireMethod } from './user-aggregates.js';

export function lowerTableAggregate(node: TableAggregate, lowering: Lowering): Stream {
  const { keys, aggregates, fields, span } = node;
  const input = lowering.lower(node.inputs[0]);
  if (lowering.isBatch || windowAmong(input.columns, keys) !== undefined) {
    const reason = `${lowering.isBatch ? 'a batch job' : 'a window'} sends each group's rows once`;
    requireMethod(aggregates, 'emitValue', { reason, span }, lowering);
    const grouped = lowerAggregate(aggregate(node.inputs[0], keys, aggregates, span), lowering, input);
    return unnested(node, grouped, lowering);
  }
  checkRetractions(aggregates, input, span, lowering);
  const incremental = !lowering.evaluator.lacks(aggregates[0], 'emitUpdateWithRetract');
  const cause = input.changes?.cause ?? { clause: 'A table aggregate', span, wayOut: 'Aggregate in windows.' };
  return lowering.operator(
    { kind: 'table-aggregate', keys, aggregates: [{ ...aggregates[0], incremental }] },
    [input],
    {
      fields,
      columns: plainColumns(fields.length),
      changes: { deletes: true, cause },
      upsertKeys: [],
    },
  );
}

/** A row for each element of the groups' last column, which it takes the place of. */
function unnested({ keys, fields }: TableAggregate, groups: Stream, lowering: Lowering): Stream {
  const args = [columnAt(groups.fields, keys.length)];
  const call = { kind: 'call', name: 'UNNEST', args, type: Types.row(fields.slice(keys.length)) } as const;
  const joinedFields = [...groups.fields, fields[keys.length]];
  const joined = lowering.operator({ kind: 'correlate', call, outer: false }, [groups], {
    fields: joinedFields,
    columns: [...groups.columns.map(timeTraitsOf), {}],
    changes: undefined,
    upsertKeys: [],
  });
  return calc(joined, undefined, columnsOf(joinedFields, [...range(keys.length), keys.length + 1]), fields, lowering);
}
