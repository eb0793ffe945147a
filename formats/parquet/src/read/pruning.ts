import {
  type Filter,
  isApproximate,
  isBinary,
  type LogicalType,
  MILLIS_PER_DAY,
  type Value,
  type Whole,
} from '@millrace/core';
import { compareText } from '../compare-text.js';
import { Problem } from '../problem.js';
import type { SchemaNode } from './file-schema.js';
import type { RowGroup } from './footer.js';
import { Input } from './input.js';
import type { Match } from './row-assembler.js';
import type { Struct } from './struct.js';
import { valueReader } from './value-readers.js';

/** What a row group's statistics allow in one column. The bounds need not be values that occur. */
interface Extent {
  readonly mayHaveNulls: boolean;
  readonly mayHaveValues: boolean;
  /** The bounds leave NaN out. */
  readonly mayHaveNaN?: boolean;
  readonly min?: Value | undefined;
  readonly max?: Value | undefined;
}

const ANYTHING: Extent = { mayHaveNulls: true, mayHaveValues: true };
const STATISTICS = { oldMax: 1, oldMin: 2, nulls: 3, max: 5, min: 6 };

/** False only where the statistics show that no row of the group passes the filter. */
export function mayMatch(filter: Filter, group: RowGroup, matches: readonly Match[], isShifted: boolean): boolean {
  if ('filters' in filter) {
    const test = (part: Filter): boolean => mayMatch(part, group, matches, isShifted);
    return filter.kind === 'and' ? filter.filters.every(test) : filter.filters.some(test);
  }
  const extent = extentOf(matches[filter.column], group, isShifted);
  if (filter.kind === 'is-null') return extent.mayHaveNulls;
  if (!extent.mayHaveValues) return false;
  if (filter.kind === 'in') return filter.values.some((value) => mayCompare(extent, '=', value));
  return filter.kind !== 'comparison' || mayCompare(extent, filter.operator, filter.value);
}

function mayCompare({ min, max, mayHaveNaN }: Extent, operator: string, value: Value): boolean {
  const [low, high] = [compare(min, value), compare(max, value)];
  if (operator === '<>') return mayHaveNaN === true || low !== 0 || high !== 0;
  if (operator === '=') return !(low > 0 || high < 0);
  if (operator[0] === '<') return !(low > 0 || (low === 0 && operator === '<'));
  return !(high < 0 || (high === 0 && operator === '>'));
}

/** NaN where there is no order. */
function compare(bound: Value | undefined, value: Value): number {
  if (bound === undefined || bound === null) return Number.NaN;
  if (typeof bound === 'string') return compareText(bound, value as string);
  const [a, b] = [bound as Whole, value as Whole];
  return a === b ? 0 : a < b ? -1 : a > b ? 1 : Number.NaN;
}

function extentOf({ field: { type }, node }: Match, group: RowGroup, isShifted: boolean): Extent {
  if (node === undefined) return { mayHaveNulls: true, mayHaveValues: false };
  const statistics = node.type === 'group' || node.isRepeated ? undefined : group.chunk(node).statistics;
  if (statistics === undefined) return ANYTHING;
  const nulls = statistics.count(STATISTICS.nulls, group.rows + 1);
  // Clocks go back, so a zone does not keep the order of times. No offset reaches a day.
  const slack = isShifted ? MILLIS_PER_DAY : 0;
  // Old writers compared everything as signed.
  const trustsOld = !node.type.endsWith('BYTE_ARRAY') && node.annotation?.name !== 'UNSIGNED';
  const bound = (id: number, oldId: number, shift: number): Value | undefined =>
    boundOf(statistics, statistics.has(id) || !trustsOld ? id : oldId, node, type, shift);
  return {
    mayHaveNulls: nulls > 0,
    mayHaveValues: nulls !== group.rows,
    mayHaveNaN: isApproximate(type),
    min: bound(STATISTICS.min, STATISTICS.oldMin, -slack),
    max: bound(STATISTICS.max, STATISTICS.oldMax, slack),
  };
}

function boundOf(
  statistics: Struct,
  id: number,
  leaf: SchemaNode,
  type: LogicalType,
  shift: number,
): Value | undefined {
  // The format gives INT96 no order.
  if (!statistics.has(id) || leaf.type === 'INT96' || isBinary(type)) return undefined;
  const bytes = statistics.bytes(id);
  if (leaf.type === 'FIXED_LEN_BYTE_ARRAY' && bytes.length !== leaf.length) return undefined;
  // A bound has no length before it.
  const bare = leaf.type === 'BYTE_ARRAY' ? { ...leaf, type: 'FIXED_LEN_BYTE_ARRAY', length: bytes.length } : leaf;
  const value = valueReader(bare, type, (millis) => millis + shift)?.(new Input(bytes));
  return value instanceof Problem ? undefined : value;
}
