import type { Properties } from '@millrace/core';
import type * as ast from '@millrace/sql';

/** Whether a hint's `key` is the table's alias or its name. */
export function isCalled(table: ast.TableReference, key: string): boolean {
  if (table.kind === 'join') return false;
  const path = table.kind === 'table' ? table.name.map(({ name }) => name) : [];
  const [last] = key.split('.').slice(-1);
  return table.alias?.name.name === key || path.at(-1) === last;
}

export function propertiesOf(hint: ast.Hint): Properties {
  return Object.fromEntries(hint.options.map(({ key, value }) => [key, value]));
}
