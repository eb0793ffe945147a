import { CodeBuilder, MillraceError, quote, type RowData, type Value } from '@millrace/core';
import type { CodeContext, Environment, FunctionDefinition, ScalarFunction } from './definition.js';
import { type Call, type Expression, literalValue } from './expression.js';
import { findFunction } from './registry.js';
import { repeatedCalls } from './repeated-calls.js';

/** Gives the code that reads a column of the input. It must be cheap and free of effects. */
export type ColumnCode = (index: number) => string;

const columnOfRow: ColumnCode = (index) => `row[${index}]`;

/** Turns expressions into JavaScript expressions, for functions that share one table of constants. */
export class ExpressionCompiler implements CodeContext {
  readonly environment: Environment;
  readonly #builder = new CodeBuilder();
  #temporaries = 0;
  #declared = 0;
  readonly #shared = new Map<Call, string>();

  constructor(environment: Environment) {
    this.environment = environment;
  }

  constant(value: unknown): string {
    return this.#builder.constant(value);
  }

  temporary(): string {
    return `t${this.#temporaries++}`;
  }

  /** Declares the temporaries made since the last call. It belongs at the top of the function that uses them. */
  declarations(): string {
    const names = Array.from({ length: this.#temporaries - this.#declared }, (_, i) => `t${this.#declared + i}`);
    this.#declared = this.#temporaries;
    return names.length === 0 ? '' : `let ${names.join(', ')};`;
  }

  /** Runs `body`, which ends in a `return`, with the constants in scope. */
  build<T>(body: string): T {
    return this.#builder.build<T>(body);
  }

  /**
   * Has each call that these expressions repeat worked out once, where it is first needed: so a CASE still guards it.
   * They must all read one row, and the temporaries must be declared anew for each.
   */
  shareRepeats(expressions: readonly Expression[]): void {
    const isVolatile = ({ name }: Call): boolean => definitionOf(name, 'scalar', this.environment).volatile === true;
    for (const repeats of repeatedCalls(expressions, isVolatile)) {
      const variable = this.temporary();
      for (const call of repeats) this.#shared.set(call, variable);
    }
  }

  /** The result needs no brackets around it. */
  compile(expression: Expression, column: ColumnCode = columnOfRow): string {
    switch (expression.kind) {
      case 'column':
        return column(expression.index);
      case 'literal':
        return this.#literal(literalValue(expression));
      case 'call': {
        const [code, shared] = [`(${this.#call(expression, column)})`, this.#shared.get(expression)];
        return shared === undefined ? code : `(${shared} !== undefined ? ${shared} : (${shared} = ${code}))`;
      }
    }
  }

  #literal(value: Value): string {
    return value === null || typeof value === 'boolean' ? String(value) : this.constant(value);
  }

  #call(call: Call, column: ColumnCode): string {
    const definition = definitionOf(call.name, 'scalar', this.environment);
    const args = call.args.map((arg) => this.compile(arg, column));
    if (definition.takesNulls) return this.#invoke(definition, call, args);
    if (args.includes('null')) return 'null';

    // Every argument is checked, whatever its type claims: data can hold NULL in a NOT NULL column.
    const nullChecks: string[] = [];
    const values = args.map((code, i) => {
      if (call.args[i].kind === 'literal') return code;
      const variable = this.temporary();
      nullChecks.push(`(${variable} = ${code}) === null`);
      return variable;
    });
    const result = this.#invoke(definition, call, values);
    return nullChecks.length === 0 ? result : `${nullChecks.join(' || ')} ? null : (${result})`;
  }

  #invoke(definition: ScalarFunction, call: Call, args: readonly string[]): string {
    if ('generate' in definition) return definition.generate(args, call, this);
    return `${this.constant(definition.implement(call, this.environment))}(${args.join(', ')})`;
  }
}

/** The definition behind a call in a plan. */
export function definitionOf<Kind extends FunctionDefinition['kind']>(
  name: string,
  kind: Kind,
  { userFunctions }: Pick<Environment, 'userFunctions'> = {},
): Extract<FunctionDefinition, { kind: Kind }> {
  const definition = userFunctions?.get(name) ?? findFunction(name);
  if (definition?.kind !== kind) throw new MillraceError('NOT_FOUND', `There is no ${kind} function ${quote(name)}.`);
  return definition as Extract<FunctionDefinition, { kind: Kind }>;
}

export function compileExpression(expression: Expression, environment: Environment): (row: RowData) => Value {
  const compiler = new ExpressionCompiler(environment);
  const code = compiler.compile(expression);
  return compiler.build(`return (row) => { ${compiler.declarations()} return ${code}; };`);
}

export function compileProjection(
  expressions: readonly Expression[],
  environment: Environment,
): (row: RowData) => Value[] {
  const compiler = new ExpressionCompiler(environment);
  const values = expressions.map((expression) => compiler.compile(expression));
  return compiler.build(`return (row) => { ${compiler.declarations()} return [${values.join(', ')}]; };`);
}
