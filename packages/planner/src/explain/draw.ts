import { nodeText } from './node-text.js';

/** A plan to draw. Several nodes may read the same one. */
export interface Graph<Node> {
  readonly roots: readonly Node[];
  inputsOf(node: Node): readonly Node[];
  /** `reuseId` is given where later lines refer to this one. */
  textOf(node: Node, reuseId: number | undefined): string;
}

/** Writing out what is shared can take exponentially many lines. */
const MAX_UNFOLDED_LINES = 1000;

/** A tree for each root. What is shared is drawn once if `showsReuse`, or if the trees would be too long. */
export function draw<Node>({ roots, inputsOf, textOf }: Graph<Node>, showsReuse = false): string {
  const sizes = new Map<Node, number>();
  const shared = new Set<Node>();
  const sizeOf = (nodes: readonly Node[]): number => {
    let total = 0;
    for (const node of nodes) {
      if (sizes.has(node)) shared.add(node);
      else sizes.set(node, 1 + sizeOf(inputsOf(node)));
      total += sizes.get(node) as number;
    }
    return total;
  };
  if (sizeOf(roots) <= MAX_UNFOLDED_LINES && !showsReuse) shared.clear();

  const lines: string[] = [];
  const reuseIds = new Map<Node, number>();
  const drawNode = (node: Node, branch: string, indent: string): void => {
    if (reuseIds.has(node)) {
      lines.push(branch + nodeText('Reused', { reference_id: reuseIds.get(node) }));
      return;
    }
    if (shared.has(node)) reuseIds.set(node, reuseIds.size + 1);
    lines.push(branch + textOf(node, reuseIds.get(node)));
    const inputs = inputsOf(node);
    for (const [i, input] of inputs.entries()) {
      const isLast = i === inputs.length - 1;
      drawNode(input, indent + (isLast ? '+- ' : ':- '), indent + (isLast ? '   ' : ':  '));
    }
  };
  for (const root of roots) {
    if (lines.length > 0) lines.push('');
    drawNode(root, '', '');
  }
  return lines.join('\n');
}
