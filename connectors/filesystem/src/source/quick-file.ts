import { readSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';

/** In milliseconds. A read that takes longer has waited for a disk or a network. */
const SLOW_READ = 5;
/** After a slow read, this many go through Node's thread pool. */
const READS_IN_POOL = 16;
const READS_PER_TURN = 16;

/**
 * Reads a regular file on the calling thread for as long as that is quick. Handing a read of cached pages to the thread
 * pool costs a fifth of a scan's speed once every core is busy.
 */
export class QuickReads {
  readonly #file: FileHandle;
  #leftInPool = 0;
  #reads = 0;

  constructor(file: FileHandle) {
    this.#file = file;
  }

  /** Gives the number of bytes read. */
  async read(buffer: Buffer, length: number, position: number): Promise<number> {
    if (this.#leftInPool > 0) {
      this.#leftInPool--;
      return (await this.#file.read(buffer, 0, length, position)).bytesRead;
    }
    if (++this.#reads % READS_PER_TURN === 0) await nextTurn();
    const start = performance.now();
    const bytesRead = readSync(this.#file.fd, buffer, 0, length, position);
    if (performance.now() - start > SLOW_READ) this.#leftInPool = READS_IN_POOL;
    return bytesRead;
  }
}
