import type { Source } from '@millrace/core';
import { locate, type Span } from '@millrace/core/internal';
import { bindDeadLetterTable } from '../binder/dead-letter-table.js';
import type { PlannerContext } from '../context.js';
import type { Estimator } from '../cost/estimator.js';
import type { Evaluator } from '../evaluator.js';
import type { LogicalRoot, SourceTable } from '../logical/nodes.js';
import { nodesUnder } from '../logical/walk.js';
import { type PhysicalPlan, PLAN_VERSION } from '../physical/plan.js';
import { checkAsyncCalls } from './async-call.js';
import { deadLetterEmitter } from './dead-letters.js';
import { lower } from './lower.js';
import { Lowering } from './lowering.js';
import { mergeCalcs } from './merge-calcs.js';
import { withMiniBatches } from './mini-batch.js';
import { emitSink } from './sink.js';
import { changelogOf, type Stream } from './stream.js';
import { withUnreadFields } from './unread-fields.js';

/** A plan, and what EXPLAIN needs to know of how it came about. */
export interface LoweredPlan {
  readonly plan: PhysicalPlan;
  readonly origins: Lowering['origins'];
  readonly sources: ReadonlyMap<SourceTable, Source>;
}

/** Chooses an algorithm for each node, by what its inputs send and its consumer needs. */
export async function toPhysicalPlan(
  roots: readonly LogicalRoot[],
  context: PlannerContext,
  evaluator: Evaluator,
  estimator: Estimator,
): Promise<LoweredPlan> {
  const sources = new Map<SourceTable, Source>();
  for (const node of nodesUnder(roots.map((root) => root.node))) {
    if (node.kind !== 'scan' || sources.has(node.table)) continue;
    sources.set(node.table, await at(node.span, context.createSource(node.table.reference)));
  }

  const lowering = new Lowering(context.settings, evaluator, estimator, sources, lower);
  for (const table of sources.keys()) {
    const target = table.errorHandling?.target;
    if (target === undefined) continue;
    const letters = await bindDeadLetterTable(target, table.reference, context);
    const sink = await context.createSink(letters.table.reference);
    lowering.deadLetters.set(table, deadLetterEmitter(letters, sink, lowering));
  }
  const streams = roots.map(({ node }) => lowering.lower(node));
  const emitters = [];
  for (const [i, root] of roots.entries()) emitters.push(await emitterOf(root, streams[i], context, lowering));
  for (const emit of emitters) emit();
  checkAsyncCalls(lowering.nodes, evaluator);
  return { ...finished(lowering), sources };
}

/** Applies the rewrites that need the whole physical plan. */
function finished({ nodes: lowered, origins, settings }: Lowering): Omit<LoweredPlan, 'sources'> {
  const { runtimeMode, timeZone, optimize } = settings;
  const merged = optimize ? mergeCalcs(withUnreadFields(lowered)) : { nodes: lowered, kept: [...lowered.keys()] };
  const nodes = withMiniBatches(merged.nodes, settings);
  const places = [...nodes.keys()].filter((index) => nodes[index].kind !== 'fold');
  const moved = merged.kept.flatMap((index, i) => {
    const origin = origins.get(index);
    return origin === undefined ? [] : [[places[i], origin] as const];
  });
  return { plan: { version: PLAN_VERSION, runtimeMode, timeZone, nodes }, origins: new Map(moved) };
}

/** Emitting waits until every sink has said whether it reads watermarks. */
async function emitterOf(
  { node, sink: table }: LogicalRoot,
  stream: Stream,
  context: PlannerContext,
  lowering: Lowering,
): Promise<() => void> {
  if (table === undefined) {
    const base = { fields: node.fields, changelog: changelogOf(stream.changes) };
    return () => lowering.add({ kind: 'collect', inputs: [stream.emit('retract')], ...base });
  }
  const sink = await at(table.span, context.createSink(table.reference));
  if (sink.readsWatermarks) lowering.runsOn('event');
  return () => emitSink(stream, table, sink, lowering);
}

function at<T>(span: Span | undefined, pending: Promise<T>): Promise<T> {
  return pending.catch((error: unknown) => Promise.reject(locate(error, span)));
}
