import {
  type ColumnStatistics,
  formatDate,
  formatDecimal,
  type Json,
  MILLIS_PER_DAY,
  parseDecimal,
  parseInteger,
  toWhole,
} from '@millrace/core';
import type { HiveColumn, Metastore } from '../hive-objects.js';
import { partitionName } from '../partition-names.js';
import type { ThriftClient } from './client.js';

type Statistics = ColumnStatistics[string];
type Data = Readonly<Record<string, unknown>>;

interface Entry {
  readonly colName: string;
  readonly statsData: Readonly<Record<string, Data>>;
}

/** Between a least or greatest value and Hive's form of it. `write` gives undefined for what is no such value. */
interface Bound {
  read(value: never): Json;
  write(text: string): unknown;
}

const engine = 'hive';
/** Hive demands most figures, and Flink writes this for one that is unknown. */
const UNKNOWN = -1;

const countSince1970 = (millis: number, unit: number): object | undefined =>
  Number.isNaN(millis) ? undefined : { count: Math.floor(millis / unit) };

const BOUNDS: Readonly<Record<string, Bound | undefined>> = {
  long: {
    read: (value: bigint) => (typeof toWhole(value) === 'number' ? Number(value) : String(value)),
    write: (text) => parseInteger(text, 'BIGINT'),
  },
  double: { read: (value: number) => value, write: (text) => (Number.isNaN(Number(text)) ? undefined : Number(text)) },
  date: {
    read: ({ count }: { count: bigint }) => formatDate(Number(count)),
    write: (text) => countSince1970(/^\d{4}-/.test(text) ? Date.parse(text) : Number.NaN, MILLIS_PER_DAY),
  },
  timestamp: {
    read: ({ count }: { count: bigint }) => new Date(Number(count) * 1000).toJSON()?.slice(0, -5) ?? null,
    write: (text) => countSince1970(Date.parse(`${text.replace(' ', 'T')}Z`), 1000),
  },
  decimal: {
    read: ({ unscaled, scale }: { unscaled: Buffer; scale: number }) =>
      formatDecimal(toWhole(BigInt.asIntN(8 * unscaled.length, BigInt(`0x0${unscaled.toString('hex')}`))), scale),
    write(text) {
      const scale = /\.(\d*)$/.exec(text)?.[1].length ?? 0;
      const digits = parseDecimal(text, 38, scale) ?? undefined;
      const hex = digits === undefined ? undefined : BigInt.asUintN(128, BigInt(digits)).toString(16);
      return hex && { unscaled: Buffer.from(hex.padStart(32, '0'), 'hex'), scale };
    },
  },
};

const KINDS: readonly (readonly [type: RegExp, kind: string])[] = [
  [/^(tiny|small|big)?int$/, 'long'],
  [/^(float|double)$/, 'double'],
  [/^(string|varchar|char)/, 'string'],
  ...['boolean', 'binary', 'decimal', 'date', 'timestamp'].map((kind) => [new RegExp(`^${kind}`), kind] as const),
];

/** The statistics that Hive itself keeps and uses. It has none for nested types. */
export function nativeColumnStatistics(client: ThriftClient): NonNullable<Metastore['columnStatistics']> {
  return {
    async get({ table, partition }) {
      const colNames = (table.sd?.cols ?? []).map(({ name }) => name);
      const partNames = partition && [partitionName(table, partition.values)];
      const reply = await client.ask<{ tableStats?: Entry[]; partStats?: Record<string, Entry[]> }>(
        partition === undefined ? 'get_table_statistics_req' : 'get_partitions_statistics_req',
        { request: { dbName: table.dbName, name: table.tableName, colNames, partNames, engine } },
      );
      const entries = reply?.tableStats ?? Object.values(reply?.partStats ?? {}).flat();
      return Object.fromEntries(entries.map((entry) => [entry.colName, statisticsOf(entry)]));
    },

    async set({ table, partition }, given) {
      const columns = (table.sd?.cols ?? []).filter(({ name }) => Object.hasOwn(given, name));
      const statsObj = columns.flatMap((column) => entryOf(column, given[column.name]) ?? []);
      if (statsObj.length === 0) return;
      const { dbName, tableName } = table;
      const statsDesc = {
        isTblLevel: partition === undefined,
        dbName,
        tableName,
        partName: partition && partitionName(table, partition.values),
      };
      await client.change(`update_${partition === undefined ? 'table' : 'partition'}_column_statistics`, {
        statistics: { statsDesc, statsObj, engine },
      });
    },
  };
}

function statisticsOf({ statsData }: Entry): Statistics {
  const [kind, data]: [string, Data] = Object.entries(statsData).at(0) ?? ['', {}];
  const figure = (value: unknown): number | undefined => (Number(value) >= 0 ? Number(value) : undefined);
  const bound = (value: unknown): Json | undefined =>
    value === undefined ? undefined : BOUNDS[kind]?.read(value as never);
  const all = {
    nullCount: figure(data.nulls),
    distinctCount: figure(data.distinct),
    averageLength: figure(data.averageLength),
    maxLength: figure(data.maxLength),
    min: bound(data.low),
    max: bound(data.high),
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

function entryOf({ name, type }: HiveColumn, statistics: Statistics): object | undefined {
  const kind = KINDS.find(([pattern]) => pattern.test(type))?.[1];
  if (kind === undefined) return undefined;
  const bound = (value: Json | undefined): unknown =>
    value === undefined || value === null ? undefined : BOUNDS[kind]?.write(String(value));
  const data = {
    low: bound(statistics.min),
    high: bound(statistics.max),
    nulls: Math.round(statistics.nullCount ?? UNKNOWN),
    distinct: Math.round(statistics.distinctCount ?? UNKNOWN),
    maxLength: Math.round(statistics.maxLength ?? UNKNOWN),
    averageLength: statistics.averageLength ?? UNKNOWN,
    trues: UNKNOWN,
    falses: UNKNOWN,
  };
  return { colName: name, colType: type, statsData: { [kind]: data } };
}
