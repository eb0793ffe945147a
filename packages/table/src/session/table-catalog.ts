import { type CatalogBaseTable, type CatalogTable, type CatalogView, MillraceError } from '@millrace/core';
import type { CatalogEntry, FullName } from '@millrace/planner';
import type { CatalogManager } from './catalog-manager.js';
import { inOwnDialect } from './foreign-view.js';
import { type DatabaseName, notFound, pathOf, quoteName, sortedNames } from './names.js';
import { TemporaryObjects } from './temporary-objects.js';

type Kind = CatalogBaseTable['kind'];

export interface TableEntry<K extends Kind = Kind> extends CatalogEntry {
  readonly table: { table: CatalogTable; view: CatalogView }[K];
  readonly temporary: boolean;
}

/** The tables and views that a session sees. A temporary one shadows a permanent one of the same name. */
export class TableCatalog {
  readonly #catalogs: CatalogManager;
  readonly #temporary = new TemporaryObjects<CatalogBaseTable>('temporary table or view');

  constructor(catalogs: CatalogManager) {
    this.#catalogs = catalogs;
  }

  async find(name: FullName): Promise<TableEntry | undefined> {
    const temporary = this.#temporary.find(name);
    if (temporary !== undefined) return { name, table: temporary, temporary: true };
    const catalog = await this.#catalogs.findHolder(name);
    if (catalog === undefined || !(await catalog.tableExists(pathOf(name)))) return undefined;
    const table = await catalog.getTable(pathOf(name));
    return { name, table: table.kind === 'view' ? inOwnDialect(table, name[0]) : table, temporary: false };
  }

  /** With `kind`, refuses an entry of the other kind. */
  async get<K extends Kind = Kind>(name: FullName, kind?: K): Promise<TableEntry<K>> {
    const entry = await this.find(name);
    if (entry === undefined) throw notFound(kind ?? 'table', name, await this.list([name[0], name[1]]));
    if (kind === undefined || entry.table.kind === kind) return entry as TableEntry<K>;
    throw new MillraceError('VALIDATION', `${quoteName(name)} is a ${entry.table.kind}, not a ${kind}.`);
  }

  /** The entry that a statement without TEMPORARY may change, which no temporary one may shadow. */
  async getPermanent<K extends Kind>(name: FullName, kind: K): Promise<TableEntry<K>> {
    const entry = await this.get(name, kind);
    if (!entry.temporary) return entry;
    throw new MillraceError('VALIDATION', `The ${kind} ${quoteName(name)} is temporary.`, {
      hint: `This statement is for a permanent ${kind}. DROP TEMPORARY ${kind.toUpperCase()} removes a temporary one.`,
    });
  }

  /** Tables and views. */
  async list(database: DatabaseName): Promise<string[]> {
    const catalog = await this.#catalogs.holder(database);
    return sortedNames([...(await catalog.listTables(database[1])), ...this.#temporary.namesIn(database)]);
  }

  async listViews(database: DatabaseName): Promise<string[]> {
    const catalog = await this.#catalogs.holder(database);
    const temporary = this.#temporary.namesIn(database, ({ kind }) => kind === 'view');
    return sortedNames([...(await catalog.listViews(database[1])), ...temporary]);
  }

  /** Those of the current database. */
  temporaryNames(kind?: Kind): string[] {
    return sortedNames(
      this.#temporary.namesIn(this.#catalogs.current, (table) => kind === undefined || table.kind === kind),
    );
  }

  async create({ name, table, temporary }: TableEntry, ignoreIfExists: boolean): Promise<void> {
    if (temporary) this.#temporary.add(name, table, ignoreIfExists);
    else await (await this.#catalogs.holder(name)).createTable(pathOf(name), table, ignoreIfExists);
  }

  /** For a permanent entry, as are `rename` and `drop`. */
  async alter(name: FullName, table: CatalogBaseTable): Promise<void> {
    await (await this.#catalogs.holder(name)).alterTable(pathOf(name), table);
  }

  /** `newName` may repeat the entry's database, but not name another. */
  async rename(name: FullName, newName: readonly string[]): Promise<void> {
    const scope = newName.slice(0, -1);
    if (scope.some((part, i) => part !== name[2 - scope.length + i])) {
      throw new MillraceError('VALIDATION', `RENAME cannot move ${quoteName(name)} to another database.`);
    }
    await (await this.#catalogs.holder(name)).renameTable(pathOf(name), newName[newName.length - 1]);
  }

  async drop(name: FullName): Promise<void> {
    await (await this.#catalogs.holder(name)).dropTable(pathOf(name));
  }

  async dropTemporary(name: FullName, kind: Kind, ignoreIfNotExists: boolean): Promise<void> {
    const found = this.#temporary.find(name);
    if (found !== undefined && found.kind !== kind) {
      if (ignoreIfNotExists) return;
      await this.get(name, kind);
    }
    this.#temporary.remove(name, ignoreIfNotExists);
  }
}
