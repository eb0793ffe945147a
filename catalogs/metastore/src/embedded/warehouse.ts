import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import type { HiveStorage, HiveTable } from '../hive-objects.js';
import { hasScheme, isRelative } from '../locations.js';
import { escapeName } from '../partition-names.js';
import { isTrue } from '../properties.js';
import type { Contents } from './contents.js';

const isWithin = (path: string, directory: string): boolean => (path + sep).startsWith(directory + sep);

/** Whether its files outlive it, as those of an external table do unless it asks for a purge. */
export function keepsFiles({ parameters }: HiveTable): boolean {
  return isTrue(parameters, 'EXTERNAL') && !isTrue(parameters, 'external.table.purge');
}

/** The tables' directories of an embedded metastore. It deletes only those that it has placed itself. */
export class Warehouse {
  readonly #root: string;

  constructor(root: string) {
    this.#root = root;
  }

  /** As a server would give it. */
  locate(location: string): string {
    return hasScheme(location) ? location : `file:${resolve(this.#root, location)}`;
  }

  shown<T extends { readonly sd?: HiveStorage }>(stored: T): T {
    const location = stored.sd?.location;
    return location === undefined ? stored : { ...stored, sd: { ...stored.sd, location: this.locate(location) } };
  }

  /** Applies a change to what is shown, and keeps the stored location unless that is what changes. */
  changed<T extends { readonly sd?: HiveStorage }>(stored: T, change: (old: T) => T): T {
    const old = this.shown(stored);
    const result = change(old);
    if (result.sd === undefined || result.sd.location !== old.sd?.location) return result;
    return { ...result, sd: { ...result.sd, location: stored.sd?.location } };
  }

  /**
   * A directory that no table has, since renaming moves none. An external table may take over the files of a dropped
   * one. Any other starts empty.
   */
  freeLocation(contents: Contents, parent: string, table: HiveTable): string {
    const tables = contents.databases.flatMap((database) => database.tables);
    const taken = new Set(tables.map((entry) => this.#pathOf(entry.table.sd?.location)));
    const name = escapeName(table.tableName).replace(/^[._]|\.(?=db$)/g, (mark) => (mark === '.' ? '%2E' : '%5F'));
    for (let n = 1; ; n++) {
      const location = `${parent === '.' ? '' : `${parent}/`}${name}${n === 1 ? '' : `_${n}`}`;
      const path = this.#pathOf(location);
      if (path === undefined || (!taken.has(path) && (keepsFiles(table) || !existsSync(path)))) return location;
    }
  }

  /** Where a partition is kept: at `given`, which stays with the table's directory if it lies in it, or else at `name`. */
  below(parent: string | undefined, given: string | undefined, name: string): string | undefined {
    if (parent === undefined || given === undefined) return given ?? (parent && `${parent}/${name}`);
    const shown = this.locate(parent);
    return given.startsWith(`${shown}/`) && !given.split('/').includes('..')
      ? parent + given.slice(shown.length)
      : given;
  }

  async make(location: string | undefined): Promise<void> {
    const path = this.#pathOf(location);
    if (path !== undefined) await mkdir(path, { recursive: true });
  }

  /** Spares a directory that holds anything which `remaining` still points to. */
  async remove(locations: readonly (string | undefined)[], remaining: Contents): Promise<void> {
    const inUse = remaining.databases
      .flatMap(({ tables }) => tables.flatMap(({ table, partitions }) => [table, ...partitions]))
      .flatMap(({ sd }) => this.#pathOf(sd?.location) ?? []);
    for (const location of locations) {
      if (location === undefined || !isRelative(location)) continue;
      const path = resolve(this.#root, location);
      const isOurs = path !== this.#root && isWithin(path, this.#root);
      if (isOurs && !inUse.some((used) => isWithin(used, path))) await rm(path, { recursive: true, force: true });
    }
  }

  /** Undefined for another file system. */
  #pathOf(location: string | undefined): string | undefined {
    const located = location === undefined ? '' : this.locate(location);
    return located.startsWith('file:') ? resolve(located.slice('file:'.length)) : undefined;
  }
}
