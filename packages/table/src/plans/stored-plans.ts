// Between a planned job and its text. The text holds neither passwords nor code: the session that runs it gives those.
import { MillraceError, quote } from '@millrace/core';
import { withoutSecrets } from '@millrace/core/internal';
import type { FunctionDefinition } from '@millrace/functions';
import type { PhysicalNode, TableReference } from '@millrace/planner';
import { formatPlan, type StoredPlan } from '@millrace/planner/plan-file';
import { describeNode } from '@millrace/runtime';
import type { InsertStatement } from '@millrace/sql';
import { insertOutcome } from '../results/insert-outcome.js';
import type { Outcome } from '../results/outcome.js';
import { jobResources } from '../session/job-resources.js';
import { quoteName } from '../session/names.js';
import type { Session } from '../session/session.js';
import { tableAccess } from '../session/table-access.js';
import { planWriting } from '../statements/insert.js';

export async function compilePlan(inserts: readonly InsertStatement[], session: Session): Promise<string> {
  const { plan, userFunctions } = await planWriting(inserts, session.plannerContext());
  const nodes = [...plan.nodes];
  const omittedOptions = new Map<number, readonly string[]>();
  for (const [id, node] of plan.nodes.entries()) {
    if (!('table' in node)) continue;
    const { options, removed } = await withoutSecrets(session.plugins, node.table.options);
    nodes[id] = { ...node, table: { ...node.table, options } };
    if (removed.length > 0) omittedOptions.set(id, removed);
  }
  const functions = Object.fromEntries([...userFunctions].map(([name, each]) => [name, nameOf(each, session)]));
  return formatPlan({ plan: { ...plan, nodes }, functions, omittedOptions }, (node) => describeNode(plan, node));
}

/** The plan's mode and time zone hold, and the session says how it is run. */
export async function executePlan({ plan, functions, omittedOptions }: StoredPlan, session: Session): Promise<Outcome> {
  const userFunctions = new Map<string, FunctionDefinition>();
  for (const [name, path] of Object.entries(functions)) {
    const definition = await session.functions.resolve(path);
    if (definition?.userCode === undefined) {
      throw new MillraceError('NOT_FOUND', `The plan calls the function ${quoteName(path)}, which does not exist.`, {
        hint: 'A plan loads no code. Create the function before you execute it.',
      });
    }
    userFunctions.set(name, { ...definition, name });
  }
  const nodes: PhysicalNode[] = [];
  for (const [id, node] of plan.nodes.entries()) {
    nodes.push(
      'table' in node ? { ...node, table: await withSecrets(node.table, omittedOptions.get(id), session) } : node,
    );
  }
  const job = { plan: { ...plan, nodes }, userFunctions };
  return insertOutcome(job.plan, jobResources(job, tableAccess(session.plugins, plan), session));
}

function nameOf(definition: FunctionDefinition, session: Session): readonly string[] {
  const name = session.functions.nameOf(definition);
  if (name !== undefined) return name;
  throw new MillraceError(
    'VALIDATION',
    `A plan cannot hold the function ${quote(definition.name)}, which has no name.`,
    {
      hint: 'Create it with createTemporarySystemFunction(), and call it by that name.',
    },
  );
}

/** Only a table with the very same options gives its passwords, so that an edited address cannot draw them elsewhere. */
async function withSecrets(
  table: TableReference,
  omitted: readonly string[] = [],
  session: Session,
): Promise<TableReference> {
  const missing = omitted.filter((key) => !Object.hasOwn(table.options, key));
  if (missing.length === 0) return table;
  const known = await optionsOf(table.name, session);
  const given = { ...Object.fromEntries(missing.map((key) => [key, known[key]])), ...table.options };
  const keys = new Set([...Object.keys(known), ...Object.keys(given)]);
  if ([...keys].every((key) => known[key] !== undefined && known[key] === given[key]))
    return { ...table, options: given };
  const problem = `The plan leaves out ${missing.map((key) => quote(key)).join(' and ')} of the table ${quote(table.name)}`;
  throw new MillraceError('INVALID_OPTION', `${problem}, since it stores no passwords.`, {
    hint: `Create the table as it was before you execute the plan, or add the option to the plan as '\${env:NAME}'.`,
  });
}

async function optionsOf(name: string, session: Session): Promise<TableReference['options']> {
  const [catalog, database, ...rest] = name.split('.');
  const entry = await session.tables.get([catalog, database, rest.join('.')]).catch(() => undefined);
  return entry?.table.kind === 'table' ? entry.table.options : {};
}
