import { type CatalogTable, type ChangelogMode, type LogicalType, quote, Types } from '@millrace/core';
import { suggestion } from '@millrace/core/internal';
import type * as ast from '@millrace/sql';
import { invalid } from '../api/arguments.js';
import { defineTable } from '../api/descriptors.js';
import { type ExpressionParts, timeMarkOf } from '../api/expression-parts.js';
import { column, columnNameOf, item, named, propertiesFrom, select } from '../api/syntax.js';
import { anonymousTable } from '../session/pins.js';
import type { Session } from '../session/session.js';
import { STREAM_SOURCE } from '../session/stream-sources.js';
import { absentFields, declaredFields, type ElementFields, elementFields, physicalFields } from './element-fields.js';
import type { PickedField, Reading } from './element-reader.js';
import { isOfCollection, lineageOf, type StreamNode } from './nodes.js';
import { StreamScan } from './stream-scan.js';

const NO_SCHEMA: ast.TableSchema = { columns: [], constraints: [] };

/** The table of a stream. A schema without physical columns adds to those of the elements. */
export async function queryBySchema(
  session: Session,
  node: StreamNode,
  changelogMode: ChangelogMode,
  schema = NO_SCHEMA,
): Promise<ast.Query> {
  const declares = schema.columns.some(({ kind }) => kind === 'physical-column');
  const elements = await (declares ? declaredFields(node) : elementFields(node, session));
  const table = await defineTable(session, { ...schema, options: optionsOf(node) }, elements?.fields);
  const fields = physicalFields(table);
  if (elements === undefined) {
    const names = fields.map(({ name }) => name);
    const { absent, present } = await absentFields(node, names, session);
    if (absent.length > 0) throw noField(absent[0], present);
  }
  const picks = fields.map((field, i): PickedField => {
    if (elements !== undefined) return { ...field, from: placeIn(elements, field.name, i, fields) };
    return { ...field, from: { name: field.name, position: Number(/^f(\d+)$/.exec(field.name)?.[1] ?? i) } };
  });
  return select(tableOf(node, table, { picks, elements, changelogMode }));
}

interface Choice {
  /** Of the element's field. */
  readonly source: string;
  readonly name: string;
  readonly time: 'rowtime' | 'proctime' | undefined;
}

/** The table of a stream whose fields are picked, reordered and renamed by expressions. */
export async function queryByFields(session: Session, node: StreamNode, list: readonly Choice[]): Promise<ast.Query> {
  const elements = await elementFields(node, session);
  const wanted = list.filter(({ time }) => time === undefined).map(({ source }) => ({ name: source }));
  const picks = list.flatMap(({ source, name, time }, i): PickedField[] => {
    if (time !== undefined) return time === 'rowtime' ? [{ name, type: Types.timestamp(3), from: 'timestamp' }] : [];
    const from = placeIn(elements, source, i, wanted);
    return [{ name, type: elements.fields[from.position].type, from }];
  });
  const rowtime = list.find(({ time }) => time === 'rowtime');
  if (rowtime !== undefined && !mayHaveTime(node)) {
    throw invalid(
      `${quote(rowtime.name)} cannot be the event time, since the stream's elements have no timestamps.`,
      'Call assignTimestampsAndWatermarks() on the stream first.',
    );
  }
  const columns = list.map(({ name, time }): ast.ColumnDefinition => {
    if (time === 'proctime') return { kind: 'computed-column', name: { name }, expression: call('PROCTIME') };
    return {
      kind: 'physical-column',
      name: { name },
      type: picks.find((pick) => pick.name === name)?.type as LogicalType,
    };
  });
  const watermark: ast.WatermarkDefinition | undefined = rowtime && {
    kind: 'watermark',
    column: [{ name: rowtime.name }],
    expression: call('SOURCE_WATERMARK'),
  };
  const table = await defineTable(session, { columns, watermark, options: optionsOf(node) });
  const items = list.map(({ name }) => item(column(name), name));
  return select(tableOf(node, table, { picks, elements, changelogMode: ['+I'] }), items);
}

export function choicesOf(list: readonly ExpressionParts[]): Choice[] {
  const choices = list.map(({ node, aliases }): Choice => {
    const mark = timeMarkOf(node);
    const source = columnNameOf(mark?.operand ?? node);
    if (source !== undefined) return { source, name: aliases[0] ?? source, time: mark?.time };
    throw invalid(
      "A stream's field is chosen by $('name'), with as(), rowtime() or proctime().",
      'Compute in select().',
    );
  });
  if (choices.filter(({ time }) => time === 'rowtime').length > 1) throw invalid('A stream has only one rowtime().');
  return choices;
}

/** As in Flink, fields that have an order go by position if none of the wanted names is theirs. */
function placeIn(
  { fields, shape }: ElementFields,
  name: string,
  index: number,
  wanted: readonly { readonly name: string }[],
): { name: string; position: number } {
  const names = fields.map((field) => field.name);
  const isByPosition = shape !== 'named' && !wanted.some((other) => names.includes(other.name));
  const position = isByPosition ? index : names.indexOf(name);
  if (position in names) return { name: names[position], position };
  throw noField(name, names);
}

function noField(name: string, names: readonly string[]): Error {
  return invalid(
    `The stream's elements have no field for ${quote(name)}.`,
    suggestion(name, names) ?? `Their fields are ${names.map(quote).join(', ')}.`,
  );
}

function tableOf(node: StreamNode, table: CatalogTable, reading: Reading): ast.NamedTable {
  const usesWatermarks = /^`?SOURCE_WATERMARK`?\(\)$/i.test(table.watermark?.expression ?? '');
  const source = new StreamScan({ node, reading, usesWatermarks, isCollection: isOfCollection(node) });
  return named(anonymousTable(STREAM_SOURCE, table, { source }));
}

function optionsOf(node: StreamNode): ast.Property[] {
  const timeout = lineageOf(node).find((step) => step.kind === 'watermarks')?.strategy.idleTimeout;
  return propertiesFrom(timeout === undefined ? {} : { 'scan.watermark.idle-timeout': `${timeout} ms` });
}

function mayHaveTime(node: StreamNode): boolean {
  return lineageOf(node).some(
    (step) =>
      step.kind === 'watermarks' || step.kind === 'query' || (step.kind === 'origin' && step.origin.mayHaveTime),
  );
}

function call(name: string): ast.Expression {
  return { kind: 'call', name: [{ name }], args: [] };
}
