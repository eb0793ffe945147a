import { type CatalogTable, type Field, type LogicalType, quote, Row, Types, withNullability } from '@millrace/core';
import { invalid } from '../api/arguments.js';
import { fieldNamesOf, inferType, isRecord, ownValue, recordOf } from '../api/infer-type.js';
import { warn } from '../results/warnings.js';
import { interruptionOf } from '../session/interruption.js';
import type { Session } from '../session/session.js';
import { shown } from './errors.js';
import { lineageOf, rootOf, type StreamNode } from './nodes.js';
import { Preview } from './preview.js';

/** How long planning waits for a first element, in milliseconds, before it says so. */
const PATIENCE = 10_000;
const DECLARE = 'Declare the type with returns(), or the columns in a Schema.';

export type Shape = 'value' | 'positional' | 'named';

/** What is known of a stream's elements. A lone value is the field `f0`. */
export interface ElementFields {
  readonly fields: readonly Field[];
  /** Left out, each element has its own. */
  readonly shape?: Shape;
  /** The fields were read off the first elements, so a later one may have others. */
  readonly isGuessed?: boolean;
}

export function shapeOf(element: unknown): Shape {
  if (element instanceof Row) return element.getFieldNames() === undefined ? 'positional' : 'named';
  return Array.isArray(element) ? 'positional' : isRecord(element) ? 'named' : 'value';
}

/** The columns of a stream's table that its elements hold. */
export function physicalFields({ columns }: CatalogTable): Field[] {
  return columns.flatMap((each) => (each.kind === 'physical' ? [{ name: each.name, type: each.type }] : []));
}

/** The fields that are known without reading any element. */
export async function declaredFields(node: StreamNode): Promise<ElementFields | undefined> {
  const last = lineageOf(node).find(({ kind }) => kind !== 'filter' && kind !== 'watermarks');
  if (last?.kind === 'query') return { fields: (await last.output).fields };
  if (last?.kind !== 'typed') return undefined;
  const { type } = last;
  return type.kind === 'ROW' ? { fields: type.fields } : { fields: [{ name: 'f0', type }], shape: 'value' };
}

export async function elementFields(node: StreamNode, session: Session): Promise<ElementFields> {
  const declared = await declaredFields(node);
  if (declared !== undefined) return declared;
  const root = rootOf(node);
  if (root.kind === 'query') throw invalid("The type of what a function makes of a Table's rows is unknown.", DECLARE);
  const preview = Preview.until(root, interruptionOf(session));
  const sample = await sampleOf(node, preview);
  if (sample.length === 0) throw invalid('The stream has no element to learn its type from.', DECLARE);
  const found = inferFields(sample);
  const blank = found.fields.find(({ type }) => isBlank(type));
  if (blank !== undefined)
    throw invalid(`The stream has no value to learn the type of ${quote(blank.name)} from.`, DECLARE);
  if (preview.isWhole) return found;
  return { ...found, fields: found.fields.map(widenField), isGuessed: true };
}

/** The fields among `names` that no element has, where all the elements are at hand and have named fields. */
export async function absentFields(
  node: StreamNode,
  names: readonly string[],
  session: Session,
): Promise<{ absent: string[]; present: string[] }> {
  const root = rootOf(node);
  const sample =
    root.kind === 'origin' && root.origin.isCollection
      ? await sampleOf(node, Preview.until(root, interruptionOf(session)))
      : [];
  if (sample.length === 0 || sample.some((element) => shapeOf(element) !== 'named')) return { absent: [], present: [] };
  const records = sample.map(recordOf);
  return { absent: names.filter((name) => !records.some((record) => name in record)), present: fieldNamesOf(records) };
}

async function sampleOf(node: StreamNode, preview: Preview): Promise<readonly unknown[]> {
  const enough = (sample: readonly unknown[]): boolean =>
    sample.length > 0 && !inferFields(sample).fields.some(({ type }) => isBlank(type));
  const warning = `Planning waits for an element of a stream, to learn its type. ${DECLARE}`;
  const timer = setTimeout(() => warn(warning), PATIENCE);
  return preview.sample(node, enough).finally(() => clearTimeout(timer));
}

function inferFields(sample: readonly unknown[]): ElementFields {
  const shape = shapeOf(sample[0]);
  const odd = sample.findIndex((element) => shapeOf(element) !== shape);
  if (odd >= 0) throw invalid(`The elements ${shown(sample[0])} and ${shown(sample[odd])} differ in shape.`, DECLARE);
  const records = sample.map((element) => (shape === 'named' ? recordOf(element) : byPosition(element, shape)));
  const fields = fieldNamesOf(records).map((name) => {
    const values = records.map((record) => ownValue(record, name));
    return { name, type: withNullability(inferType(values, name), true) };
  });
  if (fields.length === 0) throw invalid("The stream's elements have no fields.", DECLARE);
  return { fields, shape };
}

function byPosition(element: unknown, shape: Shape): Record<string, unknown> {
  const values = shape === 'value' ? [element] : element instanceof Row ? element.toArray() : (element as unknown[]);
  return Object.fromEntries(values.map((value, i) => [`f${i}`, value]));
}

/** Some part of it has only ever been null or empty. */
function isBlank(type: LogicalType): boolean {
  if (type.kind === 'ARRAY') return isBlank(type.element);
  if (type.kind === 'MAP') return isBlank(type.key) || isBlank(type.value);
  return type.kind === 'ROW' ? type.fields.some((field) => isBlank(field.type)) : type.kind === 'NULL';
}

function widenField({ name, type }: Field): Field {
  return { name, type: withNullability(widen(type), true) };
}

/** A type for whatever values of the same class may follow. */
function widen(type: LogicalType): LogicalType {
  switch (type.kind) {
    case 'INT':
      return Types.DOUBLE;
    case 'DECIMAL':
      return Types.decimal(38, 18);
    case 'TIME':
      return Types.time(3);
    case 'ARRAY':
      return { ...type, element: widen(type.element) };
    case 'MAP':
      return { ...type, key: widen(type.key), value: widen(type.value) };
    case 'ROW':
      return { ...type, fields: type.fields.map(widenField) };
    default:
      return type;
  }
}
