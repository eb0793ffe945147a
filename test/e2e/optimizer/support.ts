import { rowsOf } from '../../support/statements.js';

export const REORDER = { 'table.optimizer.join-reorder-enabled': 'true' };

export async function sortedRowsOf(env, query) {
  return (await rowsOf(env.executeSql(query))).sort();
}

/** The section with the chosen operators. */
export async function planOf(env, query, ...details) {
  return (await env.explainSql(query, ...details)).split(/^== .* ==\n/m)[2].trim();
}

export async function joinsOf(env, query) {
  return (await planOf(env, query)).match(/\w*Join\(.*/g);
}

/** A table whose column `<name>_id` counts from 1, and whose `<name>_ref` is random. Without `rows` it never ends. */
export function generated(name, rows) {
  const bound = `, 'fields.${name}_id.kind' = 'sequence', 'fields.${name}_id.start' = '1', 'fields.${name}_id.end' = '${rows}'`;
  return `CREATE TABLE ${name} (${name}_id INT, ${name}_ref INT)
    WITH ('connector' = 'datagen', 'rows-per-second' = '100000000'${rows === undefined ? '' : bound})`;
}
