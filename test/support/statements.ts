// Writing statements and running them, on the real clock.
import { TableEnvironment, type TableResult } from '@millrace/table';
import { onTestFinished, vi } from 'vitest';
import type { Settings } from '../conformance/run-script.js';

/** One that is undefined is left out, so a test can take a default away. */
export type TableOptions = Readonly<Record<string, string | undefined>>;

export const BATCH: Settings = { 'execution.runtime-mode': 'batch' };

export function withOptions(options: TableOptions): string {
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  return `WITH (${entries.map(([key, value]) => `'${key}' = '${String(value).replaceAll("'", "''")}'`).join(', ')})`;
}

/** `definition` is like `name (columns)`. */
export function createTable(definition: string, options: TableOptions): string {
  return `CREATE TABLE ${definition} ${withOptions(options)}`;
}

/** The table `source`, whose column `n` counts from 0. */
export function sequence(count: number, rowsPerSecond = 100_000_000): string {
  return `CREATE TABLE source (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '${rowsPerSecond}',
    'fields.n.kind' = 'sequence', 'fields.n.start' = '0', 'fields.n.end' = '${count - 1}')`;
}

/** A new environment in UTC, in which the statements have run to their end. */
export async function environment(settings: Settings, ...statements: string[]): Promise<TableEnvironment> {
  const env = TableEnvironment.create({ 'table.local-time-zone': 'UTC', ...settings });
  for (const statement of statements) await (await env.executeSql(statement)).await();
  return env;
}

/** The changes of a result, such as `+I[1, a]`. */
export async function rowsOf(result: TableResult<unknown> | PromiseLike<TableResult<unknown>>): Promise<string[]> {
  const rows: string[] = [];
  for await (const row of (await result).collect()) rows.push(String(row));
  return rows;
}

/** Runs the statements in a new environment, and only starts the last. */
async function startLast(statements: readonly string[]): Promise<TableResult> {
  return (await environment({}, ...statements.slice(0, -1))).executeSql(statements[statements.length - 1]);
}

/** Runs the statements in a new environment, and gives the changes of the last. */
export async function run(...statements: string[]): Promise<string[]> {
  return rowsOf(await startLast(statements));
}

export interface Running {
  /** It grows as the job goes on. */
  readonly rows: readonly string[];
  cancel(): Promise<void>;
}

/** Like `run`, for a job that goes on until the test ends. */
export async function start(...statements: string[]): Promise<Running> {
  const result = await startLast(statements);
  const cancel = async (): Promise<void> => result.getJobClient()?.cancel();
  onTestFinished(cancel);
  const rows: string[] = [];
  // A failure other than the cancellation fails the test run, as an unhandled rejection.
  void (async () => {
    for await (const row of result.collect()) rows.push(String(row));
  })().catch((error) => error.code === 'CANCELLED' || Promise.reject(error));
  return { rows, cancel };
}

export function eventually(check: () => unknown): Promise<unknown> {
  // Less than a test may take, so that a failure shows what the check found.
  return vi.waitFor(check, { timeout: 110_000, interval: 50 });
}

export function range(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, i) => start + i);
}

/** The first column of each of these inserts, in ascending order. */
export function numbersIn(rows: readonly string[]): number[] {
  return rows.map((row) => Number.parseInt(row.replace('+I[', ''), 10)).sort((a, b) => a - b);
}
