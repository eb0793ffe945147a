import {
  type CatalogBaseTable,
  type CatalogDatabase,
  type CatalogFunction,
  type CatalogPartition,
  type ColumnStatistics,
  MillraceError,
  type PartitionSpec,
  printable,
  quote,
  type TableStatistics,
} from '@millrace/core';
import { Shelf } from './shelf.js';

interface Measured {
  statistics: TableStatistics;
  columnStatistics: ColumnStatistics;
}

export interface PartitionEntry extends Measured {
  readonly spec: PartitionSpec;
  definition: CatalogPartition;
}

export class DatabaseEntry {
  definition: CatalogDatabase;
  readonly tables: Shelf<TableEntry>;
  /** By the name in lower case. */
  readonly functions: Shelf<{ definition: CatalogFunction }>;

  constructor(fullName: string, definition: CatalogDatabase) {
    this.definition = definition;
    this.tables = new Shelf((name) => `The table or view ${quote(`${fullName}.${name}`)}`);
    this.functions = new Shelf((name) => `The function ${quote(`${fullName}.${name}`)}`);
  }
}

export class TableEntry implements Measured {
  fullName: string;
  definition: CatalogBaseTable;
  statistics: TableStatistics = {};
  columnStatistics: ColumnStatistics = {};
  /** By {@link keyOf}. */
  readonly partitions = new Shelf<PartitionEntry>(
    (key) => `The partition ${printable(key)} of ${quote(this.fullName)}`,
  );

  constructor(fullName: string, definition: CatalogBaseTable) {
    this.fullName = fullName;
    this.definition = definition;
  }

  get partitionKeys(): readonly string[] {
    return this.definition.kind === 'table' ? this.definition.partitionKeys : [];
  }

  /** Refuses a table with no partition keys, and a spec with any other key. */
  checkPartial(spec: PartitionSpec): void {
    if (this.partitionKeys.length === 0) {
      throw new MillraceError('VALIDATION', `${quote(this.fullName)} is not a partitioned table.`);
    }
    const stranger = Object.keys(spec).find((key) => !this.partitionKeys.includes(key));
    if (stranger !== undefined) throw this.#badSpec(`has no partition key ${quote(stranger)}`);
  }

  checkComplete(spec: PartitionSpec): void {
    this.checkPartial(spec);
    const missing = this.partitionKeys.find((key) => !Object.hasOwn(spec, key));
    if (missing !== undefined) throw this.#badSpec(`needs a value for the partition key ${quote(missing)}`);
  }

  #badSpec(problem: string): MillraceError {
    return new MillraceError('VALIDATION', `The table ${quote(this.fullName)} ${problem}.`, {
      hint: `It is partitioned by ${this.partitionKeys.map(quote).join(', ')}.`,
    });
  }
}

/** The same for equal specs, whatever the order of their keys. */
export function keyOf(spec: PartitionSpec): string {
  const keys = Object.keys(spec).sort();
  return JSON.stringify(Object.fromEntries(keys.map((key) => [key, spec[key]])));
}
