let builds = 0;

/**
 * Builds a JavaScript function from source. Users' text (literals, names, delimiters) must enter through
 * {@link constant}, never as source.
 */
export class CodeBuilder {
  readonly #constants: unknown[] = [];
  readonly #indexes = new Map<unknown, number>();

  /** The name under which generated code finds `value`. */
  constant(value: unknown): string {
    // A Map takes -0 for 0.
    if (Object.is(value, -0)) return '(-0)';
    let index = this.#indexes.get(value);
    if (index === undefined) {
      index = this.#constants.push(value) - 1;
      this.#indexes.set(value, index);
    }
    return `$${index}`;
  }

  /** Runs `body`, which ends in a `return`, with the constants in scope. */
  build<T>(body: string): T {
    const declarations = this.#constants.map((_, index) => `const $${index} = constants[${index}];`).join('\n');
    // V8 shares optimised code between equal sources, and then cannot inline either one's constants.
    const source = `'use strict'; // ${builds++}\n${declarations}\n${body}`;
    return new Function('constants', source)(this.#constants) as T;
  }
}
