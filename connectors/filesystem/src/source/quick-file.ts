import { closeSync, fstatSync, open, openSync, read, readSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { promisify } from 'node:util';

/** In milliseconds. A read that takes longer has waited for a disk or a network. */
const SLOW_READ = 5;
/** After a slow read, this many go through Node's thread pool. */
const READS_IN_POOL = 16;
const READS_PER_TURN = 16;

const openInPool = promisify(open);
const readInPool = promisify(read);

/**
 * Reads a regular file on the calling thread for as long as that is quick. Handing a read of cached pages to the thread
 * pool costs a fifth of a scan's speed once every core is busy.
 */
export class QuickFile {
  readonly #descriptor: number;
  /** A pipe, such as /dev/stdin, has no positions, and may keep a read waiting. */
  readonly #isRegular: boolean;
  #leftInPool = 0;
  #reads = 0;

  private constructor(descriptor: number) {
    this.#descriptor = descriptor;
    try {
      this.#isRegular = fstatSync(descriptor).isFile();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  static async open(path: string): Promise<QuickFile> {
    return new QuickFile(await openInPool(path, 'r'));
  }

  /** For a regular file that the job has opened before, so that there is nothing to wait for. */
  static reopen(path: string): QuickFile {
    return new QuickFile(openSync(path, 'r'));
  }

  /** Gives the number of bytes read. */
  async read(buffer: Buffer, length: number, position: number): Promise<number> {
    if (!this.#isRegular) return (await readInPool(this.#descriptor, buffer, 0, length, null)).bytesRead;
    if (this.#leftInPool > 0) {
      this.#leftInPool--;
      return (await readInPool(this.#descriptor, buffer, 0, length, position)).bytesRead;
    }
    if (++this.#reads % READS_PER_TURN === 0) await nextTurn();
    const start = performance.now();
    const bytesRead = readSync(this.#descriptor, buffer, 0, length, position);
    if (performance.now() - start > SLOW_READ) this.#leftInPool = READS_IN_POOL;
    return bytesRead;
  }

  /** No read may be under way. */
  close(): void {
    closeSync(this.#descriptor);
  }
}
