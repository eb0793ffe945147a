import type { ColumnStatistics, TableStatistics } from '@millrace/core';
import { type HivePartition, type HiveTable, type Measured, type Metastore, pathOf } from './hive-objects.js';
import { defined, own } from './properties.js';
import { hasFlinkLayout } from './tables/flink-layout.js';

const PARAMETERS = {
  rowCount: 'numRows',
  fileCount: 'numFiles',
  totalSize: 'totalSize',
  rawDataSize: 'rawDataSize',
} as const;
/** With this, Hive answers some queries from the statistics alone. */
const ACCURATE = 'COLUMN_STATS_ACCURATE';
/** For columns that Hive knows nothing of, and in an embedded metastore. */
const COLUMNS = 'millrace.column-statistics';
const BOOKKEEPING = new Set([
  ...Object.values(PARAMETERS),
  ACCURATE,
  COLUMNS,
  'numFilesErasureCoded',
  'numPartitions',
  'transient_lastDdlTime',
  'last_modified_by',
  'last_modified_time',
]);

/** Whether a parameter of a table or partition is about its contents or its history, and no part of its definition. */
export function isBookkeeping(key: string): boolean {
  return BOOKKEEPING.has(key);
}

export function readStatistics({ table, partition }: Measured): TableStatistics {
  const { parameters } = partition ?? table;
  const figures = Object.entries(PARAMETERS).map(([name, key]) => [name, Number(own(parameters, key))] as const);
  return Object.fromEntries(figures.filter(([, figure]) => figure >= 0));
}

export function writeStatistics(store: Metastore, measured: Measured, statistics: TableStatistics): Promise<unknown> {
  const figures = Object.entries(PARAMETERS).map(([name, key]) => [
    key,
    statistics[name as keyof TableStatistics]?.toString(),
  ]);
  return setParameters(store, measured, { ...Object.fromEntries(figures), [ACCURATE]: undefined });
}

export async function readColumnStatistics(store: Metastore, measured: Measured): Promise<ColumnStatistics> {
  const { parameters } = measured.partition ?? measured.table;
  return nativeStatistics(store, measured)?.get(measured) ?? JSON.parse(own(parameters, COLUMNS) ?? '{}');
}

export function writeColumnStatistics(
  store: Metastore,
  measured: Measured,
  statistics: ColumnStatistics,
): Promise<unknown> {
  return (
    nativeStatistics(store, measured)?.set(measured, statistics) ??
    setParameters(store, measured, { [COLUMNS]: JSON.stringify(statistics) })
  );
}

function nativeStatistics(store: Metastore, { table }: Measured): Metastore['columnStatistics'] {
  return hasFlinkLayout(table) ? undefined : store.columnStatistics;
}

function setParameters(
  store: Metastore,
  { table, partition }: Measured,
  changes: Record<string, string | undefined>,
): Promise<unknown> {
  const change = <T extends HiveTable | HivePartition>(old: T): T => ({
    ...old,
    parameters: defined({ ...old.parameters, ...changes }),
  });
  return partition ? store.changePartition(table, partition.values, change) : store.changeTable(pathOf(table), change);
}
