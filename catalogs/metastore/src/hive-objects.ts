import { type ColumnStatistics, type ObjectPath, type Properties, quote } from '@millrace/core';

// Hive's own objects, under the names of its Thrift interface. One that a server gave holds more fields than these, so
// a changed one must be made by spreading it.

export interface HiveDatabase {
  readonly name: string;
  readonly description?: string | undefined;
  readonly locationUri?: string | undefined;
  readonly parameters?: Properties;
}

export interface HiveColumn {
  readonly name: string;
  readonly type: string;
  readonly comment?: string | undefined;
}

export interface HiveStorage {
  readonly cols?: readonly HiveColumn[] | undefined;
  readonly location?: string | undefined;
  readonly inputFormat?: string | undefined;
  readonly outputFormat?: string | undefined;
  readonly numBuckets?: number;
  readonly serdeInfo?: { readonly serializationLib?: string | undefined; readonly parameters?: Properties };
  readonly bucketCols?: readonly string[];
  readonly parameters?: Properties;
}

export interface HiveTable {
  readonly dbName: string;
  readonly tableName: string;
  readonly owner?: string | undefined;
  readonly tableType?: string;
  readonly sd?: HiveStorage;
  readonly partitionKeys?: readonly HiveColumn[];
  readonly parameters?: Properties;
  readonly viewOriginalText?: string;
  readonly viewExpandedText?: string;
}

export interface HivePartition {
  readonly values: readonly string[];
  /** In seconds. */
  readonly createTime?: number;
  readonly sd?: HiveStorage;
  readonly parameters?: Properties;
}

export interface HiveFunction {
  readonly dbName: string;
  readonly functionName: string;
  readonly className: string;
  readonly resourceUris?: readonly { readonly resourceType: number; readonly uri: string }[];
}

/** What statistics are about: a table, or one of its partitions. */
export interface Measured {
  readonly table: HiveTable;
  readonly partition?: HivePartition;
}

/**
 * What keeps Hive's objects: a server or a directory. Names are in lower case. A `find…` gives undefined, and a
 * `create…`, `drop…` or `change…` gives false, where the object is missing or is already there. `change` may be called
 * more than once.
 */
export interface Metastore {
  close(): void;

  listDatabases(): Promise<string[]>;
  findDatabase(name: string): Promise<HiveDatabase | undefined>;
  createDatabase(database: HiveDatabase): Promise<boolean>;
  changeDatabase(name: string, change: (old: HiveDatabase) => HiveDatabase): Promise<boolean>;
  dropDatabase(name: string, cascade: boolean): Promise<boolean>;

  listTables(database: string): Promise<string[]>;
  listViews(database: string): Promise<string[]>;
  findTable(path: ObjectPath): Promise<HiveTable | undefined>;
  createTable(table: HiveTable): Promise<boolean>;
  /** A new `tableName` renames it. */
  changeTable(path: ObjectPath, change: (old: HiveTable) => HiveTable): Promise<boolean>;
  /** Deletes the files of a table that is not external. */
  dropTable(path: ObjectPath): Promise<boolean>;

  /** The values of each. */
  listPartitions(table: HiveTable): Promise<(readonly string[])[]>;
  findPartition(table: HiveTable, values: readonly string[]): Promise<HivePartition | undefined>;
  createPartition(table: HiveTable, partition: HivePartition): Promise<boolean>;
  changePartition(
    table: HiveTable,
    values: readonly string[],
    change: (old: HivePartition) => HivePartition,
  ): Promise<boolean>;
  dropPartition(table: HiveTable, values: readonly string[]): Promise<boolean>;

  listFunctions(database: string): Promise<string[]>;
  findFunction(path: ObjectPath): Promise<HiveFunction | undefined>;
  createFunction(definition: HiveFunction): Promise<boolean>;
  changeFunction(path: ObjectPath, change: (old: HiveFunction) => HiveFunction): Promise<boolean>;
  dropFunction(path: ObjectPath): Promise<boolean>;

  /** Where Hive has statistics of its own for the columns of its tables. */
  readonly columnStatistics?: {
    get(measured: Measured): Promise<ColumnStatistics>;
    set(measured: Measured, statistics: ColumnStatistics): Promise<void>;
  };
}

/** Every metastore has it. */
export const DEFAULT_DATABASE = 'default';
export const VIEW_TYPE = 'VIRTUAL_VIEW';

export function pathOf({ dbName, tableName }: HiveTable): ObjectPath {
  return { database: dbName, name: tableName };
}

/** For messages. */
export function quotedName({ dbName, tableName }: HiveTable): string {
  return quote(`${dbName}.${tableName}`);
}
