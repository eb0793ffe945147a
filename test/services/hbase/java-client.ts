import { join } from 'node:path';
import { JavaPeer } from '../java-peer.js';
import { HERE, javaArguments } from './java.js';

/**
 * A value for Java's `Bytes` class, as its type, a space and its text: `int 7`. The types are boolean, short, int, long,
 * float, double, decimal, string and hex.
 */
export type Typed = string;

/** The `key`, and each cell as `family:qualifier`. */
export type JavaRow = Readonly<Record<string, Typed>>;

/** HBase's Java client in a child process: what tests trust to say what a table holds. */
export class JavaClient extends JavaPeer {
  static async start(quorum: string): Promise<JavaClient> {
    const args = [...(await javaArguments('OFF')), join(HERE, 'JavaClient.java'), quorum];
    return new JavaClient("HBase's Java client", args);
  }

  /** Its families keep three versions. A name with a namespace makes that too. */
  createTable(table: string, families: readonly string[], splitKeys: readonly Typed[] = []): Promise<void> {
    return this.ask({ action: 'createTable', table, families, splitKeys });
  }

  disableTable(table: string): Promise<void> {
    return this.ask({ action: 'disableTable', table });
  }

  put(table: string, rows: readonly JavaRow[]): Promise<void> {
    return this.ask({ action: 'put', table, rows });
  }

  /** `types` are by the names in a row, and are hex if left out. With `timestamp`, a row has that of its last cell. */
  scan(table: string, types: Readonly<Record<string, string>>): Promise<JavaRow[]> {
    return this.ask({ action: 'scan', table, types });
  }

  /** Resolves when a region starts at the key. */
  split(table: string, key: Typed): Promise<void> {
    return this.ask({ action: 'split', table, key });
  }

  /** Resolves when the key's region is on the other server. */
  move(table: string, key: Typed): Promise<void> {
    return this.ask({ action: 'move', table, key });
  }
}
