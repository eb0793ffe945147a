import { CodeBuilder, type Field, isApproximate, isString, type LogicalType, type RowData } from '@millrace/core';
import { comparatorOf, detach, equalityOf, hasherOf, isPrimitive } from '@millrace/functions';
import type { SortKey } from '@millrace/planner';

type Constants = Pick<CodeBuilder, 'constant'>;

/** Whether the value's own `===` and `<` are SQL's. */
function isPlain(type: LogicalType): boolean {
  return isPrimitive(type) && !isApproximate(type);
}

/** Equality as in grouping, where NULL equals NULL. */
export function equalityCode(type: LogicalType, a: string, b: string, code: Constants): string {
  return isPlain(type) ? `${a} === ${b}` : `${code.constant(equalityOf(type))}(${a}, ${b})`;
}

/** A 32-bit hash of some variables, which is the same in every run and well mixed in all its bits. */
export function hashCode(types: readonly LogicalType[], values: readonly string[], code: Constants): string {
  const combined = values.reduce((hash, value, i) => {
    const general = `${code.constant(hasherOf(types[i]))}(${value})`;
    const isWhole = isPlain(types[i]) && !isString(types[i]) && types[i].kind !== 'BOOLEAN';
    const part = isWhole ? `(typeof ${value} === 'number' ? ${value} ^ (${value} / 4294967296) : ${general})` : general;
    return `(Math.imul(${hash}, 0x9e3779b1) + ${part} | 0)`;
  }, '0');
  return `${code.constant(mix)}(${combined})`;
}

/** Hashes some columns of a row, whose types these are. */
export function compileHash(types: readonly LogicalType[], columns: readonly number[]): (row: RowData) => number {
  const code = new CodeBuilder();
  const values = columns.map((column) => `row[${column}]`);
  return code.build(`return (row) => ${hashCode(types, values, code)};`);
}

function mix(hash: number): number {
  const once = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

function mayHoldSlices(type: LogicalType): boolean {
  return isString(type) || !isPrimitive(type);
}

export function detachCode(type: LogicalType, value: string, code: Constants): string {
  return mayHoldSlices(type) ? `${code.constant(detach)}(${value})` : value;
}

/** Copies a row's strings, each of which may be a slice that keeps a whole chunk of input alive. */
export function compileDetach(fields: readonly Field[]): (row: RowData) => RowData {
  if (!fields.some(({ type }) => mayHoldSlices(type))) return (row) => row;
  const code = new CodeBuilder();
  return code.build(
    `return (row) => [${fields.map(({ type }, i) => detachCode(type, `row[${i}]`, code)).join(', ')}];`,
  );
}

export type RowEquality = (a: RowData, b: RowData) => boolean;

/** Compares `columns`, or whole rows. */
export function compileEquality(
  fields: readonly Field[],
  columns: readonly number[] = [...fields.keys()],
): RowEquality {
  const code = new CodeBuilder();
  const tests = columns.map((i) => equalityCode(fields[i].type, `a[${i}]`, `b[${i}]`, code));
  return code.build(`return (a, b) => ${tests.join(' && ') || 'true'};`);
}

export type RowComparator = (a: RowData, b: RowData) => number;

export function compileComparator(fields: readonly Field[], order: readonly SortKey[]): RowComparator {
  const code = new CodeBuilder();
  const steps = order.map(({ column, descending, nullsFirst }) => {
    const { type } = fields[column];
    const [low, high] = descending ? ['y', 'x'] : ['x', 'y'];
    const compare =
      isPlain(type) && !isString(type)
        ? `${low} < ${high} ? -1 : 1`
        : `${code.constant(comparatorOf(type))}(${low}, ${high})`;
    return `
      if ((x = a[${column}]) !== (y = b[${column}])) {
        if (x === null) return ${nullsFirst ? -1 : 1};
        if (y === null) return ${nullsFirst ? 1 : -1};
        if ((order = ${compare}) !== 0) return order;
      }`;
  });
  return code.build(`return (a, b) => { let x, y, order; ${steps.join('')} return 0; };`);
}
