import { type Catalog, type CatalogBaseTable, formatType } from '@millrace/core';
import { TableEnvironment } from '@millrace/table';
import type { Database } from '../../services/databases/database.js';
import { createTable, type TableOptions, withOptions } from '../../support/statements.js';

/** Declares `name (columns)` over the database's table of that name, unless `options` say otherwise. */
export function jdbcTable(database: Database, definition: string, options: TableOptions = {}): string {
  const [name] = definition.split(' ');
  const all = { connector: 'jdbc', ...database.login, 'table-name': name, ...options };
  return createTable(definition, all);
}

export function jdbcCatalog({ baseUrl, login }: Database, options: TableOptions = {}): string {
  const { username, password } = login;
  const all = { type: 'jdbc', 'base-url': baseUrl, 'default-database': 'shop', username, password, ...options };
  return `CREATE CATALOG db ${withOptions(all)}`;
}

/** The catalog of {@link jdbcCatalog}, to be asked directly. */
export async function openCatalog(database: Database): Promise<Catalog> {
  const env = TableEnvironment.create();
  await env.executeSql(jdbcCatalog(database));
  return (await env.getCatalog('db')) as Catalog;
}

/** Such as `id INT NOT NULL`. */
export function columnsOf(table: CatalogBaseTable): string[] {
  return table.columns.map((column) => `${column.name} ${'type' in column ? formatType(column.type) : ''}`);
}
