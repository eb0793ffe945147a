import { MillraceError, type Source } from '@millrace/core';
import type { FunctionDefinition } from '@millrace/functions';
import type { ExplainDetail, InsertStatement, Query } from '@millrace/sql';
import { bindApplicationRules } from './binder/application-rule.js';
import { prepareBinding } from './binder/binding.js';
import type { StatementBinding } from './binder/context.js';
import { bindInsert } from './binder/insert.js';
import type { PlannerContext } from './context.js';
import { Estimator } from './cost/estimator.js';
import { loadStatistics } from './cost/statistics.js';
import { withFields } from './logical/build.js';
import type { LogicalRoot } from './logical/nodes.js';
import { nodesUnder } from './logical/walk.js';
import { toPhysicalPlan } from './lowering/physical-plan.js';
import type { PhysicalPlan, TableReference } from './physical/plan.js';
import { extractAsyncCalls } from './rules/extract-async-calls.js';
import { optimize } from './rules/optimize.js';

export interface PlannedJob {
  /** A query's ends in a `collect` node, which has its columns and its changelog. */
  readonly plan: PhysicalPlan;
  /** By the name that their calls carry. */
  readonly userFunctions: ReadonlyMap<string, FunctionDefinition>;
  explain(details: readonly ExplainDetail[]): Promise<string>;
}

export function planQuery(query: Query, context: PlannerContext): Promise<PlannedJob> {
  return withinStack(async () => {
    const statement = await prepareBinding([query], context);
    return planJob([{ node: statement.bindQuery(query, statement.rootContext, 'outermost') }], statement);
  });
}

/** Plans the statements as one job. */
export function planInserts(inserts: readonly InsertStatement[], context: PlannerContext): Promise<PlannedJob> {
  return withinStack(async () => {
    const statement = await prepareBinding(inserts, context);
    const roots = inserts.map((insert) => bindInsert(insert, statement));
    return planJob(roots, statement);
  });
}

/** Planning recurses through the plan, which gains a level with each join and each sub-query. */
function withinStack(plan: () => Promise<PlannedJob>): Promise<PlannedJob> {
  return plan().catch((error: unknown) => {
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    throw new MillraceError('LIMIT_EXCEEDED', 'The statement has too many joins and sub-queries in a row to plan.', {
      hint: 'Split it into smaller statements.',
    });
  });
}

async function planJob(roots: readonly LogicalRoot[], statement: StatementBinding): Promise<PlannedJob> {
  const { planner, evaluator, snapshot } = statement;
  const { settings } = planner;
  const context = withSourcesKept(planner);
  const written = roots.map(({ node }) => node);
  // Asking takes time, and only joins have a choice to make.
  const usesStatistics =
    (settings.runtimeMode === 'batch' || settings.joinReorder) &&
    nodesUnder(written).some(({ kind }) => kind === 'join');
  const newEstimator = async (): Promise<Estimator> => new Estimator(await loadStatistics(written, context));
  const estimator = usesStatistics ? await newEstimator() : new Estimator(new Map());
  const ruleContext = { settings, estimator, replacements: await bindApplicationRules(statement) };
  const optimized = roots.map(({ node, sink }) => ({
    // Rules keep the columns' values, but not always their names or that they are NOT NULL.
    node: extractAsyncCalls(
      settings.optimize ? withFields(optimize(node, evaluator, ruleContext), node.fields) : node,
      evaluator,
    ),
    sink,
  }));
  const lowered = await toPhysicalPlan(optimized, context, evaluator, estimator);
  return {
    plan: lowered.plan,
    userFunctions: snapshot.userFunctions,
    async explain(details) {
      const { explain } = await import('./explain/explain.js');
      const isInformed = usesStatistics || !details.includes('ESTIMATED_COST');
      return explain(roots, lowered, details, planner, evaluator, isInformed ? estimator : await newEstimator());
    },
  };
}

/** The source that is asked for statistics is the one that is planned with. */
function withSourcesKept(context: PlannerContext): PlannerContext {
  const sources = new Map<TableReference, Promise<Source>>();
  return {
    ...context,
    createSource(table) {
      const source = sources.get(table) ?? context.createSource(table);
      sources.set(table, source);
      return source;
    },
  };
}
