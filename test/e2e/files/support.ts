import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { TableResult } from '@millrace/table';
import { onTestFinished } from 'vitest';
import type { Settings } from '../../conformance/run-script.js';
import { createTable, environment, rowsOf, type TableOptions } from '../../support/statements.js';

export function fileTable(definition: string, path: string, options: TableOptions = {}): string {
  return createTable(definition, { connector: 'filesystem', path, format: 'csv', ...options });
}

/** Runs the statements in a new environment, and gives the last one's result. Its job ends with the test. */
export async function run(settings: Settings, ...statements: string[]): Promise<TableResult> {
  const env = await environment(settings, ...statements.slice(0, -1));
  const result = await env.executeSql(statements[statements.length - 1]);
  onTestFinished(() => result.getJobClient()?.cancel());
  return result;
}

export function query(settings: Settings, ...statements: string[]): Promise<string[]> {
  return rowsOf(run(settings, ...statements));
}

/** The file appears whole, as one in a monitored directory must. */
export function putFile(path: string, content: string | Uint8Array): string {
  const hidden = join(dirname(path), `.${basename(path)}`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(hidden, content);
  renameSync(hidden, path);
  return path;
}

/** The lines that a reader sees, sorted. Each starts with its partition's directory, if it is in one. */
export function visibleLines(root: string): string[] {
  const names = existsSync(root) ? readdirSync(root, { recursive: true, encoding: 'utf8' }) : [];
  return names
    .filter((name) => !/^[._]/.test(basename(name)) && statSync(join(root, name)).isFile())
    .flatMap((name) => {
      const lines = readFileSync(join(root, name), 'utf8').split('\n').slice(0, -1);
      return lines.map((line) => (dirname(name) === '.' ? line : `${dirname(name)} ${line}`));
    })
    .sort();
}

export const PATIENTLY = { timeout: 30_000, interval: 10 };
