import { type Options, quote } from '@millrace/core';
import type { Span } from '@millrace/core/internal';
import { type CatalogEntry, type FullName, type ParsedView, planQuery, referenceTo } from '@millrace/planner';
import { type Node, type Path, parseExpression, parseQuery, transform, visit } from '@millrace/sql';
import { partsOf } from '../session/names.js';
import { type Ends, pathFrom, pinnedFunction, pinnedTable } from '../session/pins.js';
import type { Session } from '../session/session.js';
import { SETTINGS } from '../settings/declarations.js';
import type { Finding, PortableJob, PortableStatement, PortableTable } from './target.js';

type Use = 'read' | 'write';

/** `target` is the identifier that the target's own settings start with. */
export async function portableJob(
  statement: PortableStatement,
  target: string,
  session: Session,
): Promise<PortableJob> {
  const needs = new Needs(session);
  const portable = await needs.gatherFrom(statement);
  const { tables, views, functions, obstacles } = needs;
  const { settings, catalogs, jobs } = session;
  const context = session.plannerContext();
  const isForTarget = ([key]: [string, string]): boolean =>
    key !== 'execution.target' && !key.startsWith(`${target}.`) && !(SETTINGS as Options)[key]?.millraceOnly;
  return {
    statement: portable,
    database: catalogs.current,
    hasBuiltInFunctions: session.modules.hasCore,
    tables,
    views,
    functions: [...functions.values()],
    obstacles,
    settings: {
      ...Object.fromEntries(Object.entries(settings.given()).filter(isForTarget)),
      'execution.runtime-mode': context.settings.runtimeMode,
      'table.local-time-zone': context.settings.timeZone,
    },
    maxColumnWidth: settings.get('table.display.max-column-width'),
    async isBounded() {
      const sources = tables.filter(({ use }) => use.has('read'));
      const opened = sources.map(async ({ name, table }) =>
        context.createSource(referenceTo(name, table, table.options)),
      );
      const results = await Promise.allSettled(opened);
      return (
        context.settings.runtimeMode === 'batch' || results.every((each) => 'value' in each && each.value.scan?.bounded)
      );
    },
    async mayUpdate() {
      if (statement.kind !== 'query' || context.settings.runtimeMode === 'batch') return false;
      const planned = await planQuery(statement.query, context).catch(() => undefined);
      // Another engine may take DISTINCT, or a LIMIT, for updating.
      return (
        planned?.plan.nodes.some(({ changelog, state, kind }) => changelog.length > 1 || state || kind === 'limit') ??
        true
      );
    },
    notify: (message) => jobs.onNotice('info', message),
  };
}

/** The tables, views and functions that a statement reaches. */
class Needs {
  readonly tables: PortableTable[] = [];
  readonly views: PortableJob['views'][number][] = [];
  readonly functions = new Map<string, PortableJob['functions'][number]>();
  readonly obstacles: Finding[] = [];
  readonly #session: Session;
  /** By the name that each is sent under. */
  readonly #definitions = new Map<string, CatalogEntry['table']>();

  constructor(session: Session) {
    this.#session = session;
  }

