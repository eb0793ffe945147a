import type { Estimator } from '../cost/estimator.js';
import { joinCost, type Size, sortCost } from '../cost/join-cost.js';
import { bytesOfRow } from '../cost/statistics.js';
import type { LogicalNode } from '../logical/nodes.js';
import { nodesUnder } from '../logical/walk.js';
import type { LoweredPlan } from '../lowering/physical-plan.js';
import type { PhysicalNode } from '../physical/plan.js';

/** `cpu` counts steps on a row. The others are bytes. */
type Cost = Readonly<Record<(typeof MEASURES)[number], number>>;

const MEASURES = ['rows', 'cpu', 'io', 'network', 'memory'] as const;
const HOLDS_RESULT = new Set<PhysicalNode['kind']>(['group-aggregate', 'table-aggregate', 'deduplicate', 'rank']);
const HOLDS_INPUT = new Set<PhysicalNode['kind']>(['sort', 'over', 'normalize', 'materialize', 'upsert-materialize']);

/** For each node, its rows and what it costs with all below it, in Flink's form. */
export function costTexts({ plan, origins }: LoweredPlan, estimator: Estimator): string[] {
  const sizes: Size[] = [];
  const totals: Cost[] = [];
  return plan.nodes.map((node, index) => {
    const inputs = node.inputs.map((input) => sizes[input]);
    // A scan that its readers share, or that is normalized, is known by the table's own node.
    const origin = origins.get(index) ?? scanBehind(node, origins);
    const rows = origin === undefined ? (inputs[0]?.rows ?? 1) : estimator.of(origin).rows;
    sizes.push({ rows, bytes: rows * bytesOfRow(node.fields) });
    const parts = [ownCost(node, sizes[index], inputs), ...node.inputs.map((input) => totals[input])];
    const sums = MEASURES.map((measure) => [measure, parts.reduce((sum, part) => sum + part[measure], 0)] as const);
    totals.push(Object.fromEntries(sums) as Cost);
    const cost = sums.map(([measure, sum]) => `${figure(sum)} ${measure}`).join(', ');
    return `: rowcount = ${figure(rows)}, cumulative cost = {${cost}}`;
  });
}

function scanBehind(node: PhysicalNode, origins: LoweredPlan['origins']): LogicalNode | undefined {
  if (node.kind !== 'scan') return undefined;
  return nodesUnder([...origins.values()]).find(
    (each) => each.kind === 'scan' && each.table.reference.name === node.table.name,
  );
}

function ownCost(node: PhysicalNode, own: Size, inputs: readonly Size[]): Cost {
  const [rows, bytes] = (['rows', 'bytes'] as const).map((key) => inputs.reduce((sum, input) => sum + input[key], 0));
  const plain = { rows: own.rows, cpu: rows, io: 0, network: 0, memory: 0 };
  if (node.kind === 'scan') return { ...plain, io: own.bytes };
  if (node.kind === 'join' && node.method !== undefined) {
    const { algorithm, build, broadcast } = node.method;
    const held = inputs[build === 'left' ? 0 : 1].bytes;
    const cpu = joinCost(node.method, inputs[0], inputs[1]);
    return { ...plain, cpu, network: broadcast ? held : bytes, memory: algorithm === 'sort-merge' ? bytes : held };
  }
  if (HOLDS_RESULT.has(node.kind)) return { ...plain, network: bytes, memory: own.bytes };
  if (node.kind !== 'join' && !HOLDS_INPUT.has(node.kind)) return plain;
  return { ...plain, cpu: node.kind === 'sort' ? sortCost(rows) : rows, network: bytes, memory: bytes };
}

/** As Java prints a double, to one decimal place or three digits. */
function figure(value: number): string {
  return value < 1e7 ? value.toFixed(1) : value.toExponential(2).replace(/0?e\+/, 'E');
}
