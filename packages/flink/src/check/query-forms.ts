import type { Span } from '@millrace/core/internal';
import type { Pattern, PhysicalNode, PhysicalPlan } from '@millrace/planner';
import { type Node, visit } from '@millrace/sql';
import type { Finding, PortableJob } from '@millrace/table/internal';

/** A form that Millrace runs and Flink refuses. It is found in the plan, and pointed at in the text. */
interface Form {
  readonly what: string;
  readonly mode?: PhysicalPlan['runtimeMode'];
  isIn(node: PhysicalNode): boolean;
  isAt(node: Node): boolean;
}

const calls = (names: RegExp) => (node: Node) =>
  (node.kind === 'call' || node.kind === 'function-table') && names.test(node.name[node.name.length - 1].name);
const isOverCall = (node: Node): boolean => node.kind === 'call' && node.over !== undefined;
const shapeOf = (node: PhysicalNode) => ('windows' in node && 'shape' in node.windows ? node.windows.shape : undefined);

const FORMS: readonly Form[] = [
  {
    what: 'an OVER window that is not in ascending order of a time attribute, that looks ahead, or whose input updates',
    mode: 'streaming',
    isIn: (node) => node.kind === 'over' && node.strategy === 'updating',
    isAt: isOverCall,
  },
  {
    what: 'a Top-N by RANK or DENSE_RANK',
    mode: 'streaming',
    isIn: (node) => (node.kind === 'rank' || node.kind === 'window-rank') && node.function !== 'ROW_NUMBER',
    isAt: calls(/^(?:DENSE_)?RANK$/i),
  },
  {
    what: 'a HOP aggregation whose size is no multiple of its slide',
    mode: 'streaming',
    isIn(node) {
      const shape = shapeOf(node);
      return node.kind === 'window-aggregate' && shape?.kind === 'hop' && shape.size % shape.slide !== 0;
    },
    isAt: (node) => node.kind === 'function-table' && calls(/^HOP$/i)(node),
  },
  {
    what: 'a SESSION window',
    mode: 'batch',
    isIn: (node) => shapeOf(node)?.kind === 'session',
    isAt: (node) => node.kind === 'function-table' && calls(/^SESSION$/i)(node),
  },
  {
    what: 'a source of changes',
    mode: 'batch',
    isIn: (node) => node.kind === 'scan' && node.changelog.length > 1,
    isAt: (node) => node.kind === 'table',
  },
  {
    what: 'a pattern with a group, an alternative or a repeated variable, or that ends in a greedy quantifier',
    isIn: (node) => node.kind === 'match' && !isFlinkPattern(node.pattern),
    isAt: (node) => node.kind === 'match-recognize',
  },
];

export function queryFindings({ statement, views, settings }: PortableJob, plan: PhysicalPlan | undefined): Finding[] {
  const mode = settings['execution.runtime-mode'];
  const roots = [statement, ...views.map(({ query }) => query)];
  const found = FORMS.filter((form) => (form.mode ?? mode) === mode && plan?.nodes.some(form.isIn));
  const places = found.flatMap((form) =>
    nodesIn(roots, form.isAt)
      .slice(0, 1)
      .map((node) => [form, node] as const),
  );
  const mixed = mode === 'streaming' ? nodesIn(roots, mixesWindows) : [];
  const several = { what: 'several OVER windows in one SELECT', mode: 'streaming' };
  return [...places, ...mixed.map((node) => [several, node] as const)].map(([form, node]) => ({
    level: 'error',
    message: `${form.mode === undefined ? 'Only' : `In ${form.mode} mode, only`} Millrace runs ${form.what}.`,
    span: nodesIn([statement], (each) => each === node).length > 0 ? (node as { span?: Span }).span : undefined,
  }));
}

function nodesIn(roots: readonly Node[], isWanted: (node: Node) => boolean): Node[] {
  const nodes: Node[] = [];
  for (const root of roots) visit(root, (node) => void (isWanted(node) && nodes.push(node)));
  return nodes;
}

function mixesWindows(node: Node): boolean {
  if (node.kind !== 'select') return false;
  const windows = new Set<string>();
  for (const { expression } of node.items) {
    visit(expression, (part) => {
      if (part.kind === 'call' && part.over)
        windows.add(JSON.stringify(part.over, (key, each) => (key === 'span' ? undefined : each)));
      return part.kind !== 'select';
    });
  }
  return windows.size > 1;
}

/** Flink takes a sequence of different variables, each with at most a quantifier. */
function isFlinkPattern(pattern: Pattern): boolean {
  const parts = pattern.kind === 'sequence' ? pattern.parts : [pattern];
  const names = parts
    .map((part) => (part.kind === 'repeat' ? part.pattern : part))
    .map((part) => part.kind === 'variable' && part.name);
  const last = parts[parts.length - 1];
  const endsGreedily = last.kind === 'repeat' && !last.reluctant && last.max !== last.min;
  return !names.includes(false) && new Set(names).size === names.length && !endsGreedily;
}
