import type { Field, LogicalType, RowData } from '@millrace/core';
import { type Environment, type Expression, ExpressionCompiler } from '@millrace/functions';
import type { JoinKey, JoinType, NodeOf } from '@millrace/planner';
import { type OperatorContext, typesAt } from '../../operator.js';

export const LEFT = 0;
export const RIGHT = 1;

/** Generated code that takes a row of one input first, and a row of the other second. */
export interface Pairing {
  /** Whether the join's condition holds. It does not look at the keys. */
  matches(row: RowData, other: RowData): boolean;
  /** The joined row, which has the left columns first. */
  pair(row: RowData, other: RowData): RowData;
  /** The row with NULLs in place of a partner. */
  pad(row: RowData): RowData;
}

/** A join as one of its inputs sees it. */
export interface JoinSide extends Pairing {
  readonly name: 'left' | 'right';
  readonly fields: readonly Field[];
  readonly keyColumns: readonly number[];
  /** The same on both sides, so that equal keys hash alike. */
  readonly keyTypes: readonly LogicalType[];
  readonly uniqueKey: readonly number[] | undefined;
  /** Its rows are padded when they have no match. */
  readonly isOuter: boolean;
  /** False where the key holds a NULL that equals nothing. */
  canMatch(row: RowData): boolean;
}

export type JoinSides = readonly [left: JoinSide, right: JoinSide];

export interface JoinSpec {
  readonly type: JoinType;
  readonly keys: readonly JoinKey[];
  readonly condition?: Expression | undefined;
  readonly uniqueKeys?: NodeOf<'join'>['uniqueKeys'];
}

export function compileSides(
  { type, keys, condition, uniqueKeys }: JoinSpec,
  { inputs, environment }: OperatorContext,
): JoinSides {
  const widths = inputs.map(({ fields }) => fields.length);
  const leftColumns = keys.map(({ left }) => left);
  const keyTypes = typesAt(inputs[LEFT].fields, leftColumns);
  const sideOf = (input: number, name: JoinSide['name']): JoinSide => {
    const tests = keys.filter(({ nullSafe }) => !nullSafe).map((key) => `row[${key[name]}] !== null`);
    return {
      name,
      fields: inputs[input].fields,
      keyColumns: keys.map((key) => key[name]),
      keyTypes,
      uniqueKey: uniqueKeys?.[input] ?? undefined,
      isOuter: type === name || type === 'full',
      canMatch: new ExpressionCompiler(environment).build(`return (row) => ${tests.join(' && ') || 'true'};`),
      ...compilePairing(input, widths, condition, environment),
    };
  };
  return [sideOf(LEFT, 'left'), sideOf(RIGHT, 'right')];
}

export function compilePairing(
  input: number,
  [leftWidth, rightWidth]: readonly number[],
  condition: Expression | undefined,
  environment: Environment,
): Pairing {
  const compiler = new ExpressionCompiler(environment);
  const isOwn = (column: number): boolean => column < leftWidth === (input === LEFT);
  const read = (column: number): string =>
    `${isOwn(column) ? 'row' : 'other'}[${column < leftWidth ? column : column - leftWidth}]`;
  const columns = Array.from({ length: leftWidth + rightWidth }, (_, column) => column);
  const test = condition === undefined ? 'true' : `${compiler.compile(condition, read)} === true`;
  return compiler.build(`return {
    matches(row, other) { ${compiler.declarations()} return ${test}; },
    pair: (row, other) => [${columns.map(read).join(', ')}],
    pad: (row) => [${columns.map((column) => (isOwn(column) ? read(column) : 'null')).join(', ')}],
  };`);
}

/** Whether the join only asks if a left row has a match, and sends no right columns. */
export function testsExistence(type: JoinType): boolean {
  return type === 'semi' || type === 'anti' || type === 'mark';
}

/** What such a join sends for a left row, if anything. */
export function existenceResult(type: JoinType, row: RowData, hasMatch: boolean): RowData | undefined {
  if (type === 'mark') return [...row, hasMatch];
  return hasMatch === (type === 'semi') ? row : undefined;
}
