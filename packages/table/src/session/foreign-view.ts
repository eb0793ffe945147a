import { type CatalogView, isMillraceError } from '@millrace/core';
import { formatQuery, parseQuery, transform } from '@millrace/sql';

/** A catalog marks a view that Hive itself made with this option. */
const DIALECT = 'table.sql-dialect';

/**
 * The query of a view of Hive's is in Hive's dialect, and names no catalog. One that cannot be read stays as it is, so
 * that it can still be shown and dropped.
 */
export function inOwnDialect(view: CatalogView, catalog: string): CatalogView {
  const { [DIALECT]: dialect, ...options } = view.options;
  if (dialect !== 'hive') return view;
  try {
    const query = transform(parseQuery(view.expandedQuery, undefined, dialect), (node) =>
      node.kind === 'table' && node.name.length === 2 ? { ...node, name: [{ name: catalog }, ...node.name] } : node,
    );
    return { ...view, options, expandedQuery: formatQuery(query) };
  } catch (error) {
    if (isMillraceError(error)) return { ...view, options };
    throw error;
  }
}
