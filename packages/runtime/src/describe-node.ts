import { printable } from '@millrace/core';
import type { PhysicalNode, PhysicalPlan } from '@millrace/planner';
import { partitioningOf } from './parallel/partitioning.js';

/** The index of a node, and those of all that its rows come from. */
export function nodesBehind(nodes: readonly PhysicalNode[], index: number): number[] {
  const reached = new Set([index]);
  for (const node of reached) for (const input of nodes[node].inputs) reached.add(input);
  return [...reached];
}

/** The full names of the tables that a node's rows come from, sorted. */
export function tablesBehind({ nodes }: PhysicalPlan, index: number): string[] {
  const tables = nodesBehind(nodes, index)
    .map((node) => nodes[node])
    .flatMap((node) => (node.kind === 'scan' ? [node.table.name] : []));
  return [...new Set(tables)].sort();
}

/** Such as `group aggregate COUNT(*) by shop, of sales`, for people. */
export function describeNode(plan: PhysicalPlan, index: number): string {
  const node = plan.nodes[index];
  if (node.kind === 'scan') return printable(`source ${shortName(node.table.name)}`);
  if (node.kind === 'sink') return printable(`sink ${shortName(node.table.name)}`);
  const fields = plan.nodes[node.inputs[0]]?.fields ?? [];
  const keys = (partitioningOf(node, 0) ?? []).map((key) => fields[key].name).join(', ');
  const tables = tablesBehind(plan, index).map(shortName).join(' and ');
  return printable(
    `${node.kind.replace('-', ' ')}${aggregatesOf(node, fields)}${keys && ` by ${keys}`}${tables && ` of ${tables}`}`,
  );
}

function aggregatesOf(node: PhysicalNode, fields: PhysicalNode['fields']): string {
  if (!('aggregates' in node) || node.aggregates.length === 0) return '';
  const calls = node.aggregates.map(({ name, args }) => {
    const operands = args.map((arg) => (arg.kind === 'column' ? fields[arg.index].name : '…'));
    return `${name}(${operands.join(', ') || '*'})`;
  });
  return ` ${calls.join(', ')}`;
}

function shortName(table: string): string {
  return table.replace(/^default_catalog\.default_database\./, '');
}
