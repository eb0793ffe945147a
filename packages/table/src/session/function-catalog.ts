import { GenericInMemoryCatalog } from '@millrace/catalog-memory';
import { type CatalogFunction, MillraceError, quote } from '@millrace/core';
import type { FunctionDefinition, UserCode } from '@millrace/functions';
import type { FullName } from '@millrace/planner';
import type { CatalogManager } from './catalog-manager.js';
import type { Modules } from './modules.js';
import { type DatabaseName, pathOf, quoteName, sortedNames } from './names.js';
import { TemporaryObjects } from './temporary-objects.js';

/** Where a user's function is kept. A system function belongs to no database, and is always temporary. */
export type FunctionScope = 'system' | 'temporary' | 'permanent';

export type FunctionEntry =
  | { readonly scope: 'built-in'; readonly definition: FunctionDefinition }
  | { readonly scope: FunctionScope; readonly name: readonly string[]; readonly stored: CatalogFunction };

/** The functions that came from code, by the entry that a catalog in memory holds for each. */
const fromCode = new WeakMap<CatalogFunction, FunctionDefinition>();

/** The functions that a session sees. Their names ignore case. */
export class FunctionCatalog {
  readonly #catalogs: CatalogManager;
  readonly #modules: Modules;
  readonly #system = new TemporaryObjects<CatalogFunction>('temporary system function');
  readonly #temporary = new TemporaryObjects<CatalogFunction>('temporary function');
  readonly #names = new WeakMap<UserCode, readonly string[]>();
  readonly #loaded = new Map<string, FunctionDefinition>();

  constructor(catalogs: CatalogManager, modules: Modules) {
    this.#catalogs = catalogs;
    this.#modules = modules;
  }

  /** In Flink's order: system, built-in, temporary, permanent. A dotted name is one of the last two. */
  async find(parts: readonly string[]): Promise<FunctionEntry | undefined> {
    if (parts.length === 1) {
      const name = systemName(parts);
      const stored = this.#system.find(name);
      if (stored !== undefined) return { scope: 'system', name, stored };
      const definition = this.#modules.findFunction(parts[0]);
      if (definition !== undefined) return { scope: 'built-in', definition };
    }
    const name = this.#fullName(parts);
    const stored = this.#temporary.find(name);
    if (stored !== undefined) return { scope: 'temporary', name, stored };
    const catalog = await this.#catalogs.findHolder(name);
    if (catalog === undefined || !(await catalog.functionExists(pathOf(name)))) return undefined;
    return { scope: 'permanent', name, stored: await catalog.getFunction(pathOf(name)) };
  }

  /** What a call of this name runs. */
  async resolve(parts: readonly string[]): Promise<FunctionDefinition | undefined> {
    const entry = await this.find(parts);
    if (entry === undefined || entry.scope === 'built-in') return entry?.definition;
    const { name, stored } = entry;
    if (stored.language === 'JAVASCRIPT') {
      const definition = fromCode.get(stored) ?? (await this.#load(name[name.length - 1], stored.className));
      if (definition.userCode !== undefined) this.#names.set(definition.userCode, name);
      return definition;
    }
    const problem = `is written in ${stored.language}, which Millrace cannot call`;
    throw new MillraceError('UNSUPPORTED', `The function ${quoteName(name)} ${problem}.`, {
      hint: "Write it in JavaScript, and create it AS './file.js#name' LANGUAGE JAVASCRIPT.",
    });
  }

  /** A name by which `resolve` has found the function. */
  nameOf({ userCode }: FunctionDefinition): readonly string[] | undefined {
    return userCode && this.#names.get(userCode);
  }

  async #load(name: string, location: string): Promise<FunctionDefinition> {
    const { loadFunction } = await import('../functions/load-function.js');
    const key = JSON.stringify([name, location]);
    const definition = this.#loaded.get(key) ?? (await loadFunction({ name, shownName: name, location }));
    this.#loaded.set(key, definition);
    return definition;
  }

  async listUserFunctions(database: DatabaseName): Promise<string[]> {
    const permanent = await (await this.#catalogs.holder(database)).listFunctions(database[1]);
    return sortedNames([...this.#system.namesIn([]), ...this.#temporary.namesIn(database), ...permanent]);
  }

  async create(
    scope: FunctionScope,
    parts: readonly string[],
    stored: CatalogFunction,
    ignoreIfExists: boolean,
  ): Promise<void> {
    if (scope === 'permanent') {
      const name = this.#fullName(parts);
      return (await this.#catalogs.holder(name)).createFunction(pathOf(name), stored, ignoreIfExists);
    }
    const [objects, name] = this.#temporaryPlace(scope, parts);
    objects.add(name, stored, ignoreIfExists);
  }

  /** `className` is only for DESCRIBE. */
  async createFromCode(
    scope: FunctionScope,
    parts: readonly string[],
    className: string,
    definition: FunctionDefinition,
    ignoreIfExists: boolean,
  ): Promise<void> {
    const stored = { className, language: 'JAVASCRIPT' };
    if (scope !== 'permanent') {
      fromCode.set(stored, definition);
      return this.create(scope, parts, stored, ignoreIfExists);
    }
    const name = this.#fullName(parts);
    const catalog = await this.#catalogs.holder(name);
    if (!(catalog instanceof GenericInMemoryCatalog)) {
      const problem = `The catalog ${quote(name[0])} outlives this process, so it cannot hold an object or a class.`;
      throw new MillraceError('VALIDATION', problem, {
        hint: "Give the function as './file.js#name', or make it temporary.",
      });
    }
    if (ignoreIfExists && (await catalog.functionExists(pathOf(name)))) return;
    await catalog.createFunction(pathOf(name), stored);
    fromCode.set(await catalog.getFunction(pathOf(name)), definition);
  }

  async alter(
    scope: FunctionScope,
    parts: readonly string[],
    stored: CatalogFunction,
    ignoreIfNotExists: boolean,
  ): Promise<void> {
    if (scope === 'permanent') {
      const name = this.#fullName(parts);
      return this.#catalogs.get(name[0]).catalog.alterFunction(pathOf(name), stored, ignoreIfNotExists);
    }
    const [objects, name] = this.#temporaryPlace(scope, parts);
    if (ignoreIfNotExists && objects.find(name) === undefined) return;
    objects.remove(name, false);
    objects.add(name, stored, false);
  }

  async drop(scope: FunctionScope, parts: readonly string[], ignoreIfNotExists: boolean): Promise<void> {
    if (scope === 'permanent') {
      const name = this.#fullName(parts);
      return this.#catalogs.get(name[0]).catalog.dropFunction(pathOf(name), ignoreIfNotExists);
    }
    const [objects, name] = this.#temporaryPlace(scope, parts);
    objects.remove(name, ignoreIfNotExists);
  }

  #temporaryPlace(
    scope: 'system' | 'temporary',
    parts: readonly string[],
  ): [TemporaryObjects<CatalogFunction>, readonly string[]] {
    return scope === 'system' ? [this.#system, systemName(parts)] : [this.#temporary, this.#fullName(parts)];
  }

  #fullName(parts: readonly string[]): FullName {
    const [catalog, database, name] = this.#catalogs.fullName(parts);
    return [catalog, database, name.toLowerCase()];
  }
}

function systemName(parts: readonly string[]): readonly string[] {
  if (parts.length === 1) return [parts[0].toLowerCase()];
  throw new MillraceError(
    'VALIDATION',
    `A system function belongs to no database, so it cannot be ${quoteName(parts)}.`,
  );
}
