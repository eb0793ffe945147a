import { definitionOf } from './compiler.js';
import type { Expression } from './expression.js';
import { applyFunction } from './resolve.js';

/** A typed call to a built-in scalar function or operator. */
export function call(name: string, ...args: readonly Expression[]): Expression {
  return applyFunction(definitionOf(name, 'scalar'), args);
}
