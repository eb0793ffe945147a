// A job as Flink's SQL. The formatter quotes every name and spells each form in one way, which is Flink's.
import { type CatalogTable, type Properties, withNullability } from '@millrace/core';
import { isSecret, resolveReferences } from '@millrace/core/internal';
import type * as ast from '@millrace/sql';
import { formatQuery, formatStatement, quoteIdentifier, quoteString, transform } from '@millrace/sql';
import { type PortableJob, tableText } from '@millrace/table/internal';
import { clusterPath } from './job-settings.js';

const nameOf = (parts: readonly string[]): string => parts.map(quoteIdentifier).join('.');

/** All are temporary, so they hide what the gateway's catalogs have, and change nothing there. */
export function definitionsOf(job: PortableJob): string[] {
  const { database, functions, tables, views } = job;
  const [catalog] = database;
  const isDefault = catalog === 'default_catalog' && database[1] === 'default_database';
  const place = [
    `CREATE CATALOG IF NOT EXISTS ${quoteIdentifier(catalog)} WITH ('type' = 'generic_in_memory')`,
    `CREATE DATABASE IF NOT EXISTS ${nameOf(database)}`,
    `USE ${nameOf(database)}`,
  ];
  return [
    ...(isDefault ? [] : place),
    ...(job.hasBuiltInFunctions ? [] : ['UNLOAD MODULE core']),
    ...functions.map(functionText),
    ...tables.map(({ name, table }) =>
      tableText({ name, table, temporary: true }, { ...table, options: clusterOptions(table) }),
    ),
    ...views.map(
      ({ name, columns, query }) =>
        `CREATE TEMPORARY VIEW ${nameOf(name)} (${columns.map(quoteIdentifier).join(', ')}) AS ${formatQuery(query)}`,
    ),
  ];
}

export function statementOf(job: PortableJob): string {
  return formatStatement(
    transform(job.statement, (node) => (node.kind === 'insert' ? withTypedNulls(node, job) : node)),
  );
}

/** The values that an error must not repeat. */
export function secretsOf({ tables }: PortableJob): string[] {
  return tables.flatMap(({ table, declarations }) =>
    Object.entries(table.options)
      .filter(([key]) => isSecret(key, declarations))
      .map(([key, value]) => resolveReferences(value, key))
      .filter((value) => value !== ''),
  );
}

function clusterOptions({ options }: CatalogTable): Properties {
  const entries = Object.entries(options).map(([key, written]) => {
    const value = resolveReferences(written, key);
    return [key, key === 'path' && options.connector === 'filesystem' ? clusterPath(value) : value];
  });
  return Object.fromEntries(entries);
}

function functionText({ name, stored }: PortableJob['functions'][number]): string {
  const jars = (stored.resources ?? []).map((uri) => `JAR ${quoteString(uri)}`).join(', ');
  const head = `CREATE TEMPORARY ${name.length === 1 ? 'SYSTEM ' : ''}FUNCTION ${nameOf(name)}`;
  return `${head} AS ${quoteString(stored.className)} LANGUAGE ${stored.language}${jars && ` USING ${jars}`}`;
}

/** Millrace gives a bare NULL in INSERT … VALUES the type of its column. */
function withTypedNulls(insert: ast.InsertStatement, { tables, database }: PortableJob): ast.InsertStatement {
  const { query, columns, partition } = insert;
  const name = nameOf([...database.slice(0, 3 - insert.table.length), ...insert.table.map((part) => part.name)]);
  const sink = tables.find((table) => nameOf(table.name) === name)?.table;
  if (query.kind !== 'values' || sink === undefined) return insert;
  const isStatic = (column: string): boolean =>
    partition.some((part) => part.column.name === column && part.value !== undefined);
  const written = sink.columns.flatMap((column) =>
    column.kind === 'computed' || (column.kind === 'metadata' && column.virtual) || isStatic(column.name)
      ? []
      : [column],
  );
  const types = (columns?.map((each) => written.find((column) => column.name === each.name)) ?? written).map(
    (column) => column && withNullability(column.type, true),
  );
  const typed = (operand: ast.Expression, at: number): ast.Expression => {
    const type = types[at];
    return operand.kind === 'null' && type !== undefined ? { kind: 'cast', operand, type, safe: false } : operand;
  };
  return { ...insert, query: { ...query, rows: query.rows.map((row) => ({ ...row, values: row.values.map(typed) })) } };
}
