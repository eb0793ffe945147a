import { join } from 'node:path';
import { isMillraceError, MillraceError, messageOf, printable } from '@millrace/core';
import { type Contents, parseContents } from './contents.js';
import { type Revision, Revisions } from './revisions.js';
import type { Warehouse } from './warehouse.js';

/** What a change does to directories, once it counts. */
interface Effects {
  readonly make?: string | undefined;
  readonly remove?: readonly (string | undefined)[];
}

/** Every reading sees the latest revision, and every change writes a whole new one. */
export class ContentsStore {
  readonly #root: string;
  readonly #revisions: Revisions;
  readonly #warehouse: Warehouse;
  readonly #parsed = new WeakMap<Revision, Contents>();
  #lastChange: Promise<unknown> = Promise.resolve();

  constructor(root: string, warehouse: Warehouse) {
    this.#root = root;
    this.#revisions = new Revisions(join(root, '_metastore'));
    this.#warehouse = warehouse;
  }

  read<T>(pick: (contents: Contents) => T): Promise<T> {
    return this.#explained('read', async () => {
      const revision = await this.#revisions.latest();
      const contents = this.#parsed.get(revision) ?? parseContents(revision);
      this.#parsed.set(revision, contents);
      return pick(contents);
    });
  }

  /** `edit` gives undefined to change nothing. It runs again whenever another process has come first. */
  change(edit: (contents: Contents) => Effects | undefined): Promise<boolean> {
    const attempt = async (): Promise<boolean> => {
      for (;;) {
        const base = await this.#revisions.latest();
        const contents = parseContents(base);
        const effects = edit(contents);
        if (effects === undefined) return false;
        if (!(await this.#revisions.append(base, `${JSON.stringify(contents)}\n`))) continue;
        await this.#warehouse.make(effects.make);
        if (effects.remove !== undefined) await this.#warehouse.remove(effects.remove, contents);
        return true;
      }
    };
    const change = this.#lastChange.then(() => this.#explained('change', attempt));
    this.#lastChange = change.catch(() => {});
    return change;
  }

  async #explained<T>(verb: string, action: () => Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (cause) {
      if (isMillraceError(cause)) throw cause;
      throw new MillraceError(
        'IO',
        `Cannot ${verb} the catalog in ${printable(this.#root)}: ${printable(messageOf(cause))}`,
        {
          hint: "The option 'warehouse' must name a directory that you can write, on a file system with hard links.",
          cause,
        },
      );
    }
  }
}
