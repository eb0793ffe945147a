import {
  type Catalog,
  type CatalogBaseTable,
  type CatalogDatabase,
  type CatalogFunction,
  type CatalogPartition,
  type CatalogTable,
  type ColumnStatistics,
  MillraceError,
  type ObjectPath,
  type PartitionSpec,
  quote,
  type TableStatistics,
} from '@millrace/core';
import { databaseOf, storedDatabase } from './databases.js';
import { alreadyExists, notEmpty, notFound } from './errors.js';
import { functionOf, storedFunction } from './functions.js';
import { DEFAULT_DATABASE, type HiveTable, type Metastore } from './hive-objects.js';
import { describePartition, lowerCased, ObjectFinder, TABLE_OR_VIEW } from './object-finder.js';
import { openMetastore } from './open-metastore.js';
import type { HiveCatalogOptions } from './options.js';
import { checkComplete, checkPartial, partitionOf, storedPartition } from './partitions.js';
import { type CatalogSetup, setupOf } from './setup.js';
import { readColumnStatistics, readStatistics, writeColumnStatistics, writeStatistics } from './statistics.js';
import { definitionOf, storedFormOf } from './tables/definitions.js';

/** Keeps definitions in a Hive Metastore, or in a directory. As in Hive, the names of its objects ignore case. */
export class HiveCatalog implements Catalog {
  readonly dialects: readonly string[] = ['hive'];
  readonly #name: string;
  readonly #setup: CatalogSetup;
  #opened: ObjectFinder | undefined;

