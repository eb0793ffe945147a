import type { CatalogTable, Field } from '@millrace/core';
import { parseExpression, type Query, transform } from '@millrace/sql';
import { prepareBinding } from './binder/binding.js';
import { expressionTextsOf } from './binder/catalog-snapshot.js';
import type { StatementBinding } from './binder/context.js';
import { bindTableShape, type ParseExpression } from './binder/table-shape.js';
import type { PlannerContext } from './context.js';
import { timeMarkOf, timeOfTableColumn } from './logical/time-marks.js';
import type { TimeDomain } from './physical/plan.js';

export interface AnalyzedField extends Field {
  readonly time?: TimeDomain | undefined;
}

export interface AnalyzedQuery {
  readonly fields: readonly AnalyzedField[];
  /** The query with every table's name in full. */
  readonly expanded: Query;
}

/** Checks a query and types its columns, without loading any connector. */
export async function analyzeQuery(query: Query, context: PlannerContext): Promise<AnalyzedQuery> {
  const statement = await prepareBinding([query], context);
  const node = statement.bindQuery(query, statement.rootContext, 'outermost');
  return {
    fields: node.fields.map((field, i) => ({ ...field, time: timeMarkOf(node, i) })),
    expanded: withFullNames(query, statement),
  };
}

/** Checks a table's computed columns and watermark. Errors point into the nodes that `parse` gives. */
export async function analyzeTable(
  table: CatalogTable,
  context: PlannerContext,
  parse: ParseExpression = parseExpression,
): Promise<readonly AnalyzedField[]> {
  const statement = await prepareBinding(
    expressionTextsOf(table).map((sql) => parse(sql)),
    context,
  );
  const shape = bindTableShape(table, (sql) => parse(sql), statement.rootContext);
  return shape.fields.map((field, i) => ({ ...field, time: timeOfTableColumn(shape, i) }));
}

function withFullNames(query: Query, { catalogReferences }: StatementBinding): Query {
  return transform(query, (node) => {
    if (node.kind !== 'table') return node;
    const name = catalogReferences.get(node.name);
    return name === undefined ? node : { ...node, name: name.map((part) => ({ name: part })) };
  });
}
