import type { ObjectPath } from '@millrace/core';
import { alreadyExists, notEmpty, notFound } from '../errors.js';
import {
  type HiveDatabase,
  type HiveFunction,
  type HivePartition,
  type HiveTable,
  type Metastore,
  pathOf,
  VIEW_TYPE,
} from '../hive-objects.js';
import { escapeName, partitionName } from '../partition-names.js';
import type { TableEntry } from './contents.js';
import { ContentsStore } from './contents-store.js';
import { databaseIn, existingDatabaseIn, functionIn, partitionIn, tableIn } from './entries.js';
import { keepsFiles, Warehouse } from './warehouse.js';

const ownedLocations = ({ table }: TableEntry): (string | undefined)[] =>
  keepsFiles(table) ? [] : [table.sd?.location];

/** A metastore with no server, in one directory. */
export class EmbeddedMetastore implements Metastore {
  readonly #warehouse: Warehouse;
  readonly #contents: ContentsStore;

  constructor(root: string) {
    this.#warehouse = new Warehouse(root);
    this.#contents = new ContentsStore(root, this.#warehouse);
  }

  close(): void {}

  listDatabases(): Promise<string[]> {
    return this.#contents.read(({ databases }) => databases.map(({ database }) => database.name));
  }

  findDatabase(name: string): Promise<HiveDatabase | undefined> {
    return this.#contents.read((contents) => databaseIn(contents, name)?.database);
  }