  /** Gives the tree with a name in the place of each pin. `place` is where a view was named, whose text has no lines. */
  async gatherFrom<T extends Node>(root: T, place?: Span): Promise<T> {
    const named: { path: Path; use: Use | 'call'; span: Span | undefined }[] = [];
    visit(root, (node) => {
      if (node.kind === 'insert') named.push({ path: node.table, use: 'write', span: place ?? node.table[0].span });
      else if (node.kind === 'table') named.push({ path: node.name, use: 'read', span: place ?? node.span });
      else if (node.kind === 'call' || node.kind === 'function-table')
        named.push({ path: node.name, use: 'call', span: place ?? node.span });
    });
    const renamed = new Map<Path, Path>();
    // A name that stays as written has the first claim.
    for (const { path, use, span } of named.sort(
      (a, b) => Number(!!pinnedTable(a.path)) - Number(!!pinnedTable(b.path)),
    )) {
      if (use === 'call') {
        await this.#addFunction(path, span);
        continue;
      }
      const entry =
        pinnedTable(path) ?? (await this.#session.tables.find(this.#session.catalogs.fullName(partsOf(path))));
      const name = entry && (await this.#addTable(entry, use, span));
      if (name !== undefined && (pinnedTable(path) || name !== entry?.name)) renamed.set(path, pathFrom(name));
    }
    return transform(root, (node) => {
      if (node.kind === 'insert') return { ...node, table: renamed.get(node.table) ?? node.table };
      const name = node.kind === 'table' ? renamed.get(node.name) : undefined;
      if (node.kind !== 'table' || name === undefined) return node;
      const last = node.name[node.name.length - 1];
      return { ...node, name, alias: node.alias ?? (name[2].name === last.name ? undefined : { name: last }) };
    });
  }

  async #addTable(entry: CatalogEntry & Ends, use: Use, span: Span | undefined): Promise<FullName> {
    const { table } = entry;
    const name = this.#nameFor(entry);
    const key = JSON.stringify(name);
    if (this.#definitions.has(key)) {
      this.tables.find((each) => JSON.stringify(each.name) === key)?.use.add(use);
      return name;
    }
    this.#definitions.set(key, table);
    if (table.kind === 'view') {
      const query = await this.gatherFrom(
        (table as Partial<ParsedView>).query ?? parseQuery(table.expandedQuery),
        span,
      );
      this.views.push({ name, columns: table.columns.map((column) => column.name), query });
    } else if (entry.source !== undefined || entry.sink !== undefined) {
      this.#refuse('A stream lives in this process.', 'Send its rows through a connector, such as Kafka.', span);
    } else {
      const declarations = await this.#session.plugins.declarationsOf(table.options);
      this.tables.push({ name, table, use: new Set([use]), declarations, span });
      for (const column of table.columns)
        if (column.kind === 'computed') await this.gatherFrom(parseExpression(column.expression), span);
      if (table.watermark !== undefined) await this.gatherFrom(parseExpression(table.watermark.expression), span);
    }
    return name;
  }

  /** A Table keeps what its name once meant, so two definitions can have one name. */
  #nameFor({ name, table }: CatalogEntry): FullName {
    const wanted: FullName = name[0] === '' ? [...this.#session.catalogs.current, name[2].replace(/\W/g, '_')] : name;
    for (let n = 1; ; n++) {
      const candidate: FullName = n === 1 ? wanted : [wanted[0], wanted[1], `${wanted[2]}_${n}`];
      const holder = this.#definitions.get(JSON.stringify(candidate));
      if (holder === undefined || holder === table || textOf(holder) === textOf(table)) return candidate;
    }
  }

  async #addFunction(path: Path, span: Span | undefined): Promise<void> {
    const pinned = pinnedFunction(path);
    const isTemporal = pinned !== undefined && 'versions' in pinned;
    if (pinned !== undefined && pinned.userCode === undefined && !isTemporal) return;
    const entry = pinned === undefined ? await this.#session.functions.find(partsOf(path)) : undefined;
    if (pinned === undefined && (entry === undefined || entry.scope === 'built-in')) return;
    if (entry !== undefined && 'stored' in entry && entry.stored.language !== 'JAVASCRIPT') {
      this.functions.set(JSON.stringify(entry.name), entry);
      return;
    }
    const problem = `The function ${quote(partsOf(path).join('.'))} is written in JavaScript.`;
    this.#refuse(problem, 'Write it in SQL, or in Java with CREATE FUNCTION … USING JAR.', span);
  }

  #refuse(message: string, hint: string, span: Span | undefined): void {
    this.obstacles.push({ level: 'error', message, hint, span });
  }
}

function textOf(table: CatalogEntry['table']): string {
  return table.kind === 'view' ? JSON.stringify([table.columns, table.expandedQuery]) : JSON.stringify(table);
}
