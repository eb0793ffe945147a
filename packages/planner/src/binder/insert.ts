import { type CatalogTable, type Field, formatType, quote } from '@millrace/core';
import { errorAt, locating } from '@millrace/core/internal';
import { canAssign, castTo, type Expression, type Literal, literal } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { columnAt } from '../expressions.js';
import { project } from '../logical/build.js';
import type { LogicalRoot } from '../logical/nodes.js';
import { nameHint } from '../name-hint.js';
import type { StatementBinding } from './context.js';
import { bindLiteral } from './literals.js';
import { checkDistinct } from './scope.js';
import { hintedOptions, referenceTo } from './table-reference.js';

export function bindInsert(insert: ast.InsertStatement, statement: StatementBinding): LogicalRoot {
  const { name, table } = statement.snapshot.tableNamed(insert.table);
  const { span } = insert.table[insert.table.length - 1];
  const { settings } = statement.planner;
  if (table.kind === 'view')
    throw errorAt(span, 'VALIDATION', `${quote(name[2])} is a view, and cannot be written to.`);
  if (insert.overwrite && settings.runtimeMode !== 'batch') {
    throw errorAt(span, 'VALIDATION', 'INSERT OVERWRITE needs batch mode.', {
      hint: "SET 'execution.runtime-mode' = 'batch';",
    });
  }

  const stored = table.columns
    .filter((column) => column.kind !== 'computed')
    .filter((column) => column.kind === 'physical' || !column.virtual);
  const fixed = bindStaticPartition(insert, table, stored, statement);
  const targets = targetsOf(
    insert,
    table,
    stored.filter((column) => !fixed.has(column.name)),
  );
  const query = statement.bindQuery(insert.query, statement.rootContext, 'outermost');
  if (query.fields.length !== targets.length) {
    throw errorAt(
      span,
      'VALIDATION',
      `The query gives ${query.fields.length} column(s), and ${quote(name[2])} takes ${targets.length}.`,
      {
        hint: `Query: ${describe(query.fields)}\nTable: ${describe(targets)}`,
      },
    );
  }
  const valueFor = (field: Field): Expression => {
    const at = targets.findIndex((target) => target.name === field.name);
    if (at < 0) {
      if (fixed.has(field.name) || field.type.nullable) return fixed.get(field.name) ?? literal(null, field.type);
      throw errorAt(span, 'VALIDATION', `Column ${quote(field.name)} is NOT NULL, so it cannot be left out.`);
    }
    const given = query.fields[at];
    if (canAssign(given.type, field.type)) return castTo(columnAt(query.fields, at), field.type);
    throw errorAt(
      span,
      'VALIDATION',
      `Column ${quote(field.name)} is ${formatType(field.type)}, and the query gives it ${describe([given])}.`,
      {
        hint: `Columns are matched by their place. If that is right, write CAST(… AS ${formatType({ ...field.type, nullable: true })}).`,
      },
    );
  };

  const reference = referenceTo(name, table, hintedOptions(table, insert.hints, settings));
  const metadata = stored.filter((column) => column.kind === 'metadata');
  const fields = [...reference.columns, ...metadata.map((column) => ({ name: column.name, type: column.type }))];
  return {
    node: project(
      query,
      fields.map(valueFor),
      fields.map((field) => field.name),
    ),
    sink: {
      reference,
      fields,
      metadata: metadata.map((column) => column.key ?? column.name),
      overwrite: insert.overwrite,
      staticPartition: leadingValues(table.partitionKeys, fixed),
      span,
    },
  };
}

function describe(fields: readonly Field[]): string {
  return fields.map(({ name, type }) => `${quote(name)} ${formatType(type)}`).join(', ');
}

function targetsOf(
  { columns }: ast.InsertStatement,
  table: CatalogTable,
  writable: readonly Field[],
): readonly Field[] {
  checkDistinct(columns ?? [], 'Column');
  const listed = columns?.map(({ name, span }) => {
    const target = writable.find((field) => field.name === name);
    if (target !== undefined) return target;
    if (table.columns.some((column) => column.name === name)) {
      throw errorAt(
        span,
        'VALIDATION',
        `Column ${quote(name)} is computed, virtual or set by PARTITION, so it takes no value here.`,
      );
    }
    throw errorAt(span, 'VALIDATION', `The table has no column ${quote(name)}.`, {
      hint: nameHint(
        name,
        writable.map((field) => field.name),
        'columns',
      ),
    });
  });
  return listed ?? writable;
}

function bindStaticPartition(
  { partition }: ast.InsertStatement,
  table: CatalogTable,
  stored: readonly Field[],
  { evaluator }: StatementBinding,
): Map<string, Literal> {
  checkDistinct(
    partition.map(({ column }) => column),
    'Column',
  );
  const fixed = new Map<string, Literal>();
  for (const { column, value, span } of partition) {
    const field = stored.find(({ name }) => name === column.name);
    if (field === undefined || !table.partitionKeys.includes(field.name)) {
      throw errorAt(span, 'VALIDATION', `${quote(column.name)} is no partition key of the table.`, {
        hint: nameHint(column.name, table.partitionKeys, 'keys'),
      });
    }
    if (value === undefined) continue;
    fixed.set(
      field.name,
      locating(span, () => literal(evaluator.evaluate(castTo(bindLiteral(value), field.type)), field.type)),
    );
  }
  return fixed;
}

/** The sink is told of those that come first. The rest reach it in the rows, like dynamic ones. */
function leadingValues(keys: readonly string[], fixed: ReadonlyMap<string, Literal>): Literal[] {
  const firstDynamic = keys.findIndex((key) => !fixed.has(key));
  return keys.slice(0, firstDynamic < 0 ? keys.length : firstDynamic).flatMap((key) => fixed.get(key) ?? []);
}
