import { MillraceError, printable } from '@millrace/core';
import {
  DEFAULT_DATABASE,
  type HiveDatabase,
  type HiveFunction,
  type HivePartition,
  type HiveTable,
} from '../hive-objects.js';
import type { Revision } from './revisions.js';

// What a revision holds. A location with no scheme is relative to the warehouse, which can therefore be moved.

const FORMAT = 'millrace-metastore';
const VERSION = 1;

export interface Contents {
  readonly format: string;
  readonly version: number;
  databases: DatabaseEntry[];
}

export interface DatabaseEntry {
  database: HiveDatabase;
  tables: TableEntry[];
  functions: HiveFunction[];
}

export interface TableEntry {
  table: HiveTable;
  partitions: HivePartition[];
}

/** A copy of its own for each call. */
export function parseContents({ path, text }: Revision): Contents {
  if (text === undefined) {
    const database = { name: DEFAULT_DATABASE, locationUri: '.' };
    return { format: FORMAT, version: VERSION, databases: [{ database, tables: [], functions: [] }] };
  }
  const contents = parseJson(text);
  if (contents?.format === FORMAT && Number(contents.version) > VERSION) {
    throw new MillraceError('UNSUPPORTED', `The catalog ${printable(path)} was written by a later Millrace.`, {
      hint: `It has version ${Number(contents.version)}, and this release reads version ${VERSION}. Upgrade @millrace/catalog-metastore.`,
    });
  }
  if (contents?.format === FORMAT && contents.version === VERSION && isSound(contents.databases))
    return contents as Contents;
  throw new MillraceError('IO', `The catalog ${printable(path)} is damaged.`, {
    hint: 'Restore it, or move it away to go back to the revision before it.',
  });
}

function parseJson(text: string): Partial<Contents> | undefined {
  try {
    // An editor may have added a byte order mark.
    return JSON.parse(text.trim());
  } catch {
    return undefined;
  }
}

function isSound(databases: Contents['databases'] | undefined): boolean {
  const all = <T>(list: readonly T[] | undefined, test: (item: Partial<T>) => boolean): boolean =>
    Array.isArray(list) && list.every((item) => item !== null && test(item));
  return all(
    databases,
    ({ database, tables, functions }) =>
      typeof database?.name === 'string' &&
      all(functions, ({ functionName }) => typeof functionName === 'string') &&
      all(
        tables,
        ({ table, partitions }) =>
          typeof table?.tableName === 'string' && all(partitions, ({ values }) => Array.isArray(values)),
      ),
  );
}
