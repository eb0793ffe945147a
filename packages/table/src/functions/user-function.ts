import { MillraceError } from '@millrace/core';
import type { FunctionDefinition } from '@millrace/functions';
import type { TemporalFunction } from '@millrace/planner';
import type * as ast from '@millrace/sql';
import { invalid } from '../api/arguments.js';
import type { TableState } from '../api/relation.js';
import type { FunctionScope } from '../session/function-catalog.js';
import type { Session } from '../session/session.js';
import { ownNameOf } from './declaration.js';
import { defineFunction } from './define-function.js';
import { parseLocation } from './load-function.js';
import type { UserDefinedFunction } from './user-defined-function.js';
import type { ValueOfType } from './value-types.js';

/** An instance, which jobs share, or a class, of which each job makes its own. */
export type UserFunction = UserDefinedFunction | (new () => UserDefinedFunction) | TemporalTableFunction;

/** The JavaScript type of a function's result, or of one row that it emits. */
export type ResultOf<F> = F extends new () => infer Instance
  ? ResultOf<Instance>
  : F extends { readonly '~resultType': infer R }
    ? ValueOfType<R>
    : F extends { readonly resultType: infer R }
      ? ValueOfType<R>
      : unknown;

/** Gives, for a time, each key's row as it was then. `Table.createTemporalTableFunction` makes one. */
export interface TemporalTableFunction {
  getKind(): 'TEMPORAL_TABLE';
}

type TemporalSource = TableState & { readonly time: string; readonly key: ast.Expression };

const temporalSources = new WeakMap<object, TemporalSource>();
const inlineDefinitions = new WeakMap<object, FunctionDefinition>();

export function temporalTableFunction(source: TemporalSource): TemporalTableFunction {
  const fn = { getKind: () => 'TEMPORAL_TABLE' as const };
  temporalSources.set(fn, source);
  return fn;
}

function definitionOf(fn: UserFunction, name: string, shownName: string): FunctionDefinition {
  const source = temporalSources.get(fn);
  if (source === undefined) return defineFunction(fn, { name, shownName });
  const refuse = (): never => {
    throw new MillraceError('VALIDATION', 'A temporal table function can only stand on the right side of a join.');
  };
  const definition: TemporalFunction = {
    kind: 'table',
    name,
    category: 'user-defined',
    description: '',
    resolve: refuse,
    implement: refuse,
    versions: async () => ({ query: (await source.relation).query, time: source.time, key: source.key }),
  };
  return definition;
}

/** The stars keep its name apart from those of SQL's own functions. */
export function inlineDefinition(fn: UserFunction): FunctionDefinition {
  const shownName = ownNameOf(fn);
  const definition = inlineDefinitions.get(fn) ?? definitionOf(fn, `*${shownName}*`, shownName);
  inlineDefinitions.set(fn, definition);
  return definition;
}

/** Text is where to load the function from, as in CREATE FUNCTION. */
export async function registerFunction(
  session: Session,
  scope: FunctionScope,
  name: readonly string[],
  fn: UserFunction | string,
  ignoreIfExists: boolean,
): Promise<void> {
  if (typeof fn === 'string') {
    parseLocation(fn);
    return session.functions.create(scope, name, { className: fn, language: 'JAVASCRIPT' }, ignoreIfExists);
  }
  if ((temporalSources.get(fn)?.session ?? session) !== session) {
    throw invalid('The temporal table function belongs to another TableEnvironment.');
  }
  const shownName = name[name.length - 1];
  const definition = definitionOf(fn, shownName.toLowerCase(), shownName);
  return session.functions.createFromCode(scope, name, ownNameOf(fn), definition, ignoreIfExists);
}
