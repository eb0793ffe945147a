import { printable, timeZoneOf } from '@millrace/core';
import type { PhysicalNode, PhysicalPlan } from '@millrace/planner';
import { describeNode, nodesBehind } from '../describe-node.js';
import type { NodeMetrics } from './metrics.js';

const MAX_NAMED_SPLITS = 3;
const IDLE_HINT = "If it may stay silent, SET 'table.exec.source.idle-timeout'.";

/** A few sentences for each operator that holds rows until event time has moved on. */
export function explainWaiting(plan: PhysicalPlan, metrics: readonly NodeMetrics[], onlySilent = false): string[] {
  return metrics.flatMap(({ rowsIn, rowsOut, watermark, nextEventTimer }, node) => {
    if (nextEventTimer === Number.POSITIVE_INFINITY || (onlySilent && rowsOut > 0)) return [];
    const holder = slowestSourceOf(plan.nodes, node, metrics);
    if (holder === undefined) return [];
    const show = (time: number): string => timeText(time, plan.nodes[holder], plan.timeZone);
    const standing = watermark === Number.NEGATIVE_INFINITY ? 'there is none yet' : `it is at ${show(watermark)}`;
    return [
      `The ${describeNode(plan, node)} has taken ${rowsIn} rows and sent ${rowsOut}. It waits for the watermark to reach ` +
        `${show(nextEventTimer)}, and ${standing}. ${causeOf(describeNode(plan, holder), metrics[holder], show)}`,
    ];
  });
}

/** An idle source holds nothing back, unless all are idle. */
function slowestSourceOf(
  nodes: readonly PhysicalNode[],
  node: number,
  metrics: readonly NodeMetrics[],
): number | undefined {
  const isIdle = (source: number): number => Number(metrics[source].splits.every(({ idle }) => idle));
  return nodesBehind(nodes, node)
    .filter((each) => nodes[each].kind === 'scan')
    .sort((a, b) => isIdle(a) - isIdle(b) || compare(metrics[a].watermark, metrics[b].watermark))[0];
}

function causeOf(source: string, { rowsOut, splits }: NodeMetrics, show: (time: number) => string): string {
  const active = splits.filter(({ idle }) => !idle);
  if (active.length === 0) return `The ${source} is idle, and only a later row moves the watermark.`;
  const lowest = Math.min(...active.map(({ watermark }) => watermark));
  const ids = active.flatMap(({ id, watermark }) => (watermark === lowest && id !== undefined ? [printable(id)] : []));
  const more = ids.length > MAX_NAMED_SPLITS ? ` and ${ids.length - MAX_NAMED_SPLITS} more` : '';
  const holder = ids.length === 0 ? source : `${source}, in ${ids.slice(0, MAX_NAMED_SPLITS).join(', ')}${more},`;
  if (lowest > Number.NEGATIVE_INFINITY) return `The ${holder} stands at ${show(lowest)}, and needs a later row.`;
  return `The ${holder} has given no ${rowsOut === 0 || ids.length > 0 ? 'row' : 'watermark'} yet. ${IDLE_HINT}`;
}

function compare(a: number, b: number): number {
  return a === b ? 0 : a - b;
}

/** As the source's time column would be printed. */
function timeText(time: number, source: PhysicalNode, zone: string): string {
  const column = source.kind === 'scan' ? source.watermark?.column : undefined;
  const isInstant = column !== undefined && source.fields[column].type.kind === 'TIMESTAMP_LTZ';
  const date = new Date(isInstant ? timeZoneOf(zone).toLocal(time) : time);
  return Number.isNaN(date.getTime()) ? String(time) : date.toISOString().replace('T', ' ').slice(0, -1);
}
