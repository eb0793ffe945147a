import { type Field, type LogicalType, notNull, Types, withNullability } from '@millrace/core';
import type { Span } from '@millrace/core/internal';
import { type AggregateCall, childTypes, type Expression } from '@millrace/functions';
import { columnsOf, conjunction, digestOf, range } from '../expressions.js';
import type { JoinType } from '../physical/join-nodes.js';
import type { Aggregate, Join, LogicalNode, Project, TableAggregate } from './nodes.js';

export const ONE_EMPTY_ROW: LogicalNode = { kind: 'values', inputs: [], fields: [], rows: [[]] };

/** Stands for rows of which only the columns matter. */
export function noRows(fields: readonly Field[]): LogicalNode {
  return { kind: 'values', inputs: [], fields, rows: [] };
}

/** A column keeps its name unless `names` gives another. */
export function project(input: LogicalNode, expressions: readonly Expression[], names?: readonly string[]): Project {
  return { kind: 'project', inputs: [input], expressions, fields: projectedFields(input.fields, expressions, names) };
}

export function projectedFields(
  input: readonly Field[],
  expressions: readonly Expression[],
  names?: readonly string[],
): Field[] {
  return expressions.map((expression, i) => ({
    name: names?.[i] ?? (expression.kind === 'column' ? input[expression.index].name : `$f${i}`),
    type: expression.type,
  }));
}

export function isIdentity(expressions: readonly Expression[], width: number): boolean {
  return expressions.length === width && expressions.every((e, i) => e.kind === 'column' && e.index === i);
}

export function pick(input: LogicalNode, columns: readonly number[]): LogicalNode {
  const expressions = columnsOf(input.fields, columns);
  return isIdentity(expressions, input.fields.length) ? input : project(input, expressions);
}

export function append(input: LogicalNode, expressions: readonly Expression[]): LogicalNode {
  return expressions.length === 0 ? input : project(input, [...columnsOf(input.fields), ...expressions]);
}

/** Gives each expression a column, and says which must be appended to `width` columns for that. */
export function placeColumns(
  width: number,
  expressions: readonly Expression[],
): { columns: number[]; added: Expression[] } {
  const added: Expression[] = [];
  const digests: string[] = [];
  const columns = expressions.map((expression) => {
    if (expression.kind === 'column') return expression.index;
    const digest = digestOf(expression);
    if (!digests.includes(digest)) {
      digests.push(digest);
      added.push(expression);
    }
    return width + digests.indexOf(digest);
  });
  return { columns, added };
}

/** Makes each expression a column, by appending those that are not. */
export function asColumns(
  input: LogicalNode,
  expressions: readonly Expression[],
): { node: LogicalNode; columns: number[] } {
  const { columns, added } = placeColumns(input.fields.length, expressions);
  return { node: append(input, added), columns };
}

export function filter(input: LogicalNode, conjuncts: readonly Expression[]): LogicalNode {
  const condition = conjunction(conjuncts);
  return condition === undefined ? input : { kind: 'filter', inputs: [input], fields: input.fields, condition };
}

export function aggregate(
  input: LogicalNode,
  keys: readonly number[],
  aggregates: readonly AggregateCall[],
  span?: Span,
): Aggregate {
  const results = aggregates.map(({ type }, i) => ({ name: `$f${keys.length + i}`, type }));
  return {
    kind: 'aggregate',
    inputs: [input],
    keys,
    aggregates,
    fields: [...keys.map((key) => input.fields[key]), ...results],
    span,
  };
}

export function tableAggregate(...parts: Parameters<typeof aggregate>): TableAggregate {
  const node = aggregate(...parts);
  const fields = node.fields.with(-1, { name: `$f${node.keys.length}`, type: emittedTypeOf(node.aggregates[0]) });
  return { ...node, kind: 'table-aggregate', fields };
}

/** The ROW type of what a table aggregate emits. */
export function emittedTypeOf({ type }: AggregateCall): LogicalType {
  return childTypes(childTypes(type)[0])[0];
}

export function distinct(input: LogicalNode, span?: Span): LogicalNode {
  return aggregate(input, range(input.fields.length), [], span);
}

export function union(inputs: readonly LogicalNode[], span?: Span): LogicalNode {
  const fields = inputs[0].fields.map(({ name, type }, i) => ({
    name,
    type: withNullability(
      type,
      inputs.some((input) => input.fields[i].type.nullable),
    ),
  }));
  return inputs.length === 1 ? inputs[0] : { kind: 'union', inputs, fields, span };
}

function nullable(fields: readonly Field[]): Field[] {
  return fields.map((field) => ({ ...field, type: withNullability(field.type, true) }));
}

export function joinFields(type: JoinType, left: readonly Field[], right: readonly Field[]): readonly Field[] {
  if (type === 'semi' || type === 'anti') return left;
  if (type === 'mark') return [...left, { name: 'matched', type: notNull(Types.BOOLEAN) }];
  return [...(padsLeft(type) ? nullable(left) : left), ...(padsRight(type) ? nullable(right) : right)];
}

export function padsLeft(type: JoinType): boolean {
  return type === 'right' || type === 'full';
}

export function padsRight(type: JoinType): boolean {
  return type === 'left' || type === 'full';
}

export function sendsRight(type: JoinType): boolean {
  return type !== 'semi' && type !== 'anti' && type !== 'mark';
}

export function join(
  type: JoinType,
  left: LogicalNode,
  right: LogicalNode,
  conjuncts: readonly Expression[],
  span?: Span,
): Join {
  const fields = joinFields(type, left.fields, right.fields);
  return { kind: 'join', type, inputs: [left, right], condition: conjunction(conjuncts), fields, span };
}

/** The same rows, under other names. */
export function withFields(node: LogicalNode, fields: readonly Field[]): Project {
  return { ...(node.kind === 'project' ? node : project(node, columnsOf(node.fields))), fields };
}
