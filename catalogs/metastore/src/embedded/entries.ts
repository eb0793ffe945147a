// Finds the entries of a revision's contents.
import type { ObjectPath } from '@millrace/core';
import { notFound } from '../errors.js';
import type { HiveFunction, HivePartition } from '../hive-objects.js';
import type { Contents, DatabaseEntry, TableEntry } from './contents.js';

export function databaseIn(contents: Contents, name: string): DatabaseEntry | undefined {
  return contents.databases.find(({ database }) => database.name === name);
}

export function existingDatabaseIn(contents: Contents, database: string): DatabaseEntry {
  const entry = databaseIn(contents, database);
  if (entry === undefined) throw notFound('database', database);
  return entry;
}

export function tableIn(contents: Contents, path: ObjectPath): TableEntry | undefined {
  return databaseIn(contents, path.database)?.tables.find(({ table }) => table.tableName === path.name);
}

export function functionIn(contents: Contents, path: ObjectPath): HiveFunction | undefined {
  return databaseIn(contents, path.database)?.functions.find(({ functionName }) => functionName === path.name);
}

export function partitionIn(entry: TableEntry | undefined, values: readonly string[]): HivePartition | undefined {
  return entry?.partitions.find((partition) => partition.values.every((value, i) => value === values[i]));
}
