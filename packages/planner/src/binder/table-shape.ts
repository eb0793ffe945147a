import { type CatalogTable, type Field, formatType, isTimestamp, type LogicalType, quote } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import { type Expression, literal } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { columnAt, isCall } from '../expressions.js';
import { noRows } from '../logical/build.js';
import type { TableShape } from '../logical/nodes.js';
import { nameHint } from '../name-hint.js';
import type { BindContext } from './context.js';
import { bindExpression } from './expression.js';
import { plainNameOf } from './function-names.js';
import { relationOf, scopeOf } from './scope.js';

export type ParseExpression = (sql: string) => ast.Expression;

export function physicalFieldsOf({ columns }: CatalogTable): Field[] {
  return columns.flatMap((column) => (column.kind === 'physical' ? [{ name: column.name, type: column.type }] : []));
}

/** Types a table's computed columns and its watermark. */
export function bindTableShape(table: CatalogTable, parse: ParseExpression, context: BindContext): TableShape {
  const metadataColumns = table.columns.filter((column) => column.kind === 'metadata');
  const stored = [...physicalFieldsOf(table), ...metadataColumns];
  const definitions = table.columns.map((column) => {
    if (column.kind !== 'computed')
      return columnAt(
        stored,
        stored.findIndex(({ name }) => name === column.name),
      );
    const node = parse(column.expression);
    const definition = bindOver(stored, node, 'a computed column', context);
    if (definition.type.kind !== 'NULL') return definition;
    throw errorAt(node.span, 'VALIDATION', `Column ${quote(column.name)} has no type.`, {
      hint: 'Write CAST(NULL AS …).',
    });
  });
  const fields = table.columns.map(({ name }, i) => ({ name, type: definitions[i].type }));
  const indexOf = (name: string): number => fields.findIndex((field) => field.name === name);
  const shape = {
    fields,
    definitions,
    primaryKey: table.primaryKey?.columns.map(indexOf) ?? [],
    metadata: metadataColumns.map(({ name, key, type }) => ({ name: key ?? name, type })),
  };
  const { watermark } = table;
  return {
    ...shape,
    watermark: watermark && bindWatermark(shape, watermark.column, parse(watermark.expression), context),
  };
}

function bindOver(fields: readonly Field[], node: ast.Expression, name: string, context: BindContext): Expression {
  const scope = scopeOf(relationOf(noRows(fields), []));
  return bindExpression(node, { name, scope, context });
}

function bindWatermark(
  { fields, definitions }: TableShape,
  name: string,
  node: ast.Expression,
  context: BindContext,
): TableShape['watermark'] {
  const refuse = (message: string, hint?: string): Error => errorAt(node.span, 'VALIDATION', message, { hint });
  const names = fields.map((field) => field.name);
  const column = names.indexOf(name);
  if (column < 0)
    throw refuse(`The watermark is for ${quote(name)}, which is no column.`, nameHint(name, names, 'columns'));
  if (isCall(definitions[column], 'PROCTIME'))
    throw refuse(`${quote(name)} is processing time, which needs no watermark.`);
  const { type } = fields[column];
  if (!isEventTimeType(type)) {
    throw refuse(
      `An event time must be a TIMESTAMP or TIMESTAMP_LTZ of precision 0 to 3, and ${quote(name)} is ${formatType(type)}.`,
      'Add a computed column, such as CAST(… AS TIMESTAMP(3)) or TO_TIMESTAMP_LTZ(…, 3), and put the watermark on that.',
    );
  }
  if (isSourceWatermark(node))
    return { column, expression: literal(null, { ...type, nullable: true }), isFromSource: true };
  const expression = bindOver(fields, node, 'a watermark', context);
  if (expression.type.kind === type.kind && isEventTimeType(expression.type)) return { column, expression };
  throw refuse(`The watermark must be a ${formatType(type)} like its column, not ${formatType(expression.type)}.`);
}

function isSourceWatermark(node: ast.Expression): boolean {
  return node.kind === 'call' && node.args.length === 0 && plainNameOf(node) === 'SOURCE_WATERMARK';
}

function isEventTimeType(type: LogicalType): boolean {
  return isTimestamp(type) && type.precision <= 3;
}
