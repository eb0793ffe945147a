import { type CatalogPartition, MillraceError, type PartitionSpec, quote } from '@millrace/core';
import { type HivePartition, type HiveTable, quotedName } from './hive-objects.js';
import { defined, filterKeys, own, withPrefix } from './properties.js';
import { isBookkeeping } from './statistics.js';
import { isNativeTable, partitionKeysOf } from './tables/definitions.js';
import { HANDED_ON } from './tables/native-table.js';
import { isStorageKey, storageOf, storageOptions } from './tables/storage.js';

/** The table's partition keys. Refuses a table that has none, and a spec with any other key. */
export function checkPartial(table: HiveTable, spec: PartitionSpec): string[] {
  const keys = partitionKeysOf(table);
  if (keys.length === 0) throw new MillraceError('VALIDATION', `${quotedName(table)} is not a partitioned table.`);
  const stranger = Object.keys(spec).find((key) => !keys.includes(key));
  if (stranger !== undefined) throw badSpec(table, `has no partition key ${quote(stranger)}`);
  return keys;
}

export function checkComplete(table: HiveTable, spec: PartitionSpec): string[] {
  const missing = checkPartial(table, spec).find((key) => !own(spec, key));
  if (missing !== undefined) throw badSpec(table, `needs a value for the partition key ${quote(missing)}`);
  return partitionKeysOf(table).map((key) => spec[key]);
}

/** Undefined for a spec that no partition of the table can have. */
export function valuesOf(table: HiveTable, spec: PartitionSpec): string[] | undefined {
  const keys = partitionKeysOf(table);
  const fits = keys.length > 0 && keys.length === Object.keys(spec).length && keys.every((key) => own(spec, key));
  return fits ? keys.map((key) => spec[key]) : undefined;
}

/** A partition of a Hive table also says where and how it is stored, and when it was made. */
export function partitionOf(table: HiveTable, { parameters, sd, createTime }: HivePartition): CatalogPartition {
  const handedOn = withPrefix(HANDED_ON, defined({ location: sd?.location, 'create-time': createTime?.toString() }));
  return {
    properties: {
      ...filterKeys(parameters, (key) => !isBookkeeping(key) && key !== 'comment'),
      ...(isNativeTable(table) ? { ...storageOptions(sd), ...handedOn } : {}),
    },
    comment: own(parameters, 'comment'),
  };
}

/** `old` is the partition that is altered, or only the values of a new one. */
export function storedPartition(
  table: HiveTable,
  { properties, comment }: CatalogPartition,
  old: HivePartition,
): HivePartition {
  const isNative = isNativeTable(table);
  const sd = old.sd ?? { ...table.sd, location: undefined };
  return {
    ...old,
    sd: isNative ? storageOf({ ...storageOptions(sd), ...properties }, sd, table.sd?.location) : sd,
    parameters: {
      ...filterKeys(old.parameters, isBookkeeping),
      ...filterKeys(properties, (key) => !isNative || !(isStorageKey(key) || key.startsWith(HANDED_ON))),
      ...defined({ comment }),
    },
  };
}

function badSpec(table: HiveTable, problem: string): MillraceError {
  return new MillraceError('VALIDATION', `The table ${quotedName(table)} ${problem}.`, {
    hint: `It is partitioned by ${partitionKeysOf(table).map(quote).join(', ')}.`,
  });
}
