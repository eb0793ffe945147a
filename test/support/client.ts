import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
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

export interface ClientRun {
  readonly child: ChildProcess;
  readonly ended: Promise<{ code: number | null; signal: string | null; stderr: string }>;
}

/** Starts a script, for the rest of the test at most. `launcher` is a command that the client is started through. */
export function startClient(script: string, launcher: readonly string[] = []): ClientRun {
  const [command, ...args] = [...launcher, process.execPath, CLIENT, '-e', script];
  const child = spawn(command, args, {
    cwd: TEST_ROOT,
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, TZ: 'UTC' },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  return { child, ended: once(child, 'close').then(([code, signal]) => ({ code, signal, stderr })) };
}

/** Starts a script that has no end. The function that it returns kills the client, which must still be running then. */
export function startUntilKilled(script: string): () => Promise<void> {
  const { child, ended } = startClient(script);
  return async () => {
    child.kill('SIGKILL');
    const { signal, stderr } = await ended;
    expect(signal, stderr).toBe('SIGKILL');
  };
}
