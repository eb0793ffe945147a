import { notNull, quote, Types, withNullability } from '@millrace/core';
import { errorAt, type Span } from '@millrace/core/internal';
import { type AggregateCall, call, column, type Expression, literal } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { columnAt, columnsOf, digestOf, operandsOf, range, rewriteAggregate, transform } from '../expressions.js';
import { aggregate, asColumns, emittedTypeOf, projectedFields, tableAggregate } from '../logical/build.js';
import type { HintedTtls, LogicalNode } from '../logical/nodes.js';
import { bindAggregateCall } from './aggregate-call.js';
import type { Clause, Scope } from './context.js';
import { bindExpression } from './expression.js';
import { plainNameOf } from './function-names.js';
import type { GroupKeys } from './group-keys.js';
import { compareSets } from './grouping-sets.js';
import { joinSubqueries } from './join-subqueries.js';
import { placeholder, readPlaceholder } from './placeholders.js';
import { writtenAs } from './scope.js';

const SET_INDEX = placeholder('$GROUPING', 0, [], notNull(Types.INT));

/** The aggregates of one SELECT. Its expressions are bound over the rows before grouping, and moved up by `apply`. */
export class Grouping {
  readonly #groups: GroupKeys;
  /** Where the arguments of an aggregate stand. */
  readonly #inner: Clause;
  readonly #aggregates = new Map<string, { readonly call: AggregateCall; readonly id: number }>();
  readonly #keyIndexes: ReadonlyMap<string, number>;
  #emitsRows = false;
  /** Of the first aggregate. */
  span: Span | undefined;

  constructor(groups: GroupKeys, clause: Clause) {
    this.#groups = groups;
    this.#inner = { ...clause, name: 'another aggregate' };
    this.#keyIndexes = new Map(groups.keys.map((key, i) => [digestOf(key), i]));
  }

  get hasAggregates(): boolean {
    return this.#aggregates.size > 0;
  }

