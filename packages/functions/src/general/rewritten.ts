import { MillraceError } from '@millrace/core';
import type { Category, ScalarFunction } from '../definition.js';
import type { Expression } from '../expression.js';

type Rewrite = Pick<ScalarFunction, 'name' | 'category' | 'syntax' | 'description'> & {
  resolve(args: readonly Expression[]): Expression;
};

/** A function whose type rule always puts another expression in its place, so that it needs no code. */
export function rewritten(rewrite: Rewrite): ScalarFunction {
  return {
    kind: 'scalar',
    ...rewrite,
    generate() {
      throw new MillraceError('INTERNAL', `A call to ${rewrite.name} was compiled before it was resolved.`);
    },
  };
}

/** A function of Flink's that is refused by name. `needed` follows "needs". */
export function unsupported(name: string, category: Category, needed: string, hint: string): ScalarFunction {
  return rewritten({
    name,
    category,
    description: 'Not supported.',
    resolve() {
      throw new MillraceError('UNSUPPORTED', `${name} needs ${needed}, which Millrace lacks.`, { hint });
    },
  });
}
