import { type Field, formatType, quote, type Source } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import { canCast, castTo, column, type Expression } from '@millrace/functions';
import { ascending, range, referencesOf, substitute } from '../expressions.js';
import { isIdentity } from '../logical/build.js';
import type { Scan } from '../logical/nodes.js';
import { nameHint } from '../name-hint.js';
import type { TableRead } from '../physical/table-nodes.js';
import { fold } from '../rules/fold-constants.js';
import type { Lowering } from './lowering.js';

/** Asks the source for no more than these columns of the table take. */
export function tableReadOf(scan: Scan, columns: readonly number[], lowering: Lowering): TableRead {
  const { table } = scan;
  const source = lowering.sourceOf(table);
  const physical = table.reference.columns;
  const offered = metadataOf(scan, source);
  const definitions = columns.map((index) => table.definitions[index]);
  const read = ascending(referencesOf(definitions));
  const wanted = read.filter((index) => index < physical.length);
  const projection = source.withProjection !== undefined && wanted.length < physical.length ? wanted : undefined;
  const metadata = read.filter((index) => index >= physical.length).map((index) => index - physical.length);

  const stored: Expression[] = [];
  const given = projection ?? range(physical.length);
  for (const [at, index] of given.entries()) stored[index] = column(at, physical[index].type);
  for (const [at, index] of metadata.entries()) {
    stored[physical.length + index] = castTo(
      column(given.length + at, offered[index].type),
      table.metadata[index].type,
    );
  }
  const computed = definitions.map((definition) => fold(substitute(definition, stored), lowering.evaluator));
  return {
    table: table.reference,
    projection,
    metadata: metadata.map((index) => offered[index].name),
    computed: isIdentity(computed, given.length + metadata.length) ? undefined : computed,
  };
}

/** The table's metadata in the source's own types. Even that which is not read must exist. */
function metadataOf({ table, span }: Scan, { metadata = {} }: Source): Field[] {
  return table.metadata.map(({ name, type }) => {
    if (!Object.hasOwn(metadata, name)) {
      throw errorAt(
        span,
        'VALIDATION',
        `The source of ${quote(table.reference.name)} has no metadata ${quote(name)}.`,
        {
          hint: nameHint(name, Object.keys(metadata), 'keys'),
        },
      );
    }
    if (canCast(metadata[name], type)) return { name, type: metadata[name] };
    throw errorAt(
      span,
      'VALIDATION',
      `The metadata ${quote(name)} is ${formatType(metadata[name])}, which cannot be cast to ${formatType(type)}.`,
    );
  });
}
