// Between a definition and the Hive table that holds it, whichever of the three sorts it is.
import { type CatalogBaseTable, MillraceError, type Properties } from '@millrace/core';
import { type HiveTable, quotedName, VIEW_TYPE } from '../hive-objects.js';
import { filterKeys, own } from '../properties.js';
import { definitionIn, hasFlinkLayout, isLayoutKey, layoutOf, partitionKeysIn } from './flink-layout.js';
import { columnsOf } from './hive-columns.js';
import { definesNativeTable, nativeDefinition, nativeTable } from './native-table.js';
import { storageOf } from './storage.js';

type Sort = 'a view' | 'a Hive table' | 'a table of another connector';

export function isNativeTable(stored: HiveTable): boolean {
  return stored.tableType !== VIEW_TYPE && !hasFlinkLayout(stored);
}

export function partitionKeysOf(stored: HiveTable): string[] {
  if (stored.tableType === VIEW_TYPE) return [];
  return hasFlinkLayout(stored) ? partitionKeysIn(stored) : (stored.partitionKeys ?? []).map(({ name }) => name);
}

export function definitionOf(stored: HiveTable, catalogOptions: Properties): CatalogBaseTable {
  if (hasFlinkLayout(stored)) return definitionIn(stored);
  if (isNativeTable(stored)) return nativeDefinition(stored, catalogOptions);
  const { viewOriginalText: originalQuery = '', viewExpandedText: expandedQuery = '', parameters } = stored;
  const columns = columnsOf(stored).map(({ name, type }) => ({ name, type }));
  const options = { 'table.sql-dialect': 'hive' };
  return { kind: 'view', columns, originalQuery, expandedQuery, options, comment: own(parameters, 'comment') };
}

/** `old` is the table that is altered, or only the name of a new one. */
export function storedFormOf(table: CatalogBaseTable, old: HiveTable): HiveTable {
  if (old.tableType !== undefined) checkSameSort(table, old);
  if (table.kind === 'table' && definesNativeTable(table)) return nativeTable(table, old);
  return inFlinkLayout(table, old);
}

function inFlinkLayout(table: CatalogBaseTable, old: HiveTable): HiveTable {
  const parameters = { ...filterKeys(old.parameters, (key) => !isLayoutKey(key)), ...layoutOf(table) };
  // With no columns of its own, the server has no say in how the definition's columns change.
  const sd = old.sd ?? { ...storageOf({}), cols: [] };
  if (table.kind === 'view') {
    const texts = { viewOriginalText: table.originalQuery, viewExpandedText: table.expandedQuery };
    return { ...old, tableType: VIEW_TYPE, sd, partitionKeys: old.partitionKeys ?? [], parameters, ...texts };
  }
  if (old.tableType !== undefined) return { ...old, parameters };
  const partitionKeys = table.partitionKeys.map((name) => ({ name: name.toLowerCase(), type: 'string' }));
  // The rows are the connector's, so dropping the table must delete nothing.
  return { ...old, tableType: 'EXTERNAL_TABLE', sd, partitionKeys, parameters: { ...parameters, EXTERNAL: 'TRUE' } };
}

function checkSameSort(table: CatalogBaseTable, old: HiveTable): void {
  const sortOf = (isView: boolean, isHive: boolean): Sort =>
    isView ? 'a view' : isHive ? 'a Hive table' : 'a table of another connector';
  const [was, wanted] = [
    sortOf(old.tableType === VIEW_TYPE, isNativeTable(old)),
    sortOf(table.kind === 'view', definesNativeTable(table)),
  ];
  if (was === wanted) return;
  throw new MillraceError('VALIDATION', `${quotedName(old)} is ${was}, and cannot become ${wanted}.`, {
    hint: 'Drop it, and create it again.',
  });
}
