import { printable, type RowKind } from '@millrace/core';
import type { ExplainDetail } from '@millrace/sql';
import type { PlannerContext } from '../context.js';
import type { Estimator } from '../cost/estimator.js';
import type { Evaluator } from '../evaluator.js';
import type { LogicalNode, LogicalRoot } from '../logical/nodes.js';
import type { LoweredPlan } from '../lowering/physical-plan.js';
import type { PhysicalPlan } from '../physical/plan.js';
import { adviceFor } from './advice.js';
import { costTexts } from './cost-text.js';
import { draw, type Graph } from './draw.js';
import { ExpressionText } from './expression-text.js';
import { logicalText } from './logical-text.js';
import { type Attributes, nodeText } from './node-text.js';
import { physicalText } from './physical-text.js';

interface LogicalSink {
  readonly kind: 'sink';
  readonly name: string;
  readonly inputs: readonly LogicalNode[];
}

/** What the details of an EXPLAIN add to a node's line. */
interface Notes {
  readonly attributes?: Attributes;
  readonly suffix?: string | undefined;
}

const KIND_NAMES: Readonly<Record<RowKind, string>> = { '+I': 'I', '-U': 'UB', '+U': 'UA', '-D': 'D' };

/** Flink's three sections: the query as written, the chosen operators, and the job, in which what is shared runs once. */
export async function explain(
  roots: readonly LogicalRoot[],
  lowered: LoweredPlan,
  details: readonly ExplainDetail[],
  context: PlannerContext,
  evaluator: Evaluator,
  estimator: Estimator,
): Promise<string> {
  const { plan } = lowered;
  const text = new ExpressionText([], evaluator);
  const wantsAdvice = details.includes('PLAN_ADVICE');
  const advice = adviceFor(lowered, wantsAdvice);
  const costs = details.includes('ESTIMATED_COST') ? costTexts(lowered, estimator) : [];
  const notesOf = (index: number): Notes => ({
    attributes: {
      changelogMode: details.includes('CHANGELOG_MODE')
        ? plan.nodes[index].changelog.map((kind) => KIND_NAMES[kind]).join(',')
        : undefined,
      advice: advice.flatMap(({ node }, i) => (node === index ? i + 1 : [])).join(', '),
    },
    suffix: costs[index],
  });
  const adviceLines = advice.map(({ message }, i) => `advice[${i + 1}]: ${message}`).join('\n');
  const closing = adviceLines || (wantsAdvice ? 'No available advice...' : []);
  const sections = {
    'Abstract Syntax Tree': draw(logicalGraph(roots, text)),
    [`Optimized Physical Plan${wantsAdvice ? ' With Advice' : ''}`]: [draw(physicalGraph(plan, text, notesOf))]
      .concat(closing)
      .join('\n\n'),
    'Optimized Execution Plan': draw(physicalGraph(plan, text), true),
    ...(details.includes('JSON_EXECUTION_PLAN') && { 'Physical Execution Plan': await maskedJson(plan, context) }),
  };
  return Object.entries(sections)
    .map(([title, body]) => `== ${title} ==\n${body}\n`)
    .join('\n');
}

function logicalGraph(roots: readonly LogicalRoot[], text: ExpressionText): Graph<LogicalNode | LogicalSink> {
  return {
    roots: roots.map(({ node, sink }) => (sink ? { kind: 'sink', name: sink.reference.name, inputs: [node] } : node)),
    inputsOf: ({ inputs }) => inputs,
    textOf: (node, reuseId) =>
      node.kind === 'sink'
        ? nodeText('LogicalSink', { table: printable(node.name) })
        : logicalText(node, text.over(node.inputs.flatMap(({ fields }) => fields)), { reuse_id: reuseId }),
  };
}

function physicalGraph(
  { nodes }: PhysicalPlan,
  text: ExpressionText,
  notesOf?: (index: number) => Notes,
): Graph<number> {
  return {
    roots: nodes.flatMap(({ kind, inputs }, index) => (kind === 'sink' ? index : kind === 'collect' ? inputs : [])),
    inputsOf: (index) => nodes[index].inputs,
    textOf(index, reuseId) {
      const node = nodes[index];
      const fields = node.inputs.map((input) => nodes[input].fields);
      const { attributes, suffix = '' } = notesOf?.(index) ?? {};
      const extra = { ...attributes, reuse_id: reuseId };
      return physicalText(node, text.over(fields.flat()), fields[0]?.length ?? 0, extra) + suffix;
    },
  };
}

async function maskedJson(plan: PhysicalPlan, context: PlannerContext): Promise<string> {
  const nodes = plan.nodes.map(async (node) =>
    'table' in node
      ? { ...node, table: { ...node.table, options: await context.maskOptions(node.table.options) } }
      : node,
  );
  return JSON.stringify({ ...plan, nodes: await Promise.all(nodes) }, undefined, 2);
}
