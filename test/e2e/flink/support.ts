import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TableEnvironment } from '@millrace/table';
import { expect, vi } from 'vitest';
import type { Settings } from '../../conformance/run-script.js';
import { rowsOf } from '../../support/statements.js';

export const PATIENTLY = { timeout: 240_000, interval: 200 };

export function onFlink(url: string, settings: Settings = {}): TableEnvironment {
  const target = { 'execution.target': 'flink', 'flink.gateway.url': url };
  return TableEnvironment.create({ ...target, 'table.local-time-zone': 'UTC', ...settings });
}

/** The rows of SHOW JOBS that have this name. */
export async function jobsCalled(url: string, name: string): Promise<string[]> {
  return (await rowsOf(onFlink(url).executeSql('SHOW JOBS'))).filter((row) => row.includes(`, ${name}, `));
}

export function untilStatus(url: string, name: string, status: string): Promise<void> {
  return vi.waitFor(
    async () => expect(await jobsCalled(url, name)).toEqual([expect.stringContaining(status)]),
    PATIENTLY,
  );
}

/** The table `numbers`, whose `n` counts from 1. */
export function numbers(last: number, perSecond = 1_000_000): string {
  return `CREATE TABLE numbers (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '${perSecond}',
    'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '${last}')`;
}

/** The table `copies`, which commits at each checkpoint. */
export function copies(directory: string, columns = 'n INT'): string {
  return `CREATE TABLE copies (${columns}) WITH ('connector' = 'filesystem', 'path' = '${directory}', 'format' = 'csv',
    'sink.rolling-policy.rollover-interval' = '10 ms', 'sink.rolling-policy.check-interval' = '10 ms')`;
}

export function committedLines(directory: string): string[] {
  const files = readdirSync(directory).filter((name) => name.startsWith('part-'));
  return files.flatMap((name) => readFileSync(join(directory, name), 'utf8').split('\n').filter(Boolean));
}

export function committedNumbers(directory: string): number[] {
  return committedLines(directory)
    .map(Number)
    .sort((a, b) => a - b);
}

export const upTo = (last: number): number[] => Array.from({ length: last }, (_, i) => i + 1);
