import type { CatalogTable, Properties } from '@millrace/core';
import { errorAt } from '@millrace/core/internal';
import type * as ast from '@millrace/sql';
import type { FullName, PlannerSettings } from '../context.js';
import type { TableReference } from '../physical/plan.js';
import { propertiesOf } from './hints.js';
import { physicalFieldsOf } from './table-shape.js';

/** A table's options, with those of its OPTIONS hints over them. */
export function hintedOptions(table: CatalogTable, hints: readonly ast.Hint[], settings: PlannerSettings): Properties {
  let { options } = table;
  for (const hint of hints.filter(({ name }) => name === 'OPTIONS')) {
    if (!settings.dynamicTableOptions) {
      throw errorAt(
        hint.span,
        'VALIDATION',
        "The OPTIONS hint is turned off by 'table.dynamic-table-options.enabled'.",
      );
    }
    if (hint.options.length === 0)
      throw errorAt(hint.span, 'VALIDATION', "The hint takes options, as in OPTIONS('key' = 'value').");
    options = { ...options, ...propertiesOf(hint) };
  }
  return options;
}

/** The engine reads the options that start with these, so the connector does not see them. */
const ENGINE_PREFIXES = ['scan.watermark.', 'error-handling.'] as const;

export function engineOptions(options: Properties, prefix: (typeof ENGINE_PREFIXES)[number]): Properties {
  return Object.fromEntries(Object.entries(options).filter(([key]) => key.startsWith(prefix)));
}

export function referenceTo(name: FullName, table: CatalogTable, options: Properties): TableReference {
  const columns = physicalFieldsOf(table);
  const indexOf = (column: string): number => columns.findIndex((field) => field.name === column);
  return {
    name: name.filter((part) => part !== '').join('.'),
    options: Object.fromEntries(
      Object.entries(options).filter(([key]) => !ENGINE_PREFIXES.some((prefix) => key.startsWith(prefix))),
    ),
    columns,
    primaryKey: table.primaryKey?.columns.map(indexOf) ?? [],
    partitionKeys: table.partitionKeys.map(indexOf),
  };
}
