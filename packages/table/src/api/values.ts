import { type Field, quote, Row, withNullability } from '@millrace/core';
import type * as ast from '@millrace/sql';
import { DataType } from '../schema/data-type.js';
import { invalid } from './arguments.js';
import { isExpression, nodeOf } from './expression-parts.js';
import { fieldNamesOf, inferType, isRecord, ownValue, recordOf } from './infer-type.js';
import { cast, literalWriter } from './literals.js';
import { placeOf } from './places.js';
import { derived, select, TRUE } from './syntax.js';

/** The query for the arguments of `fromValues`. */
export function valuesQuery(args: readonly unknown[]): ast.Query {
  const type = args[0] instanceof DataType ? args[0].getLogicalType() : undefined;
  const rest = args.slice(type === undefined ? 0 : 1);
  const given = rest.length === 1 && isCollection(rest[0]) ? Array.from(rest[0]) : rest;
  const declared = type === undefined ? undefined : type.kind === 'ROW' ? type.fields : [{ name: 'f0', type }];
  if (given.length === 0 && declared === undefined) {
    throw invalid('fromValues() needs at least one row, or a type for the table.');
  }
  const isSingle = type !== undefined && type.kind !== 'ROW';
  const shapes = given.map((row) => (isSingle ? [row] : shapeOf(row)));
  const names = declared?.map(({ name }) => name) ?? namesOf(shapes);
  const rows = shapes.map((shape, i) => cellsOf(shape, names, i));
  const columns = names.map((name, i) =>
    columnOf(
      rows.map((row) => row[i]),
      name,
      declared?.[i],
    ),
  );
  const span = placeOf('fromValues');
  const values: ast.ValuesQuery = {
    kind: 'values',
    rows: columns[0].map((_, i) => ({ values: columns.map((column) => column[i]), span })),
    span,
  };
  const table = derived(values, { name: { name: 'v' }, columns: names.map((name) => ({ name })) });
  return select(table, undefined, given.length === 0 ? { where: { kind: 'boolean', value: false } } : {});
}

function isCollection(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value && !(value instanceof Uint8Array);
}

/** The cells of a `row(…)`, which are syntax already. */
class Written {
  readonly node: ast.Expression;

  constructor(node: ast.Expression) {
    this.node = node;
  }
}

type Shape = readonly unknown[] | Readonly<Record<string, unknown>>;

function shapeOf(row: unknown): Shape {
  if (isExpression(row)) {
    const node = nodeOf(row);
    return node.kind === 'operator' && node.operator === 'ROW' ? node.operands.map((cell) => new Written(cell)) : [row];
  }
  if (row instanceof Row && row.getKind() !== '+I') {
    throw invalid(`fromValues() takes only inserts, not ${row.getKind()}.`, 'fromChangelogStream() takes changes.');
  }
  if (row instanceof Row && row.getFieldNames() === undefined) return row.toArray();
  return Array.isArray(row) ? row : isRecord(row) ? recordOf(row) : [row];
}

function namesOf(shapes: readonly Shape[]): string[] {
  const [first] = shapes;
  const records = shapes.filter((shape): shape is Record<string, unknown> => !Array.isArray(shape));
  const names = Array.isArray(first) ? first.map((_, i) => `f${i}`) : fieldNamesOf(records);
  if (names.length === 0) throw invalid('The rows of fromValues() have no fields.');
  return names;
}

function cellsOf(shape: Shape, names: readonly string[], index: number): readonly unknown[] {
  if (Array.isArray(shape)) {
    if (shape.length === names.length) return shape;
    throw invalid(`Row ${index + 1} of fromValues() has ${shape.length} field(s), and the table has ${names.length}.`);
  }
  const stray = Object.keys(shape).find((key) => !names.includes(key));
  if (stray === undefined) return names.map((name) => ownValue(shape as Record<string, unknown>, name));
  throw invalid(`Row ${index + 1} of fromValues() has the field ${quote(stray)}, which is no column of the table.`);
}

/** A table with no rows gets one of NULLs, for its types. */
function columnOf(cells: readonly unknown[], name: string, declared: Field | undefined): ast.Expression[] {
  const syntaxOf = (cell: unknown): ast.Expression | undefined =>
    cell instanceof Written ? cell.node : isExpression(cell) ? nodeOf(cell) : undefined;
  const plain = cells.filter((cell) => syntaxOf(cell) === undefined);
  const type = declared?.type ?? inferType(plain, name);
  const write = literalWriter(type, declared !== undefined, name);
  const nodes = cells.map((cell) => {
    const node = syntaxOf(cell);
    if (node === undefined) return write(cell);
    return declared === undefined ? node : cast(node, withNullability(type, true));
  });
  if (nodes.length === 0) return [cast({ kind: 'null' }, withNullability(type, true))];
  // A column of VALUES is NOT NULL unless one of its values might be.
  if (declared?.type.nullable) nodes[0] = { kind: 'case', branches: [{ when: [TRUE], result: nodes[0] }] };
  return nodes;
}
