import type { Call, Expression } from '@millrace/functions';
import type { Evaluator } from '../evaluator.js';
import {
  columnAt,
  conjunction,
  conjunctsOf,
  contains,
  digestOf,
  partition,
  range,
  remap,
  shift,
  transform,
} from '../expressions.js';
import { filter, joinFields, pick } from '../logical/build.js';
import { sideOf } from '../logical/join-conditions.js';
import type { Filter, Join, LogicalNode, TemporalJoin } from '../logical/nodes.js';
import { expressionsOf, rewriteExpressions } from '../logical/rewrite-expressions.js';
import { walker, withInputs } from '../logical/walk.js';

/**
 * Computes each call of an async scalar function in a node of its own, below the node that reads it. Unlike the other
 * rules, it also runs where the optimizer is off.
 */
export function extractAsyncCalls(root: LogicalNode, evaluator: Evaluator): LogicalNode {
  const visit = walker((node): LogicalNode => extract(node, (input) => visit(input), evaluator));
  return evaluator.hasAsyncFunctions ? visit(root) : root;
}

function extract(original: LogicalNode, below: (input: LogicalNode) => LogicalNode, evaluator: Evaluator): LogicalNode {
  const [first] = original.inputs;
  if (original.kind === 'project' && first?.kind === 'filter') {
    // The two share a call that both make.
    const answers = filtered(first, below(first.inputs[0]), evaluator);
    return withInputs(rewriteExpressions(original, answers.read), [answers.node]);
  }
  const node = withInputs(original, original.inputs.map(below));
  if (node.inputs.length === 0 || !expressionsOf(node).some((part) => evaluator.isAsync(part))) return node;
  if (node.kind === 'join' || node.kind === 'temporal-join') return fromJoin(node, evaluator);
  if (node.kind === 'filter') return pick(filtered(node, node.inputs[0], evaluator).node, range(node.fields.length));
  return fromUnary(node, evaluator);
}

/** An input that gains a column for each call that it is asked for. */
class Answers {
  node: LogicalNode;
  readonly #evaluator: Evaluator;
  readonly #columns = new Map<string, number>();

  constructor(input: LogicalNode, evaluator: Evaluator) {
    this.node = input;
    this.#evaluator = evaluator;
  }

  /** The expression with columns in the place of its async calls. */
  readonly read = (expression: Expression): Expression =>
    transform(expression, (part) => (isAsyncCall(part, this.#evaluator) ? this.#answer(part) : undefined));

  #answer(asked: Call): Expression {
    const call = { ...asked, args: asked.args.map(this.read) };
    const known = this.#evaluator.isVolatile(call) ? undefined : this.#columns.get(digestOf(call));
    const index = known ?? this.node.fields.length;
    if (known === undefined) {
      const fields = [...this.node.fields, { name: `$f${index}`, type: call.type }];
      this.node = { kind: 'correlate', inputs: [this.node], fields, call, outer: false, scalar: true };
      this.#columns.set(digestOf(call), index);
    }
    return columnAt(this.node.fields, index);
  }
}

function isAsyncCall(part: Expression, evaluator: Evaluator): part is Call {
  return part.kind === 'call' && evaluator.isAsyncFunction(part.name);
}

/** A row that fails a cheap test causes no call. */
function filtered({ condition }: Filter, input: LogicalNode, evaluator: Evaluator): Answers {
  const [waiting, plain] = partition(conjunctsOf(condition), (conjunct) => evaluator.isAsync(conjunct));
  const answers = new Answers(filter(input, plain), evaluator);
  for (const conjunct of waiting) {
    const test = answers.read(conjunct);
    answers.node = filter(answers.node, [test]);
  }
  return answers;
}

function fromUnary(node: LogicalNode, evaluator: Evaluator): LogicalNode {
  const [input] = node.inputs as readonly [LogicalNode];
  const answers = new Answers(input, evaluator);
  if (node.kind !== 'over' && node.kind !== 'correlate') {
    return withInputs(rewriteExpressions(node, answers.read), [answers.node]);
  }
  // These pass their input's columns on, and so also the answers.
  const width = input.fields.length;
  const read =
    node.kind === 'over'
      ? rewriteExpressions(node, answers.read)
      : { ...node, call: { ...node.call, args: node.call.args.map(answers.read) } };
  const newWidth = answers.node.fields.length;
  const fields = [...answers.node.fields, ...node.fields.slice(width)];
  const columns = [...range(width), ...range(node.fields.length - width, newWidth)];
  if (read.kind === 'over') return pick({ ...read, inputs: [answers.node], fields }, columns);
  const condition = read.condition && remap(read.condition, (index) => columns[index]);
  return pick({ ...read, inputs: [answers.node], fields, condition }, columns);
}

/** A call that reads one side is made on that side. One that reads both is made on the pairs of an inner join. */
function fromJoin(node: Join | TemporalJoin, evaluator: Evaluator): LogicalNode {
  const width = node.inputs[0].fields.length;
  // A column added to the right of a temporal join would keep it from being looked up.
  const isOneSided = (call: Call): boolean =>
    sideOf(call, width) !== 'both' && (node.kind === 'join' || sideOf(call, width) !== 'right');
  const [above, conjuncts] = partition(
    conjunctsOf(node.condition),
    (conjunct) =>
      node.type === 'inner' && contains(conjunct, (part) => isAsyncCall(part, evaluator) && !isOneSided(part)),
  );
  const [left, right] = node.inputs.map((input) => new Answers(input, evaluator));
  const answered = new Map<Expression, Expression>();
  const answer = (part: Expression): Expression | undefined => {
    if (!isAsyncCall(part, evaluator) || !isOneSided(part)) return undefined;
    answered.set(part, sideOf(part, width) === 'right' ? right.read(shift(part, -width)) : left.read(part));
    return part;
  };
  for (const conjunct of conjuncts) transform(conjunct, answer);

  const newWidth = left.node.fields.length;
  const moved = (part: Expression): Expression | undefined => {
    const isOfRight = sideOf(part, width) === 'right';
    if (part.kind === 'column') return isOfRight ? shift(part, newWidth - width) : part;
    const column = answered.get(part);
    return column && (isOfRight ? shift(column, newWidth) : column);
  };
  const joined = {
    ...node,
    inputs: [left.node, right.node] as const,
    fields: joinFields(node.type, left.node.fields, right.node.fields),
    condition: conjunction(conjuncts.map((conjunct) => transform(conjunct, moved))),
  };
  const picked = pick(joined, [...range(width), ...range(node.fields.length - width, newWidth)]);
  const rest = filter(picked, above);
  return rest.kind === 'filter' ? pick(filtered(rest, picked, evaluator).node, range(node.fields.length)) : rest;
}
