import type { Value } from '@millrace/core';
import {
  type AggregateCall,
  compileExpression,
  type Environment,
  type Expression,
  type FunctionDefinition,
  findFunction,
  literalValue,
  type OptionalMethod,
  type UserCode,
} from '@millrace/functions';
import type { PlannerContext } from './context.js';
import { contains } from './expressions.js';

/** Works out constants while planning, by running the same generated code as a job does. */
export class Evaluator {
  readonly #environment: Environment;
  /** Compiling is slow, and an expression may repeat a constant many times. */
  readonly #values = new Map<string, Value>();

  constructor({ settings, clock }: PlannerContext, userFunctions: ReadonlyMap<string, FunctionDefinition>) {
    const { timeZone, runtimeMode } = settings;
    const watermark = (): number => Number.NEGATIVE_INFINITY;
    this.#environment = { timeZone, runtimeMode, clock, startTime: clock.now(), watermark, userFunctions };
  }

  /** Whether it may give different results for the same row, so that it must be neither moved nor repeated. */
  isVolatile(expression: Expression): boolean {
    return contains(expression, (part) => part.kind === 'call' && this.#isVolatileFunction(part.name));
  }

  #isVolatileFunction(name: string): boolean {
    const definition = this.#environment.userFunctions?.get(name) ?? findFunction(name);
    return definition?.kind !== 'scalar' || definition.volatile === true;
  }

  get hasAsyncFunctions(): boolean {
    return [...(this.#environment.userFunctions?.keys() ?? [])].some((name) => this.isAsyncFunction(name));
  }

  isAsync(expression: Expression): boolean {
    return contains(expression, (part) => part.kind === 'call' && this.isAsyncFunction(part.name));
  }

  isAsyncFunction(name: string): boolean {
    return this.#environment.userFunctions?.get(name)?.async !== undefined;
  }

  userCodeOf(name: string): UserCode | undefined {
    return this.#environment.userFunctions?.get(name)?.userCode;
  }

  /** Whether a call is to a user's aggregate without this method. DISTINCT merges by accumulating. */
  lacks({ name, distinct }: AggregateCall, method: OptionalMethod): boolean {
    return this.userCodeOf(name)?.methods.includes(method) === false && !(distinct && method === 'merge');
  }

  /** A user's function runs only in a job, between its `open` and its `close`. */
  isFoldable(name: string): boolean {
    return !this.#environment.userFunctions?.has(name) && !this.#isVolatileFunction(name);
  }

  isConstant(expression: Expression): boolean {
    return !contains(
      expression,
      (part) => part.kind === 'column' || (part.kind === 'call' && !this.isFoldable(part.name)),
    );
  }

  evaluate(constant: Expression): Value {
    if (constant.kind === 'literal') return literalValue(constant);
    const digest = JSON.stringify(constant);
    if (!this.#values.has(digest)) this.#values.set(digest, compileExpression(constant, this.#environment)([]));
    return this.#values.get(digest) as Value;
  }
}
