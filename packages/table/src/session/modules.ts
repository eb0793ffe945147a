import { MillraceError, quote } from '@millrace/core';
import { builtInFunctions, type FunctionDefinition, findFunction } from '@millrace/functions';
import { alreadyExists } from './names.js';

const CORE = 'core';

/** Flink keeps system functions in modules. The only one here is `core`, which holds the built-in functions. */
export class Modules {
  #hasCore = true;

  get hasCore(): boolean {
    return this.#hasCore;
  }

  /** The modules in use. With only one to choose from, whatever is loaded is also used. */
  names(): string[] {
    return this.#hasCore ? [CORE] : [];
  }

  load(name: string): void {
    if (this.names().includes(name)) throw alreadyExists('module', [name]);
    if (name === 'hive') throw new MillraceError('UNSUPPORTED', "Millrace does not support the module 'hive'.");
    if (name !== CORE) {
      throw new MillraceError('NOT_FOUND', `There is no module ${quote(name)}.`, {
        hint: `The only one is '${CORE}'.`,
      });
    }
    this.#hasCore = true;
  }

  unload(name: string): void {
    this.checkLoaded(name);
    this.#hasCore = false;
  }

  checkLoaded(name: string): void {
    if (!this.names().includes(name)) throw new MillraceError('NOT_FOUND', `The module ${quote(name)} is not loaded.`);
  }

  findFunction(name: string): FunctionDefinition | undefined {
    return this.#hasCore ? findFunction(name) : undefined;
  }

  /** The names that SQL can call, in upper case. */
  functionNames(): string[] {
    return (this.#hasCore ? builtInFunctions() : [])
      .filter(({ syntax }) => syntax !== undefined)
      .flatMap(({ name, aliases = [] }) => [name, ...aliases])
      .filter((name) => /^\w+$/.test(name));
  }
}
