import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { TEST_ROOT } from '../paths.js';

/** Runs one of the benchmark's scripts in a new process, and gives what it prints. */
export async function outputOf(pinned: readonly string[], script: string, args: readonly string[]): Promise<string> {
  const [command, ...rest] = [...pinned, process.execPath, join(import.meta.dirname, script), ...args];
  return (await promisify(execFile)(command, rest, { cwd: TEST_ROOT })).stdout;
}
