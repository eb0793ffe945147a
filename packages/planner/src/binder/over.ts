import { quote } from '@millrace/core';
import { errorAt, type Span } from '@millrace/core/internal';
import { column, type Expression } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import { digestOf, isCall, partsOf, transform } from '../expressions.js';
import { asColumns } from '../logical/build.js';
import type { LogicalNode } from '../logical/nodes.js';
import { operandsOfOverFunction, rewriteOverFunction } from '../logical/rewrite-expressions.js';
import { nameHint } from '../name-hint.js';
import type { OverFunction } from '../physical/order-nodes.js';
import type { Clause, StatementBinding } from './context.js';
import { bindExpression } from './expression.js';
import { bindFrame } from './frame.js';
import { joinSubqueries } from './join-subqueries.js';
import { bindOrderItem, sortKeyOf } from './order.js';
import { bindOverFunction, typeOfOverFunction } from './over-function.js';
import { placeholder, readPlaceholder } from './placeholders.js';
import { checkDistinct } from './scope.js';

/** A call whose placeholder has as its arguments the partition keys, the order keys, and then the function's operands. */
interface OverCall {
  readonly overFunction: OverFunction;
  readonly partitionCount: number;
  readonly orderBy: readonly ast.OrderItem[];
  readonly span: Span | undefined;
}

/** The calls that share a partitioning and an order, by the digests of their functions. */
interface OverGroup {
  readonly call: OverCall;
  readonly keys: readonly Expression[];
  readonly functions: Map<string, { readonly overFunction: OverFunction; readonly places: Expression[] }>;
}

/** The OVER calls of one SELECT. They are bound before it is known which rows they run over. */
export class OverCalls {
  readonly #windows: readonly ast.NamedWindow[];
  readonly #calls: OverCall[] = [];

  constructor(windows: readonly ast.NamedWindow[]) {
    checkDistinct(
      windows.map(({ name }) => name),
      'Window',
    );
    this.#windows = windows;
  }

  /** `clause` is where the arguments stand. */
  bind(node: ast.CallExpression, written: ast.WindowSpec, clause: Clause): Expression {
    const { partitionBy, orderBy, frame } = this.#resolve(written, []);
    const partition = partitionBy.map((key) => bindExpression(key, clause));
    const order = orderBy.map((item) => bindOrderItem(item, clause));
    const overFunction = bindOverFunction(node, bindFrame(frame, order, clause.context), clause);
    const id = this.#calls.push({ overFunction, partitionCount: partition.length, orderBy, span: node.span }) - 1;
    const args = [...partition, ...order, ...operandsOfOverFunction(overFunction)];
    return placeholder('$OVER', id, args, typeOfOverFunction(overFunction));
  }

  /** Appends a column to `input` for each call in `expressions`, and puts those columns in the calls' places. */
  apply(
    input: LogicalNode,
    expressions: readonly Expression[],
    statement: StatementBinding,
  ): { node: LogicalNode; expressions: Expression[] } {
    const places = [...new Set(partsOf(expressions, (part) => isCall(part, '$OVER')))];
    const joined = joinSubqueries(input, places, statement);
    const columns = new Map<Expression, Expression>();
    let { node } = joined;
    for (const { call, keys, functions } of this.#groups(places, joined.expressions)) {
      const keyed = asColumns(node, keys);
      const width = keyed.node.fields.length;
      const entries = [...functions.values()];
      const added = entries.map(({ overFunction }, i) => ({
        name: `$f${width + i}`,
        type: typeOfOverFunction(overFunction),
      }));
      for (const [i, entry] of entries.entries())
        for (const place of entry.places) columns.set(place, column(width + i, added[i].type));
      node = {
        kind: 'over',
        inputs: [keyed.node],
        fields: [...keyed.node.fields, ...added],
        partitionKeys: keyed.columns.slice(0, call.partitionCount),
        order: call.orderBy.map((item, i) => sortKeyOf(item, keyed.columns[call.partitionCount + i])),
        functions: entries.map(({ overFunction }) => overFunction),
        span: call.span,
      };
    }
    return { node, expressions: expressions.map((expression) => transform(expression, (part) => columns.get(part))) };
  }

  /** Groups that only rank come last, where a filter on the rank can make a Top-N of them. */
  #groups(places: readonly Expression[], calls: readonly Expression[]): OverGroup[] {
    const groups = new Map<string, OverGroup>();
    for (const [i, place] of places.entries()) {
      const { id, args } = readPlaceholder(calls[i], '$OVER') ?? { id: 0, args: [] };
      const call = this.#calls[id];
      const keys = args.splice(0, call.partitionCount + call.orderBy.length);
      const overFunction = rewriteOverFunction(call.overFunction, (operand) => args.shift() ?? operand);
      const window = JSON.stringify([digestOf(keys), call.orderBy.map((item) => sortKeyOf(item, 0))]);
      const group: OverGroup = groups.get(window) ?? { call, keys, functions: new Map() };
      const entry = group.functions.get(JSON.stringify(overFunction)) ?? { overFunction, places: [] };
      entry.places.push(place);
      groups.set(window, { ...group, functions: group.functions.set(JSON.stringify(overFunction), entry) });
    }
    const onlyRanks = ({ functions }: OverGroup): number =>
      Number([...functions.values()].every(({ overFunction }) => overFunction.kind === 'ranking'));
    return [...groups.values()].sort((a, b) => onlyRanks(a) - onlyRanks(b));
  }

  #resolve(window: ast.WindowSpec, visiting: readonly string[]): ast.WindowSpec {
    if (window.base === undefined) return window;
    const { name, span } = window.base;
    const named = this.#windows.find((candidate) => candidate.name.name === name);
    if (named === undefined || visiting.includes(name)) {
      const others = this.#windows.map((candidate) => candidate.name.name).filter((other) => other !== name);
      throw errorAt(span, 'VALIDATION', `There is no window ${quote(name)} here.`, {
        hint: nameHint(name, others, 'windows'),
      });
    }
    const base = this.#resolve(named.window, [...visiting, name]);
    const overrides =
      window.partitionBy.length > 0 ||
      (window.orderBy.length > 0 && base.orderBy.length > 0) ||
      (window.frame && base.frame);
    if (overrides)
      throw errorAt(
        window.span,
        'VALIDATION',
        `A window that extends ${quote(name)} can only add the ORDER BY or frame that it lacks.`,
      );
    return {
      partitionBy: base.partitionBy,
      orderBy: [...base.orderBy, ...window.orderBy],
      frame: window.frame ?? base.frame,
    };
  }
}
