import { createHash } from 'node:crypto';
import { isSecret, sortedJson } from '@millrace/core/internal';
import type { AggregateCall, Expression } from '@millrace/functions';
import type { PhysicalNode, PhysicalPlan } from '@millrace/planner';
import { describeNode, tablesBehind } from '../describe-node.js';
import { partitioningOf } from '../parallel/partitioning.js';

/** What a node's state is known by. Checkpoints hold these digests, so what goes into them is part of the format. */
export interface Identity {
  /** Its tables, keys, aggregates and stored columns, whatever its place in the plan and whatever filters its input. */
  readonly meaning: string;
  /** Tells nodes of one meaning apart: the filters on its way, or a table's options. */
  readonly detail: string;
  readonly description: string;
}

/** For each node that has something to keep, by its index. */
export function identitiesOf(plan: PhysicalPlan): Map<number, Identity> {
  const columns: (readonly string[])[] = [];
  const details: string[] = [];
  const identities = new Map<number, Identity>();
  for (const [index, node] of plan.nodes.entries()) {
    const inputs = node.inputs.map((input) => columns[input]);
    const meaning = digest([node.kind, meaningOf(plan, index, inputs)]);
    columns.push(columnsOf(node, inputs, meaning));
    details.push(
      detailOf(
        node,
        inputs.flat(),
        node.inputs.map((input) => details[input]),
      ),
    );
    const keepsState =
      node.kind === 'scan' || node.kind === 'values' || node.kind === 'sink' || partitioningOf(node, 0) !== undefined;
    if (keepsState && node.kind !== 'collect')
      identities.set(index, { meaning, detail: details[index], description: describeNode(plan, index) });
  }
  return identities;
}

export function digest(value: unknown, length = 32): string {
  return createHash('sha256').update(canonical(value)).digest('hex').slice(0, length);
}

/** JSON that depends neither on the order of keys, nor on nullability, nor on what is left out as false or empty. */
function canonical(value: unknown): string {
  return sortedJson(value, (key, each) => key !== 'nullable' && each !== false && each !== null);
}

/** An expression in terms of where its columns come from. */
function traced(expression: Expression, columns: readonly string[]): string {
  if (expression.kind === 'column') return columns[expression.index];
  return digest(
    expression.kind === 'literal'
      ? expression
      : { ...expression, args: expression.args.map((arg) => traced(arg, columns)) },
  );
}

function tracedCall(call: AggregateCall, columns: readonly string[]): string {
  return digest({
    ...call,
    args: call.args.map((arg) => traced(arg, columns)),
    filter: call.filter && traced(call.filter, columns),
  });
}

function meaningOf(plan: PhysicalPlan, index: number, inputs: readonly (readonly string[])[]): unknown {
  const node = plan.nodes[index];
  if (node.kind === 'scan' || node.kind === 'sink') return node.table.name;
  const shared = [tablesBehind(plan, index), node.inputs.map((input) => plan.nodes[input].changelog.length > 1)];
  if ('aggregates' in node) {
    const [columns] = inputs;
    const windows = 'windows' in node ? Object.entries(node.windows) : [];
    const traceWindow = ([key, value]: [string, unknown]): [string, unknown] => [
      key,
      key.endsWith('Column') ? columns[Number(value)] : value,
    ];
    return [
      shared,
      node.keys.map((key) => columns[key]),
      node.aggregates.map((call) => tracedCall(call, columns)),
      Object.fromEntries(windows.map(traceWindow)),
    ];
  }
  // The others hold their input's rows, so the indexes in them mean the same as long as those rows do.
  const { inputs: _, fields, changelog, state, ...parts } = node;
  const isOnlyFilter = node.kind === 'join' && node.type === 'inner';
  return [shared, inputs, { ...parts, ...(isOnlyFilter && { condition: undefined }) }];
}

/** For each column that a node sends, a digest of where it comes from. */
function columnsOf(node: PhysicalNode, inputs: readonly (readonly string[])[], meaning: string): readonly string[] {
  const input = inputs.flat();
  const own = (first: readonly string[]): string[] =>
    node.fields.map((_, i) => first[i] ?? digest([meaning, i - first.length]));
  switch (node.kind) {
    case 'scan':
      return node.fields.map(({ name, type }) => digest([node.table.name, name, type]));
    case 'calc':
      return node.projection?.map((expression) => traced(expression, input)) ?? input;
    case 'expand':
      return node.fields.map((_, i) => digest(node.projections.map((projection) => traced(projection[i], input))));
    case 'union':
      return node.fields.map((_, i) => digest(inputs.map((columns) => columns[i]).sort()));
    case 'group-aggregate':
    case 'table-aggregate':
    case 'window-aggregate':
      return own(node.keys.map((key) => input[key]));
    case 'correlate':
    case 'async-call':
      return node.fields.map((_, i) => input[i] ?? digest([traced(node.call, input), i - input.length]));
    case 'lookup-join':
      return node.fields.map(({ name, type }, i) => input[i] ?? digest([node.table.name, name, type]));
    case 'window-assign': {
      const { shape, timeColumn } = node.windows;
      return node.fields.map((_, i) => input[i] ?? digest([shape, input[timeColumn], i - input.length]));
    }
    case 'match':
    case 'dead-letters':
      return own([]);
    default:
      return own('type' in node && node.type === 'mark' ? inputs[0] : input);
  }
}

function detailOf(node: PhysicalNode, columns: readonly string[], inputs: readonly string[]): string {
  if (node.kind === 'scan' || node.kind === 'sink') {
    // Too short to confirm a guess at a password that stands in a URL.
    return digest(Object.fromEntries(Object.entries(node.table.options).filter(([key]) => !isSecret(key, {}))), 8);
  }
  const filter = node.kind === 'calc' ? node.filter : node.kind === 'join' ? node.condition : undefined;
  return filter === undefined && inputs.length === 1 ? inputs[0] : digest([inputs, filter && traced(filter, columns)]);
}