  /** The names that the clauses after GROUP BY see. A grouping set that leaves a key out makes it NULL. */
  get scope(): Scope {
    const { scope } = this.#inner;
    if (this.#groups.sets.length === 1) return scope;
    const resolve = (path: ast.Path): Expression | undefined => {
      const found = scope.resolve(path);
      if (found === undefined) return undefined;
      const nullable = { ...found, type: withNullability(found.type, true) };
      writtenAs.set(nullable, path[path.length - 1]);
      return nullable;
    };
    return { ...scope, resolve };
  }

  bindCall(node: ast.CallExpression): Expression | undefined {
    const name = plainNameOf(node);
    if (name === 'GROUPING' || name === 'GROUPING_ID' || name === 'GROUP_ID')
      return this.#bindGroupingFunction(node, name);
    const property = this.#groups.window?.bindProperty(node, this.#inner);
    const definition =
      property === undefined ? this.#inner.context.statement.snapshot.functionNamed(node.name) : undefined;
    if (definition?.kind !== 'aggregate') return property;
    const bound = bindAggregateCall(node, definition, this.#inner, true);
    this.#emitsRows ||= definition.emitsRows === true;
    const entry = this.#aggregates.get(digestOf(bound)) ?? { call: bound, id: this.#aggregates.size };
    this.#aggregates.set(digestOf(bound), entry);
    this.span ??= node.span;
    if (this.#emitsRows && this.#aggregates.size > 1) {
      throw errorAt(node.span, 'VALIDATION', 'A table aggregate cannot stand beside another aggregate.');
    }
    return placeholder('$AGGREGATE', entry.id, [], this.#emitsRows ? emittedTypeOf(bound) : bound.type);
  }

  /** Groups the rows, and rewrites `expressions` to be over the groups. */
  apply(
    expressions: readonly Expression[],
    span: Span | undefined,
    ttls: HintedTtls | undefined,
  ): { node: LogicalNode; expressions: Expression[] } {
    const { input, keys, sets } = this.#groups;
    const calls = [...this.#aggregates.values()].map((entry) => entry.call);
    const joined = joinSubqueries(input, [...keys, ...operandsOf(calls)], this.#inner.context.statement);
    const operands = joined.expressions.slice(keys.length);
    const aggregates = calls.map((bound) => rewriteAggregate(bound, (operand) => operands.shift() ?? operand));
    const keyed = asColumns(joined.node, joined.expressions.slice(0, keys.length));
    const { node: rows, columns } = sets.length === 1 ? keyed : expand(keyed.node, keyed.columns, sets);
    const node = { ...(this.#emitsRows ? tableAggregate : aggregate)(rows, columns, aggregates, span), ttls };

    const keyNames = new Set(keys.map((key) => (key.kind === 'call' ? key.name : key.kind)));
    const overGroups = (part: Expression): Expression | undefined => {
      if (part.kind === 'literal') return part;
      if (part === SET_INDEX) return sets.length === 1 ? literal(0, Types.INT) : columnAt(node.fields, keys.length);
      const id = readPlaceholder(part, '$AGGREGATE')?.id;
      if (id !== undefined) return columnAt(node.fields, columns.length + id);
      const key = keyNames.has(part.kind === 'call' ? part.name : part.kind)
        ? this.#keyIndexes.get(digestOf(part))
        : undefined;
      if (key !== undefined) return columnAt(node.fields, key);
      if (part.kind === 'column') throw this.#notGrouped(part, input.fields[part.index].name, span);
      return undefined;
    };
    return { node, expressions: expressions.map((expression) => transform(expression, overGroups)) };
  }

  #bindGroupingFunction(node: ast.CallExpression, name: string): Expression {
    const { sets, keys } = this.#groups;
    if (keys.length === 0 || (node.args.length === 0) !== (name === 'GROUP_ID')) {
      throw errorAt(
        node.span,
        'VALIDATION',
        `${name} ${name === 'GROUP_ID' ? 'needs a GROUP BY, and takes no arguments' : 'takes keys of GROUP BY'}.`,
      );
    }
    const asked = node.args.map((arg) => {
      const key = this.#keyIndexes.get(digestOf(bindExpression(arg, { ...this.#inner, name })));
      if (key === undefined) throw errorAt(arg.span, 'VALIDATION', `${name} takes keys of GROUP BY, and this is none.`);
      return key;
    });
    const values = sets.map((set, i) =>
      name === 'GROUP_ID'
        ? i - sets.findIndex((other) => compareSets(set, other) === 0)
        : asked.reduce((bits, key) => 2 * bits + Number(!set.includes(key)), 0),
    );
    const results = values.map((value) => literal(value, Types.BIGINT));
    const branches = results.slice(1).flatMap((result, i) => [call('=', SET_INDEX, literal(i + 1, Types.INT)), result]);
    return branches.length === 0 ? results[0] : call('CASE', ...branches, results[0]);
  }

  #notGrouped(reference: Expression, name: string, span: Span | undefined): Error {
    const written = writtenAs.get(reference);
    const hasPosition = this.#groups.keys.some(({ kind }) => kind === 'literal');
    return errorAt(
      written?.span ?? span,
      'VALIDATION',
      `Column ${quote(written?.name ?? name)} is neither grouped nor aggregated.`,
      {
        hint: `${hasPosition ? 'A number in GROUP BY is a constant, not a position. ' : ''}Add the column to GROUP BY, or put it in an aggregate such as MAX.`,
      },
    );
  }
}

/** Repeats each row for each set, with NULL for the keys that the set leaves out. The last key is the set's index. */
function expand(
  input: LogicalNode,
  keys: readonly number[],
  sets: GroupKeys['sets'],
): { node: LogicalNode; columns: number[] } {
  const width = input.fields.length;
  const optional = range(keys.length).filter((key) => !sets.every((set) => set.includes(key)));
  const projections = sets.map((set, index) => [
    ...columnsOf(input.fields),
    ...optional.map((key) => {
      const type = withNullability(input.fields[keys[key]].type, true);
      return set.includes(key) ? column(keys[key], type) : literal(null, type);
    }),
    literal(index, Types.INT),
  ]);
  const columns = keys.map((original, key) => (optional.includes(key) ? width + optional.indexOf(key) : original));
  return {
    node: { kind: 'expand', inputs: [input], projections, fields: projectedFields(input.fields, projections[0]) },
    columns: [...columns, width + optional.length],
  };
}
