import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';

/** A JVM that answers each line of JSON with one that holds a `result` or an `error`. */
export class JavaPeer {
  readonly #name: string;
  readonly #process: ChildProcessByStdio<Writable, Readable, null>;
  readonly #replies: AsyncIterator<string>;
  readonly #closed: Promise<unknown>;

  protected constructor(name: string, javaArguments: readonly string[]) {
    this.#name = name;
    this.#process = spawn('java', javaArguments, { stdio: ['pipe', 'pipe', 'inherit'] });
    this.#replies = createInterface({ input: this.#process.stdout })[Symbol.asyncIterator]();
    this.#closed = new Promise((resolve) => this.#process.on('close', resolve));
    // A JVM that is gone shows as the end of its replies.
    this.#process.stdin.on('error', () => {});
  }

  async stop(): Promise<void> {
    this.#process.kill('SIGKILL');
    await this.#closed;
  }

  protected async ask<T>(request: { readonly action: string; readonly [field: string]: unknown }): Promise<T> {
    this.#process.stdin.write(`${JSON.stringify(request)}\n`);
    const { done, value } = await this.#replies.next();
    const { result, error } = done ? { result: undefined, error: 'it has ended' } : JSON.parse(value);
    if (error !== undefined) throw new Error(`${this.#name} failed at ${request.action}: ${error}`);
    return result;
  }
}
