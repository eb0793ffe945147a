import { ChangelogMode, formatType, quote, type Sink } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import { canCast, castTo } from '@millrace/functions';
import { columnsOf } from '../expressions.js';
import type { SinkTable } from '../logical/nodes.js';
import { isSubset } from '../logical/unique-keys.js';
import { nameHint } from '../name-hint.js';
import { calc } from './calc.js';
import type { Lowering } from './lowering.js';
import { type Changes, changelogOf, type Stream } from './stream.js';

export function emitSink(query: Stream, declared: SinkTable, sink: Sink, lowering: Lowering): void {
  const table = withImpliedKey(declared, sink);
  checkAbilities(table, sink);
  const stream = withSinkMetadata(query, table, sink, lowering);
  const input = emitChanges(stream, table, sink, lowering);
  const { notNullEnforcer, lengthEnforcer } = lowering.settings;
  const { reference, metadata, overwrite, staticPartition } = table;
  const base = { inputs: [input], fields: stream.fields, changelog: lowering.nodes[input].changelog };
  lowering.add({
    kind: 'sink',
    ...base,
    table: reference,
    metadata,
    overwrite,
    staticPartition,
    notNullEnforcer,
    lengthEnforcer,
  });
}

function withImpliedKey(table: SinkTable, { impliedKey }: Sink): SinkTable {
  if (impliedKey === undefined || table.reference.primaryKey.length > 0) return table;
  return { ...table, reference: { ...table.reference, primaryKey: impliedKey } };
}

function checkAbilities({ reference, overwrite, staticPartition, span }: SinkTable, sink: Sink): void {
  const lacking =
    overwrite && !sink.withOverwrite
      ? 'INSERT OVERWRITE'
      : staticPartition.length > 0 && !sink.withStaticPartition
        ? 'PARTITION'
        : undefined;
  if (lacking !== undefined)
    throw errorAt(span, 'VALIDATION', `The connector of ${quote(reference.name)} does not take ${lacking}.`);
}

function withSinkMetadata(
  query: Stream,
  { reference, fields, metadata, span }: SinkTable,
  { metadata: taken = {} }: Sink,
  lowering: Lowering,
): Stream {
  const width = reference.columns.length;
  const values = columnsOf(fields).map((value, i) => {
    if (i < width) return value;
    const key = metadata[i - width];
    if (!Object.hasOwn(taken, key)) {
      const hint = [nameHint(key, Object.keys(taken), 'keys'), 'Declare a column that is only read as VIRTUAL.'];
      throw errorAt(span, 'VALIDATION', `The sink of ${quote(reference.name)} takes no metadata ${quote(key)}.`, {
        hint: hint.join('\n').trim(),
      });
    }
    if (canCast(value.type, taken[key])) return castTo(value, taken[key]);
    throw errorAt(
      span,
      'VALIDATION',
      `The metadata ${quote(key)} is ${formatType(taken[key])}, and ${formatType(value.type)} cannot be cast to that.`,
    );
  });
  return calc(
    query,
    undefined,
    values,
    fields.map((field, i) => ({ ...field, type: values[i].type })),
    lowering,
  );
}

/** Gives the sink the kinds of row that it takes. */
function emitChanges(stream: Stream, table: SinkTable, sink: Sink, lowering: Lowering): number {
  const { changes } = stream;
  const offered = changelogOf(changes);
  const accepted = sink.changelogMode?.(offered) ?? ChangelogMode.INSERT_ONLY;
  if (changes === undefined) return stream.emit('retract');
  if (!offered.every((kind) => kind === '-U' || accepted.includes(kind))) throw refusal(changes, table, accepted);

  const keys = table.reference.primaryKey;
  const { upsertMaterialize } = lowering.settings;
  const isInOrder = stream.upsertKeys.some((key) => isSubset(key, keys));
  if (keys.length > 0 && (upsertMaterialize === 'FORCE' || (upsertMaterialize === 'AUTO' && !isInOrder))) {
    const base = { inputs: [stream.emit('retract')], fields: stream.fields, changelog: ChangelogMode.UPSERT };
    return lowering.add({ kind: 'upsert-materialize', ...base, keys, uniqueKey: stream.upsertKeys[0] });
  }
  return lowering.emitExactly(stream, accepted.includes('-U') ? 'retract' : keys.length > 0 ? { key: keys } : 'any');
}

function refusal({ cause }: Changes, { reference, span }: SinkTable, accepted: ChangelogMode): Error {
  const [takes, sends] = accepted.includes('+U') ? ['no deletes', 'deletes'] : ['only inserts', 'updates'];
  const waysOut = [
    cause.wayOut,
    'Write to a table that takes updates: an upsert sink with a PRIMARY KEY, or a format for change data.',
    "If the input ends, SET 'execution.runtime-mode' = 'batch' to write only the final result.",
  ];
  return errorAt(
    cause.span ?? span,
    'VALIDATION',
    `Table ${quote(reference.name)} takes ${takes}. ${cause.clause} makes the query send ${sends}.`,
    {
      hint: ['Ways out:', ...waysOut.flatMap((way) => (way === undefined ? [] : [`- ${way}`]))].join('\n'),
    },
  );
}
