import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { CLIENT, TEST_ROOT } from '../paths.js';

export interface ClientOptions {
  readonly cwd?: string;
  /** Added to this process's variables. */
  readonly env?: Readonly<Record<string, string>>;
}

/** Runs the command in UTC, and gives what it printed. It rejects unless the command succeeds. */
export async function millrace(args: readonly string[], { cwd = TEST_ROOT, env }: ClientOptions = {}): Promise<string> {
  const options = { cwd, env: { ...process.env, TZ: 'UTC', ...env } };
  return (await promisify(execFile)(process.execPath, [CLIENT, ...args], options)).stdout;
}

/** The changes that a script's queries give, such as `+I[1, a]`. */
export async function runInClient(script: string, options?: ClientOptions): Promise<string[]> {
  return (await millrace(['--output', 'rows', `--execute=${script}`], options)).split('\n').slice(0, -1);
}
