import { type CatalogBaseTable, type CatalogTable, type Field, quote } from '@millrace/core';
import { analyzeQuery, type PlannedJob, type PlannerContext } from '@millrace/planner';
import type { CreateTable, InsertStatement, Query } from '@millrace/sql';
import { insertInto } from '../api/syntax.js';
import { insertOutcome } from '../results/insert-outcome.js';
import type { Outcome } from '../results/outcome.js';
import { checkDistinct, invalidAt } from '../schema/checks.js';
import { applyTableClauses } from '../schema/table-clauses.js';
import { TableDraft } from '../schema/table-draft.js';
import { jobResources } from '../session/job-resources.js';
import { alreadyExists, partsOf, pathOf, quoteName } from '../session/names.js';
import { pathFrom, pinTable } from '../session/pins.js';
import type { Session } from '../session/session.js';
import { checkDialect } from './create-table.js';
import { planWriting } from './insert.js';

/** Stands for the new table, while its real name still means the one that it replaces. No SQL can spell it. */
const TARGET = ['', '', ''];

export interface PlannedTable {
  /** Puts the table in the catalog. */
  create(): Promise<void>;
  /** What fills it, before or after that. */
  readonly insert: InsertStatement;
  readonly job: PlannedJob;
  readonly context: PlannerContext;
  /** The job was planned for what the catalog says it will make of the table. */
  readonly isPreview: boolean;
}

/** CREATE, REPLACE and CREATE OR REPLACE TABLE … AS. A statement that cannot be planned leaves the catalog as it was. */
export async function createTableAs(statement: CreateTable, query: Query, session: Session): Promise<Outcome> {
  const planned = await planTableAs(statement, query, session);
  await planned.create();
  const { job, context } = planned.isPreview
    ? await planTableAs({ ...statement, mode: 'CREATE', ifNotExists: true }, query, session)
    : planned;
  return insertOutcome(job.plan, jobResources(job, context, session));
}

export async function planTableAs(statement: CreateTable, query: Query, session: Session): Promise<PlannedTable> {
  const { mode, temporary, ifNotExists, span } = statement;
  const name = session.catalogs.fullName(partsOf(statement.name));
  checkDialect(statement, name[0], session);
  const found = await session.tables.find(name);
  const replaces = mode === 'REPLACE' || (mode === 'CREATE OR REPLACE' && found !== undefined);
  const existing = replaces || (temporary && !found?.temporary) ? undefined : found;
  if (replaces) await session.tables.getPermanent(name, 'table');
  if (existing !== undefined && !ifNotExists) throw alreadyExists(existing.table.kind, name);

  const context = session.plannerContext();
  const { fields } = await analyzeQuery(query, context);
  // As in Flink, IF NOT EXISTS still writes the rows, into the table that is there.
  const target = existing ?? { name, temporary, table: await draftOf(statement, fields).finish(context) };
  const isNew =
    existing === undefined && (!temporary || statement.dialect !== undefined) && target.table.kind === 'table';
  const catalog = isNew ? session.catalogs.find(name[0]) : undefined;
  const preview = await catalog?.previewTable?.(pathOf(name), target.table as CatalogTable);
  const findTable: PlannerContext['findTable'] = async (parts) => {
    if (parts.length === TARGET.length && parts.every((part) => part === ''))
      return { ...target, table: preview ?? target.table };
    const entry = await context.findTable(parts);
    // Such a catalog may delete a table's rows with it, and the query is planned again once the table is new.
    if (preview === undefined || entry.name.some((part, i) => part.toLowerCase() !== name[i].toLowerCase()))
      return entry;
    throw invalidAt(
      statement,
      `The query reads ${quoteName(name)}, which it replaces.`,
      'Use INSERT OVERWRITE, or another name.',
    );
  };
  const insert = { ...insertInto(pathFrom(TARGET), query), columns: namesIn(preview ?? target.table, fields), span };
  return {
    async create() {
      if (replaces) await session.tables.drop(name);
      await session.tables.create(temporary ? { ...target, table: preview ?? target.table } : target, ifNotExists);
    },
    insert: { ...insert, table: pinTable(target) },
    job: await planWriting([insert], { ...context, findTable }),
    context,
    isPreview: preview !== undefined,
  };
}

/** A catalog may keep the columns' names in lower case. */
function namesIn({ columns }: CatalogBaseTable, fields: readonly Field[]): { name: string }[] {
  const has = (wanted: string): boolean => columns.some(({ name }) => name === wanted);
  return fields.map(({ name }) => ({ name: !has(name) && has(name.toLowerCase()) ? name.toLowerCase() : name }));
}

/** The statement's new columns come first, and then the query's, which it may give another type. */
function draftOf(statement: CreateTable, fields: readonly Field[]): TableDraft {
  const { columns, columnOrder, constraints } = statement;
  checkDistinct(columnOrder ?? columns.map(({ name }) => name));
  const queried = new Set(fields.map(({ name }) => name));
  const draft = new TableDraft();
  for (const column of columns) if (!queried.has(column.name.name)) draft.putColumn(column);
  draft.change({
    columns: [...draft.table.columns, ...fields.map(({ name, type }) => ({ kind: 'physical' as const, name, type }))],
  });
  for (const column of columns.filter(({ name }) => queried.has(name.name))) {
    if (column.kind === 'computed-column' || (column.kind === 'metadata-column' && column.virtual)) {
      throw invalidAt(
        column,
        `The query gives the column ${quote(column.name.name)}, so it must be one that is written.`,
      );
    }
    draft.putColumn(column);
  }
  if (columnOrder !== undefined) {
    draft.change({ columns: columnOrder.map((name) => draft.getColumn(name)) });
    if (columnOrder.length < fields.length) {
      throw invalidAt(columnOrder[0], `The list must name all ${fields.length} of the query's columns.`);
    }
  }
  applyTableClauses(draft, statement);
  for (const key of constraints.flatMap((constraint) => constraint.columns)) {
    const column = draft.getColumn(key);
    if (column.kind !== 'physical' || !column.type.nullable || columns.some(({ name }) => name.name === key.name))
      continue;
    const hint = 'Declare it in the brackets, with its type and NOT NULL.';
    throw invalidAt(key, `The query may give NULL for the key's column ${quote(key.name)}.`, hint);
  }
  return draft;
}
