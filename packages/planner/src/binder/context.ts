import { MillraceError } from '@millrace/core';
import type { Span } from '@millrace/core/internal';
import type { Expression } from '@millrace/functions';
import type * as ast from '@millrace/sql';
import type { CatalogEntry, FullName, PlannerContext } from '../context.js';
import type { Evaluator } from '../evaluator.js';
import type { LogicalNode, SourceTable } from '../logical/nodes.js';
import type { CatalogSnapshot } from './catalog-snapshot.js';
import { NestingLimit } from './nesting-limit.js';

/** Turns names into expressions. */
export interface Scope {
  /** Gives undefined where the first part of the name is unknown. */
  resolve(path: ast.Path): Expression | undefined;
  /** For suggestions. */
  names(): readonly string[];
}

/** Where an expression stands. That decides which names it sees, and which calls it may hold. */
export interface Clause {
  /** To follow "in", such as `WHERE`. */
  readonly name: string;
  readonly scope: Scope;
  readonly context: BindContext;
  /** Gets the first try at every call, and gives undefined to pass. */
  readonly bindCall?: ((call: ast.CallExpression, clause: Clause) => Expression | undefined) | undefined;
  readonly allowsSubqueries?: boolean;
}

export interface CommonTableBinding {
  readonly definition: ast.CommonTable;
  readonly context: BindContext;
}

/** What surrounds a query. */
export interface BindContext {
  readonly statement: StatementBinding;
  /** The names of the enclosing queries. */
  readonly outer?: Scope | undefined;
  readonly commonTables: ReadonlyMap<string, CommonTableBinding>;
  /** The views that are being expanded, outermost first. */
  readonly views: readonly CatalogEntry[];
}

/** A sub-query whose place in an expression is held by a placeholder. */
export interface Subquery {
  readonly kind: 'scalar' | 'exists' | 'some';
  readonly node: LogicalNode;
  /** What its references to the enclosing query carry. */
  readonly correlation: number;
  /** For `some`: the test of a row, over the placeholder's operands followed by the row. */
  readonly test?: Expression | undefined;
  /** The placeholder's arguments are this many operands, then the values that the sub-query captures. */
  readonly operandCount: number;
  readonly span: Span | undefined;
}

/** As in Flink, the ORDER BY of a sub-query means nothing without a LIMIT or an OFFSET. */
export type Nesting = 'outermost' | 'sub-query';

type QueryBinder = (query: ast.Query, context: BindContext, nesting: Nesting) => LogicalNode;

const MAX_QUERY_BLOCKS = 10_000;
const MAX_QUERY_DEPTH = 200;

/** What the binding of one statement shares. */
export class StatementBinding {
  readonly planner: PlannerContext;
  readonly snapshot: CatalogSnapshot;
  readonly evaluator: Evaluator;
  readonly subqueries: Subquery[] = [];
  /** What each name turned out to mean, unless it was a common table. */
  readonly catalogReferences = new Map<ast.Path, FullName>();
  /** By name and options, so that the scans of one table share it. */
  readonly sourceTables = new Map<string, SourceTable>();
  /** The plan of each is made anew for each one around it. */
  readonly correlatedNesting = new NestingLimit('correlated', 10);
  /** On a stream, each is an outer join that can double the changes of the one inside it. */
  readonly scalarNesting = new NestingLimit('scalar', 16);
  readonly #bindQuery: QueryBinder;
  #blocks = 0;
  #depth = 0;
  #correlations = 0;

  constructor(planner: PlannerContext, snapshot: CatalogSnapshot, evaluator: Evaluator, bindQuery: QueryBinder) {
    this.planner = planner;
    this.snapshot = snapshot;
    this.evaluator = evaluator;
    this.#bindQuery = bindQuery;
  }

  get rootContext(): BindContext {
    return { statement: this, commonTables: new Map(), views: [] };
  }

  newCorrelation(): number {
    return this.#correlations++;
  }

  /** Views and common tables are expanded at each use, so a short text can stand for a huge query. */
  bindQuery(query: ast.Query, context: BindContext, nesting: Nesting = 'sub-query'): LogicalNode {
    if (++this.#blocks > MAX_QUERY_BLOCKS || ++this.#depth > MAX_QUERY_DEPTH) {
      const excess =
        this.#blocks > MAX_QUERY_BLOCKS
          ? `has more than ${MAX_QUERY_BLOCKS} queries`
          : `nests more than ${MAX_QUERY_DEPTH} queries`;
      throw new MillraceError('LIMIT_EXCEEDED', `With its views and WITH clauses expanded, the statement ${excess}.`);
    }
    const node = this.#bindQuery(query, context, nesting);
    this.#depth--;
    return node;
  }
}
