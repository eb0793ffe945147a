import { type LogicalType, quote, Types, withNullability } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import { call, column, type Expression } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import type { MatchExpression, MatchValue } from '../physical/order-nodes.js';
import { bindAggregateCall } from './aggregate-call.js';
import { bindCount } from './constants.js';
import type { BindContext, Clause, Scope } from './context.js';
import { bindCondition, bindExpression } from './expression.js';
import { plainNameOf } from './function-names.js';

/** What the expressions of one MATCH_RECOGNIZE see. */
export interface MatchScope {
  readonly rows: Scope;
  readonly variables: ReadonlySet<string>;
  /** The first key of ORDER BY. */
  readonly time: Expression | undefined;
  readonly context: BindContext;
}

export function bindMatchExpression(
  node: ast.Expression,
  name: 'DEFINE' | 'MEASURES',
  scope: MatchScope,
): MatchExpression {
  const binder = new MatchBinder(scope);
  const clause: Clause = {
    name,
    context: scope.context,
    scope: { names: scope.rows.names, resolve: (path) => binder.bindName(path) },
    bindCall: (inner, at) => binder.bindCall(inner, at),
  };
  return {
    expression: name === 'DEFINE' ? bindCondition(node, clause) : bindExpression(node, clause),
    values: binder.values,
  };
}

class MatchBinder {
  readonly values: MatchValue[] = [];
  readonly #scope: MatchScope;

  constructor(scope: MatchScope) {
    this.#scope = scope;
  }

  bindName(path: ast.Path): Expression | undefined {
    const { variable, value } = this.#resolve(path);
    return (
      value &&
      this.#take(
        { kind: 'last', variable, offset: 0, value },
        withNullability(value.type, value.type.nullable || variable !== null),
      )
    );
  }

  bindCall(node: ast.CallExpression, clause: Clause): Expression | undefined {
    const { context, time } = this.#scope;
    const name = plainNameOf(node);
    switch (name) {
      case 'FINAL':
      case 'RUNNING':
        return bindExpression(node.args[0], clause);
      case 'FIRST':
      case 'LAST':
      case 'PREV':
      case 'NEXT':
        return this.#bindNavigation(node, name);
      case 'CLASSIFIER':
        return this.#take({ kind: 'classifier' }, Types.STRING);
      case 'MATCH_PROCTIME':
        return call('PROCTIME');
      case 'MATCH_ROWTIME': {
        if (time === undefined) return undefined;
        // Only with the time column as its argument does it give an instant. Without, Flink gives the time in UTC.
        const { type } = time;
        const isInUtc = node.args.length === 0 && type.kind === 'TIMESTAMP_LTZ';
        const result = isInUtc ? withNullability(Types.timestamp(type.precision), type.nullable) : type;
        return this.#take({ kind: 'last', variable: null, offset: 0, value: time }, result);
      }
    }
    const definition = node.over === undefined ? context.statement.snapshot.functionNamed(node.name) : undefined;
    if (definition?.kind !== 'aggregate') return undefined;
    const [first] = node.args;
    // COUNT(A.*) counts the rows of A.
    const counted =
      first?.kind === 'star' && this.#scope.variables.has(first.qualifier[0]?.name)
        ? first.qualifier[0].name
        : undefined;
    const plain = counted === undefined ? node : { ...node, args: [], star: true };
    const { variable, result } = this.#overRows(node, (rows) => bindAggregateCall(plain, definition, rows));
    return this.#take({ kind: 'aggregate', variable: counted ?? variable, call: result }, result.type);
  }

  #bindNavigation(node: ast.CallExpression, name: string): Expression {
    if (node.args.length < 1 || node.args.length > 2)
      throw errorAt(node.span, 'VALIDATION', `It is written ${name}(A.column[, offset]).`);
    const isPhysical = name === 'PREV' || name === 'NEXT';
    const offset =
      node.args.length === 2
        ? bindCount(node.args[1], `The offset of ${name}`, 0, this.#scope.context)
        : Number(isPhysical);
    if (isPhysical && offset > 0) {
      throw errorAt(node.span, 'VALIDATION', `${name} cannot reach rows by their place in the input.`, {
        hint: 'LAST(A.column, 1) gives the row of A before its last one, and LAST(column, 1) that of the whole match.',
      });
    }
    const { variable, result: value } = this.#overRows(node, (rows) => bindExpression(node.args[0], rows));
    return this.#take(
      { kind: name === 'FIRST' ? 'first' : 'last', variable, offset, value },
      withNullability(value.type, true),
    );
  }

  /** Binds what is evaluated over single rows, and finds the one variable that they belong to. */
  #overRows<T>(node: ast.CallExpression, bind: (clause: Clause) => T): { variable: string | null; result: T } {
    const used = new Set<string | null>();
    const resolve = (path: ast.Path): Expression | undefined => {
      const { variable, value } = this.#resolve(path);
      used.add(variable);
      return value;
    };
    const name = plainNameOf(node);
    const result = bind({ name, scope: { resolve, names: this.#scope.rows.names }, context: this.#scope.context });
    const [variable = null, other] = used;
    if (other === undefined) return { variable, result };
    const shown = [variable, other].map((each) => (each === null ? 'the whole match' : quote(each)));
    throw errorAt(
      node.span,
      'VALIDATION',
      `${name} takes the rows of one pattern variable, not those of ${shown.join(' and ')}.`,
    );
  }

  #resolve(path: ast.Path): { variable: string | null; value: Expression | undefined } {
    const { rows, variables } = this.#scope;
    if (path.length === 1 || !variables.has(path[0].name)) return { variable: null, value: rows.resolve(path) };
    const value = rows.resolve(path.slice(1));
    if (value !== undefined) return { variable: path[0].name, value };
    throw errorAt(path[1].span, 'VALIDATION', `There is no column ${quote(path[1].name)} here.`);
  }

  #take(value: MatchValue, type: LogicalType): Expression {
    const known = this.values.findIndex((other) => JSON.stringify(other) === JSON.stringify(value));
    return column(known >= 0 ? known : this.values.push(value) - 1, type);
  }
}
