import { digestOf } from '../expressions.js';
import type { Correlate, Expand, Union, Values } from '../logical/nodes.js';
import { traitsOf } from './calc.js';
import type { Lowering } from './lowering.js';
import { changelogOf, plainColumns, type Stream, timeTraitsOf } from './stream.js';

export function lowerValues({ fields, rows }: Values, lowering: Lowering): Stream {
  return lowering.operator({ kind: 'values', rows }, [], {
    fields,
    columns: plainColumns(fields.length),
    changes: undefined,
    upsertKeys: [],
  });
}

export function lowerExpand(
  { inputs, fields, projections }: Expand,
  lowering: Lowering,
  input: Stream = lowering.lower(inputs[0]),
): Stream {
  const columns = projections[0].map((expression, i) =>
    projections.every((other) => digestOf(other[i]) === digestOf(expression))
      ? timeTraitsOf(traitsOf(expression, input, lowering))
      : {},
  );
  return lowering.operator({ kind: 'expand', projections }, [input], {
    fields,
    columns,
    changes: input.changes,
    upsertKeys: [],
  });
}

export function lowerCorrelate({ inputs, fields, call, condition, outer }: Correlate, lowering: Lowering): Stream {
  const input = lowering.lower(inputs[0]);
  const columns = [...input.columns.map(timeTraitsOf), ...plainColumns(fields.length - input.fields.length)];
  return lowering.operator({ kind: 'correlate', call, condition, outer }, [input], {
    fields,
    columns,
    changes: input.changes,
    upsertKeys: [],
  });
}

export function lowerUnion(node: Union, lowering: Lowering): Stream {
  const { fields } = node;
  const inputs = node.inputs.map((input) => lowering.lower(input));
  const columns = inputs[0].columns.map(({ time, window }, i) => ({
    time: inputs.every(({ columns }) => columns[i].time === time) ? time : undefined,
    window: inputs.every(({ columns }) => JSON.stringify(columns[i].window) === JSON.stringify(window))
      ? window
      : undefined,
  }));
  const cause = inputs.find((input) => input.changes !== undefined)?.changes?.cause;
  const changes = cause && { cause, deletes: inputs.some((input) => input.changes?.deletes) };
  const emit = (): number =>
    lowering.add({
      kind: 'union',
      inputs: inputs.map((input) => input.emit('retract')),
      fields,
      changelog: changelogOf(changes),
    });
  return { fields, columns, changes, upsertKeys: [], emit };
}
