import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { quoteString } from '@millrace/sql';
import { generate } from './generate.js';
import { COLUMNS, TABLES, type TableName } from './schema.js';

const CHUNK_LENGTH = 1 << 20;

const fileOf = (directory: string, table: TableName): string => join(directory, `${table}.csv`);

export function pathLiteral(directory: string, table: TableName): string {
  return quoteString(fileOf(directory, table));
}

/** Writes a CSV file for each table. */
export function writeTables(directory: string, scale: number): void {
  const chunks = new Map(TABLES.map((table) => [table, '']));
  for (const table of TABLES) writeFileSync(fileOf(directory, table), '');
  for (const [table, cells] of generate(scale)) {
    const chunk = `${chunks.get(table)}${cells.join(',')}\n`;
    const isFull = chunk.length >= CHUNK_LENGTH;
    if (isFull) appendFileSync(fileOf(directory, table), chunk);
    chunks.set(table, isFull ? '' : chunk);
  }
  for (const [table, chunk] of chunks) appendFileSync(fileOf(directory, table), chunk, { flush: true });
}

/** The statements that come before a query, on Millrace and on Flink. */
export function setUp(directory: string, reordersJoins: boolean): string[] {
  return [
    "SET 'execution.runtime-mode' = 'batch'",
    `SET 'table.optimizer.join-reorder-enabled' = '${reordersJoins}'`,
    ...TABLES.map(
      (table) => `CREATE TABLE ${table} (${COLUMNS[table]})
        WITH ('connector' = 'filesystem', 'path' = ${pathLiteral(directory, table)}, 'format' = 'csv')`,
    ),
  ];
}