  createDatabase(given: HiveDatabase): Promise<boolean> {
    const database = { ...given, locationUri: given.locationUri ?? `${escapeName(given.name)}.db` };
    return this.#contents.change((contents) => {
      if (databaseIn(contents, database.name) !== undefined) return undefined;
      contents.databases.push({ database, tables: [], functions: [] });
      return {};
    });
  }

  changeDatabase(name: string, change: (old: HiveDatabase) => HiveDatabase): Promise<boolean> {
    return this.#contents.change((contents) => {
      const entry = databaseIn(contents, name);
      if (entry === undefined) return undefined;
      entry.database = change(entry.database);
      return {};
    });
  }

  dropDatabase(name: string, cascade: boolean): Promise<boolean> {
    return this.#contents.change((contents) => {
      const entry = databaseIn(contents, name);
      if (entry === undefined) return undefined;
      if (!cascade && entry.tables.length + entry.functions.length > 0) throw notEmpty(name);
      contents.databases = contents.databases.filter((other) => other !== entry);
      return { remove: entry.tables.flatMap(ownedLocations) };
    });
  }

  listTables(database: string): Promise<string[]> {
    return this.#contents.read(
      (contents) => databaseIn(contents, database)?.tables.map(({ table }) => table.tableName) ?? [],
    );
  }

  listViews(database: string): Promise<string[]> {
    return this.#contents.read((contents) =>
      (databaseIn(contents, database)?.tables ?? []).flatMap(({ table }) =>
        table.tableType === VIEW_TYPE ? table.tableName : [],
      ),
    );
  }

  findTable(path: ObjectPath): Promise<HiveTable | undefined> {
    return this.#contents.read((contents) => {
      const entry = tableIn(contents, path);
      return entry && this.#warehouse.shown(entry.table);
    });
  }

  createTable(table: HiveTable): Promise<boolean> {
    return this.#contents.change((contents) => {
      if (tableIn(contents, pathOf(table)) !== undefined) return undefined;
      const { database, tables } = existingDatabaseIn(contents, table.dbName);
      // Only Hive's own tables have columns here, and files.
      const hasFiles = table.tableType !== VIEW_TYPE && (table.sd?.cols?.length ?? 0) > 0;
      const location = hasFiles
        ? (table.sd?.location ?? this.#warehouse.freeLocation(contents, database.locationUri ?? '.', table))
        : undefined;
      tables.push({ table: { ...table, sd: { ...table.sd, location } }, partitions: [] });
      return { make: location };
    });
  }

  changeTable(path: ObjectPath, change: (old: HiveTable) => HiveTable): Promise<boolean> {
    return this.#contents.change((contents) => {
      const entry = tableIn(contents, path);
      if (entry === undefined) return undefined;
      const table = this.#warehouse.changed(entry.table, change);
      if ((tableIn(contents, pathOf(table)) ?? entry) !== entry)
        throw alreadyExists('table', table.dbName, table.tableName);
      entry.table = table;
      return {};
    });
  }

  dropTable(path: ObjectPath): Promise<boolean> {
    return this.#contents.change((contents) => {
      const entry = tableIn(contents, path);
      if (entry === undefined) return undefined;
      const holder = existingDatabaseIn(contents, path.database);
      holder.tables = holder.tables.filter((other) => other !== entry);
      return { remove: ownedLocations(entry) };
    });
  }

  listPartitions(table: HiveTable): Promise<(readonly string[])[]> {
    return this.#contents.read(
      (contents) => tableIn(contents, pathOf(table))?.partitions.map(({ values }) => values) ?? [],
    );
  }

  findPartition(table: HiveTable, values: readonly string[]): Promise<HivePartition | undefined> {
    return this.#contents.read((contents) => {
      const partition = partitionIn(tableIn(contents, pathOf(table)), values);
      return partition && this.#warehouse.shown(partition);
    });
  }

  createPartition(table: HiveTable, partition: HivePartition): Promise<boolean> {
    return this.#contents.change((contents) => {
      const entry = tableIn(contents, pathOf(table));
      if (entry === undefined) throw notFound('table', table.dbName, table.tableName);
      if (partitionIn(entry, partition.values) !== undefined) return undefined;
      const location = this.#warehouse.below(
        entry.table.sd?.location,
        partition.sd?.location,
        partitionName(table, partition.values),
      );
      const createTime = Math.floor(Date.now() / 1000);
      entry.partitions.push({ ...partition, createTime, sd: { ...partition.sd, cols: undefined, location } });
      return { make: location };
    });
  }

  changePartition(
    table: HiveTable,
    values: readonly string[],
    change: (old: HivePartition) => HivePartition,
  ): Promise<boolean> {
    return this.#contents.change((contents) => {
      const entry = tableIn(contents, pathOf(table));
      const old = partitionIn(entry, values);
      if (entry === undefined || old === undefined) return undefined;
      entry.partitions[entry.partitions.indexOf(old)] = this.#warehouse.changed(old, change);
      return {};
    });
  }

  dropPartition(table: HiveTable, values: readonly string[]): Promise<boolean> {
    return this.#contents.change((contents) => {
      const entry = tableIn(contents, pathOf(table));
      const old = partitionIn(entry, values);
      if (entry === undefined || old === undefined) return undefined;
      entry.partitions = entry.partitions.filter((other) => other !== old);
      return { remove: keepsFiles(entry.table) ? [] : [old.sd?.location] };
    });
  }

  listFunctions(database: string): Promise<string[]> {
    return this.#contents.read(
      (contents) => databaseIn(contents, database)?.functions.map(({ functionName }) => functionName) ?? [],
    );
  }

  findFunction(path: ObjectPath): Promise<HiveFunction | undefined> {
    return this.#contents.read((contents) => functionIn(contents, path));
  }

  createFunction(definition: HiveFunction): Promise<boolean> {
    return this.#contents.change((contents) => {
      if (functionIn(contents, { database: definition.dbName, name: definition.functionName })) return undefined;
      existingDatabaseIn(contents, definition.dbName).functions.push(definition);
      return {};
    });
  }

  changeFunction(path: ObjectPath, change: (old: HiveFunction) => HiveFunction): Promise<boolean> {
    return this.#replaceFunction(path, (old) => [change(old)]);
  }

  dropFunction(path: ObjectPath): Promise<boolean> {
    return this.#replaceFunction(path, () => []);
  }

  #replaceFunction(path: ObjectPath, replace: (old: HiveFunction) => HiveFunction[]): Promise<boolean> {
    return this.#contents.change((contents) => {
      const old = functionIn(contents, path);
      if (old === undefined) return undefined;
      const { functions } = existingDatabaseIn(contents, path.database);
      functions.splice(functions.indexOf(old), 1, ...replace(old));
      return {};
    });
  }
}
