import { type Field, isBinary, isString, type LogicalType } from '@millrace/core';
import { isNested } from '@millrace/functions';
import type { PlannerContext, Statistics } from '../context.js';
import type { LogicalNode, SourceTable } from '../logical/nodes.js';
import { nodesUnder } from '../logical/walk.js';

export type KnownStatistics = ReadonlyMap<SourceTable, Statistics>;

/** Asks for those of every table under `roots`. They are only advice, so a table that cannot tell has none. */
export async function loadStatistics(roots: readonly LogicalNode[], context: PlannerContext): Promise<KnownStatistics> {
  const known = new Map<SourceTable, Statistics>();
  for (const node of nodesUnder(roots)) {
    if (node.kind !== 'scan' || known.has(node.table)) continue;
    const { name, reference } = node.table;
    const found = context.createSource(reference).then((source) => context.findStatistics(name, source));
    known.set(node.table, await found.catch(() => ({ table: {}, columns: {} })));
  }
  return known;
}

const FIXED_BYTES = 8;
const TEXT_BYTES = 24;
const NESTED_BYTES = 64;

/** A guess at a row's size, in a file or in memory. */
export function bytesOfRow(fields: readonly Field[]): number {
  return fields.reduce((sum, { type }) => sum + bytesOfValue(type), 0) || 1;
}

function bytesOfValue(type: LogicalType): number {
  if (isNested(type)) return NESTED_BYTES;
  return isString(type) || isBinary(type) ? TEXT_BYTES : FIXED_BYTES;
}
