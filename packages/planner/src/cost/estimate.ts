import { type Json, type LogicalType, MILLIS_PER_DAY } from '@millrace/core';
import type { Statistics } from '../context.js';
import type { Scan } from '../logical/nodes.js';
import { bytesOfRow } from './statistics.js';

/** What a node is expected to send. */
export interface Estimate {
  readonly rows: number;
  /** False where it rests on a table of unknown size. */
  readonly isFounded: boolean;
  /** Nothing is known of a computed column. */
  readonly columns: readonly (ColumnEstimate | undefined)[];
}

/** Describes a column as its table holds it. Filters are taken to be independent of it. */
export interface ColumnEstimate {
  readonly origin: Scan;
  readonly tableRows: number;
  /** The number of distinct values if `isCounted`, and otherwise the most that there can be. */
  readonly distinct: number;
  readonly isCounted: boolean;
  readonly nullShare?: number | undefined;
  /** In the engine's form. */
  readonly min?: number | undefined;
  readonly max?: number | undefined;
}

/** As in Flink. */
const UNKNOWN_ROWS = 1e8;

export function estimateScan(scan: Scan, statistics: Statistics | undefined): Estimate {
  const { rowCount, rawDataSize, totalSize } = statistics?.table ?? {};
  const bytes = countOf(rawDataSize) || countOf(totalSize);
  const known =
    countOf(rowCount) ?? (bytes === undefined ? undefined : bytes / bytesOfRow(scan.table.reference.columns));
  const rows = Math.max(known ?? UNKNOWN_ROWS, 1);
  const columns = scan.columns.map((column): ColumnEstimate => {
    const { name, type } = scan.table.fields[column];
    const { distinctCount, nullCount, min, max } = statistics?.columns[name] ?? {};
    const counted = countOf(distinctCount);
    return {
      origin: scan,
      tableRows: rows,
      distinct: Math.max(counted ?? rows, 1),
      isCounted: counted !== undefined,
      nullShare: countOf(nullCount) === undefined ? undefined : Math.min(Number(nullCount) / rows, 1),
      min: boundOf(min, type),
      max: boundOf(max, type),
    };
  });
  return { rows, isFounded: known !== undefined, columns };
}

/** Some catalogs write -1 for what they do not know. */
function countOf(value: number | undefined): number | undefined {
  return value !== undefined && Number.isFinite(value) && value >= 0 ? value : undefined;
}

/** Catalogs hold numbers, or the text of a number or a date. */
function boundOf(bound: Json | undefined, type: LogicalType): number | undefined {
  if (typeof bound !== 'number' && typeof bound !== 'string') return undefined;
  const value =
    type.kind === 'DATE' && typeof bound === 'string'
      ? Date.parse(bound) / MILLIS_PER_DAY
      : Number(bound) * (type.kind === 'DECIMAL' ? 10 ** type.scale : 1);
  return Number.isFinite(value) ? value : undefined;
}
