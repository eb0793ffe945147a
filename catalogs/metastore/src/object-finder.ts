import { type ObjectPath, type PartitionSpec, printable } from '@millrace/core';
import { notFound } from './errors.js';
import type { HiveDatabase, HiveTable, Measured, Metastore } from './hive-objects.js';
import { valuesOf } from './partitions.js';

export const TABLE_OR_VIEW = 'table or view';

export function describePartition(spec: PartitionSpec): string {
  return `partition ${printable(JSON.stringify(spec))} of`;
}

/** As the metastore knows it. */
export function lowerCased({ database, name }: ObjectPath): ObjectPath {
  return { database: database.toLowerCase(), name: name.toLowerCase() };
}

/** Finds a metastore's objects by names in any case. A missing one is an error, unless `mayBeMissing`. */
export class ObjectFinder {
  readonly store: Metastore;
  readonly #catalog: string;

  constructor(catalog: string, store: Metastore) {
    this.#catalog = catalog;
    this.store = store;
  }

  async database(name: string): Promise<HiveDatabase> {
    const database = await this.store.findDatabase(name.toLowerCase());
    if (database === undefined) throw notFound('database', this.#catalog, name);
    return database;
  }

  table(path: ObjectPath): Promise<HiveTable>;
  table(path: ObjectPath, mayBeMissing: boolean): Promise<HiveTable | undefined>;
  async table(path: ObjectPath, mayBeMissing = false): Promise<HiveTable | undefined> {
    const table = await this.store.findTable(lowerCased(path));
    if (table !== undefined || mayBeMissing) return table;
    throw notFound(TABLE_OR_VIEW, this.#catalog, path.database, path.name);
  }

  partition(path: ObjectPath, spec: PartitionSpec): Promise<Required<Measured>>;
  partition(path: ObjectPath, spec: PartitionSpec, mayBeMissing: boolean): Promise<Required<Measured> | undefined>;
  async partition(path: ObjectPath, spec: PartitionSpec, mayBeMissing = false): Promise<Measured | undefined> {
    const table = await this.table(path, mayBeMissing);
    const values = table && valuesOf(table, spec);
    const partition = table && values && (await this.store.findPartition(table, values));
    if (partition !== undefined || mayBeMissing) return table && partition && { table, partition };
    throw notFound(describePartition(spec), this.#catalog, path.database, path.name);
  }
}
