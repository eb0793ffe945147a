import { type LogicalType, Types, withNullability } from '@millrace/core';
import type { Category, ScalarFunction } from '../definition.js';
import { type Parameter, type Returns, signature } from '../signature.js';

type Body<Key extends string> = Pick<Extract<ScalarFunction, Record<Key, unknown>>, Key>;

type Declaration = Pick<ScalarFunction, 'aliases' | 'description' | 'takesNulls' | 'volatile'> & {
  readonly syntax: string;
  readonly parameters: readonly Parameter[];
  readonly returns: Returns;
} & (Body<'generate'> | Body<'implement'>);

/** Declares functions of one category that have one list of parameters each. */
export function definer(category: Category): (name: string, declaration: Declaration) => ScalarFunction {
  return (name, { parameters, returns, ...rest }) => ({
    kind: 'scalar',
    name,
    category,
    resolve: signature(name, parameters, returns),
    ...rest,
  });
}

/** A result that may be NULL even where no argument is. */
export function orNull(type: LogicalType): Returns {
  return () => withNullability(type, true);
}

/** The type of a part of a string of `type`. */
export function partOf(type: LogicalType): LogicalType {
  return 'length' in type ? Types.varchar(type.length) : Types.STRING;
}
