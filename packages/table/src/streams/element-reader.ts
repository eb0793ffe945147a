import {
  type Batch,
  BatchBuilder,
  type ChangelogMode,
  type Field,
  isMillraceError,
  MillraceError,
  quote,
  Row,
  toInternal,
  type Value,
} from '@millrace/core';
import type { Chunk } from './chunk.js';
import { type ElementFields, shapeOf } from './element-fields.js';
import { shown } from './errors.js';

/** A column of a stream's table. It holds the field with this name, or in an element without names this position. */
export interface PickedField extends Field {
  readonly from: { readonly name: string; readonly position: number } | 'timestamp';
}

export interface Reading {
  readonly picks: readonly PickedField[];
  /** Left out, the picks alone say what an element must have. */
  readonly elements: ElementFields | undefined;
  readonly changelogMode: ChangelogMode;
}

/** Turns elements into the engine's rows. */
export function chunkReader({ picks, elements: known, changelogMode }: Reading): (chunk: Chunk) => Batch {
  const converters = picks.map(({ name, type }) => toInternal(type, name));
  const names = new Set(known?.fields.map(({ name }) => name));
  const least = Math.max(...picks.map(({ from }) => (from === 'timestamp' ? 0 : from.position + 1)));
  const isOneArray = known === undefined && least === 1 && picks[0].type.kind === 'ARRAY';

  function fieldsOf(element: unknown): readonly unknown[] | Readonly<Record<string, unknown>> {
    const shape = known?.shape === 'value' || (isOneArray && Array.isArray(element)) ? 'value' : shapeOf(element);
    if (shape === 'named') {
      const record = (element instanceof Row ? element.toObject() : element) as Record<string, unknown>;
      if (known?.isGuessed) checkNames(record);
      const hasOtherNames =
        element instanceof Row && !picks.some(({ from }) => from !== 'timestamp' && from.name in record);
      if (!hasOtherNames) return record;
    }
    const values = shape === 'value' ? [element] : element instanceof Row ? element.toArray() : (element as unknown[]);
    if (known === undefined ? values.length >= least : values.length === names.size) return values;
    throw refusal(`It has ${values.length} field(s), and needs ${known === undefined ? least : names.size}.`);
  }

  function checkNames(record: object): void {
    for (const name of Object.keys(record)) {
      if (!names.has(name)) throw refusal(`It has the field ${quote(name)}, which the first elements lacked.`);
    }
  }

  function rowOf(element: unknown, timestamp: number | undefined): Value[] {
    const fields = fieldsOf(element);
    return picks.map(({ from }, i) => {
      if (from !== 'timestamp') {
        return converters[i](Array.isArray(fields) ? fields[from.position] : propertyOf(fields, from.name));
      }
      if (timestamp === undefined) throw refusal('It has no timestamp. Call assignTimestampsAndWatermarks().');
      return timestamp;
    });
  }

  return ({ elements, timestamps }) => {
    const batch = new BatchBuilder();
    for (const [i, element] of elements.entries()) {
      try {
        const kind = element instanceof Row ? element.getKind() : '+I';
        if (!changelogMode.includes(kind)) {
          const way = changelogMode.length === 1 ? ' fromChangelogStream() takes changes.' : '';
          throw refusal(`The table takes only ${changelogMode.join(', ')}.${way}`);
        }
        batch.add(rowOf(element, timestamps[i]), kind);
      } catch (error) {
        if (!isMillraceError(error)) throw error;
        const hint = known?.isGuessed
          ? "The types are those of the stream's first elements. returns() declares others."
          : undefined;
        throw new MillraceError(
          'BAD_RECORD',
          `The element ${shown(element)} does not fit its table. ${error.message}`,
          { hint },
        );
      }
    }
    return batch.take();
  };
}

function refusal(reason: string): MillraceError {
  return new MillraceError('BAD_RECORD', reason);
}

/** Sees a class's getters, but not what every object inherits. */
function propertyOf(record: object, name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(record, name) ? undefined : Reflect.get(record, name);
}