  constructor(name: string, options: HiveCatalogOptions);
  constructor(name: string, defaultDatabase: string | null | undefined, hiveConfDir: string, hiveVersion?: string);
  constructor(
    name: string,
    given: HiveCatalogOptions | string | null | undefined,
    hiveConfDir?: string,
    hiveVersion?: string,
  ) {
    this.#name = name;
    this.#setup = setupOf(
      typeof given === 'object' && given !== null
        ? given
        : { 'default-database': given ?? undefined, 'hive-conf-dir': hiveConfDir, 'hive-version': hiveVersion },
    );
  }

  /** An embedded catalog makes its default database. A server must have it. */
  async open(): Promise<void> {
    const name = this.getDefaultDatabase();
    try {
      if (await this.databaseExists(name)) return;
      if (this.#setup.options.warehouse === undefined) throw notFound('default database', this.#name, name);
      await this.createDatabase(name, { properties: {} }, true);
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  async close(): Promise<void> {
    this.#opened?.store.close();
    this.#opened = undefined;
  }

  getName(): string {
    return this.#name;
  }

  getDefaultDatabase(): string {
    return this.#setup.options['default-database'] ?? DEFAULT_DATABASE;
  }

  async listDatabases(): Promise<string[]> {
    return this.#store.listDatabases();
  }

  async databaseExists(name: string): Promise<boolean> {
    return (await this.#store.findDatabase(name.toLowerCase())) !== undefined;
  }

  async getDatabase(name: string): Promise<CatalogDatabase> {
    return databaseOf(await this.#find.database(name));
  }

  async createDatabase(name: string, database: CatalogDatabase, ignoreIfExists = false): Promise<void> {
    const isMade = await this.#store.createDatabase(storedDatabase(database, { name: name.toLowerCase() }));
    if (!isMade && !ignoreIfExists) throw alreadyExists('database', this.#name, name);
  }

  async alterDatabase(name: string, database: CatalogDatabase, ignoreIfNotExists = false): Promise<void> {
    const isFound = await this.#store.changeDatabase(name.toLowerCase(), (old) => storedDatabase(database, old));
    if (!isFound && !ignoreIfNotExists) throw notFound('database', this.#name, name);
  }

  async dropDatabase(name: string, ignoreIfNotExists = false, cascade = false): Promise<void> {
    if (ignoreIfNotExists && !(await this.databaseExists(name))) return;
    if (name.toLowerCase() === DEFAULT_DATABASE) {
      throw new MillraceError('VALIDATION', `The database ${quote(`${this.#name}.${name}`)} cannot be dropped.`);
    }
    const held = [...(await this.listTables(name)), ...(await this.listFunctions(name))];
    if (!cascade && held.length > 0) throw notEmpty(`${this.#name}.${name}`);
    await this.#store.dropDatabase(name.toLowerCase(), cascade);
  }

  async listTables(database: string): Promise<string[]> {
    return this.#store.listTables((await this.#find.database(database)).name);
  }

  async listViews(database: string): Promise<string[]> {
    return this.#store.listViews((await this.#find.database(database)).name);
  }

  async tableExists(path: ObjectPath): Promise<boolean> {
    return (await this.#find.table(path, true)) !== undefined;
  }

  async getTable(path: ObjectPath): Promise<CatalogBaseTable> {
    return definitionOf(await this.#find.table(path), this.#setup.handedOn);
  }

  async previewTable(path: ObjectPath, table: CatalogTable): Promise<CatalogTable> {
    const stored = storedFormOf(table, namedTable(path));
    const location = stored.sd?.location ?? `file:/${stored.dbName}.db/${stored.tableName}`;
    return definitionOf({ ...stored, sd: { ...stored.sd, location } }, this.#setup.handedOn) as CatalogTable;
  }

  async createTable(path: ObjectPath, table: CatalogBaseTable, ignoreIfExists = false): Promise<void> {
    const stored = storedFormOf(table, namedTable(path));
    await this.#find.database(path.database);
    // Asked first, since a server may object to the directory of a table before it notices the table.
    const isMade = !(await this.tableExists(path)) && (await this.#store.createTable(stored));
    if (!isMade && !ignoreIfExists) throw alreadyExists(TABLE_OR_VIEW, ...this.#fullName(path));
  }

  async alterTable(path: ObjectPath, table: CatalogBaseTable, ignoreIfNotExists = false): Promise<void> {
    const isFound = await this.#store.changeTable(lowerCased(path), (old) => storedFormOf(table, old));
    if (!isFound && !ignoreIfNotExists) throw notFound(TABLE_OR_VIEW, ...this.#fullName(path));
  }

  async renameTable(path: ObjectPath, newName: string, ignoreIfNotExists = false): Promise<void> {
    if ((await this.#find.table(path, ignoreIfNotExists)) === undefined) return;
    const newPath = { ...path, name: newName };
    if (await this.tableExists(newPath)) throw alreadyExists(TABLE_OR_VIEW, ...this.#fullName(newPath));
    const isFound = await this.#store.changeTable(lowerCased(path), (old) => ({ ...old, ...namedTable(newPath) }));
    if (!isFound && !ignoreIfNotExists) throw notFound(TABLE_OR_VIEW, ...this.#fullName(path));
  }

  async dropTable(path: ObjectPath, ignoreIfNotExists = false): Promise<void> {
    const table = await this.#find.table(path, ignoreIfNotExists);
    if (table !== undefined) await this.#store.dropTable(lowerCased(path));
  }

  async listPartitions(path: ObjectPath, partial: PartitionSpec = {}): Promise<PartitionSpec[]> {
    const table = await this.#find.table(path);
    const keys = checkPartial(table, partial);
    return (await this.#store.listPartitions(table))
      .map((values) => Object.fromEntries(keys.map((key, i) => [key, values[i]])))
      .filter((spec) => Object.entries(partial).every(([key, value]) => spec[key] === value));
  }

  async partitionExists(path: ObjectPath, spec: PartitionSpec): Promise<boolean> {
    return (await this.#find.partition(path, spec, true)) !== undefined;
  }

  async getPartition(path: ObjectPath, spec: PartitionSpec): Promise<CatalogPartition> {
    const { table, partition } = await this.#find.partition(path, spec);
    return partitionOf(table, partition);
  }

  async createPartition(
    path: ObjectPath,
    spec: PartitionSpec,
    partition: CatalogPartition,
    ignoreIfExists = false,
  ): Promise<void> {
    const table = await this.#find.table(path);
    const stored = storedPartition(table, partition, { values: checkComplete(table, spec) });
    const isMade = await this.#store.createPartition(table, stored);
    if (!isMade && !ignoreIfExists) throw alreadyExists(describePartition(spec), ...this.#fullName(path));
  }

  async alterPartition(
    path: ObjectPath,
    spec: PartitionSpec,
    partition: CatalogPartition,
    ignoreIfNotExists = false,
  ): Promise<void> {
    const found = await this.#find.partition(path, spec, ignoreIfNotExists);
    if (found === undefined) return;
    const { table } = found;
    await this.#store.changePartition(table, found.partition.values, (old) => storedPartition(table, partition, old));
  }

  async dropPartition(path: ObjectPath, spec: PartitionSpec, ignoreIfNotExists = false): Promise<void> {
    const found = await this.#find.partition(path, spec, ignoreIfNotExists);
    if (found !== undefined) await this.#store.dropPartition(found.table, found.partition.values);
  }

  async listFunctions(database: string): Promise<string[]> {
    return this.#store.listFunctions((await this.#find.database(database)).name);
  }

  async functionExists(path: ObjectPath): Promise<boolean> {
    return (await this.#store.findFunction(lowerCased(path))) !== undefined;
  }

  async getFunction(path: ObjectPath): Promise<CatalogFunction> {
    const stored = await this.#store.findFunction(lowerCased(path));
    if (stored === undefined) throw notFound('function', ...this.#fullName(path));
    return functionOf(stored);
  }

  async createFunction(path: ObjectPath, definition: CatalogFunction, ignoreIfExists = false): Promise<void> {
    const names = { dbName: (await this.#find.database(path.database)).name, functionName: lowerCased(path).name };
    const isMade = await this.#store.createFunction({ ...names, ...storedFunction(definition) });
    if (!isMade && !ignoreIfExists) throw alreadyExists('function', ...this.#fullName(path));
  }

  async alterFunction(path: ObjectPath, definition: CatalogFunction, ignoreIfNotExists = false): Promise<void> {
    const isFound = await this.#store.changeFunction(lowerCased(path), (old) => ({
      ...old,
      ...storedFunction(definition),
    }));
    if (!isFound && !ignoreIfNotExists) throw notFound('function', ...this.#fullName(path));
  }

  async dropFunction(path: ObjectPath, ignoreIfNotExists = false): Promise<void> {
    const isFound = await this.#store.dropFunction(lowerCased(path));
    if (!isFound && !ignoreIfNotExists) throw notFound('function', ...this.#fullName(path));
  }

  async getTableStatistics(path: ObjectPath): Promise<TableStatistics> {
    return readStatistics({ table: await this.#find.table(path) });
  }

  async getTableColumnStatistics(path: ObjectPath): Promise<ColumnStatistics> {
    return readColumnStatistics(this.#store, { table: await this.#find.table(path) });
  }

  async getPartitionStatistics(path: ObjectPath, spec: PartitionSpec): Promise<TableStatistics> {
    return readStatistics(await this.#find.partition(path, spec));
  }

  async getPartitionColumnStatistics(path: ObjectPath, spec: PartitionSpec): Promise<ColumnStatistics> {
    return readColumnStatistics(this.#store, await this.#find.partition(path, spec));
  }

  async alterTableStatistics(path: ObjectPath, statistics: TableStatistics, ignoreIfNotExists = false): Promise<void> {
    const table = await this.#find.table(path, ignoreIfNotExists);
    if (table !== undefined) await writeStatistics(this.#store, { table }, statistics);
  }

  async alterTableColumnStatistics(
    path: ObjectPath,
    statistics: ColumnStatistics,
    ignoreIfNotExists = false,
  ): Promise<void> {
    const table = await this.#find.table(path, ignoreIfNotExists);
    if (table !== undefined) await writeColumnStatistics(this.#store, { table }, statistics);
  }

  async alterPartitionStatistics(
    path: ObjectPath,
    spec: PartitionSpec,
    statistics: TableStatistics,
    ignoreIfNotExists = false,
  ): Promise<void> {
    const found = await this.#find.partition(path, spec, ignoreIfNotExists);
    if (found !== undefined) await writeStatistics(this.#store, found, statistics);
  }

  async alterPartitionColumnStatistics(
    path: ObjectPath,
    spec: PartitionSpec,
    statistics: ColumnStatistics,
    ignoreIfNotExists = false,
  ): Promise<void> {
    const found = await this.#find.partition(path, spec, ignoreIfNotExists);
    if (found !== undefined) await writeColumnStatistics(this.#store, found, statistics);
  }

  get #find(): ObjectFinder {
    this.#opened ??= new ObjectFinder(this.#name, openMetastore(this.#setup.options));
    return this.#opened;
  }

  get #store(): Metastore {
    return this.#find.store;
  }

  #fullName({ database, name }: ObjectPath): string[] {
    return [this.#name, database, name];
  }
}

/** A table of which only the name is known. */
function namedTable(path: ObjectPath): HiveTable {
  const { database, name } = lowerCased(path);
  return { dbName: database, tableName: name };
}
