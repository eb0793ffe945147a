import { AggregateFunction, TableEnvironment } from '@millrace/table';
import { rowsOf } from '../../support/statements.js';

/** An environment in UTC that has these system functions, and the view `scores (team, points)`. */
export async function withFunctions(functions = {}, settings = {}) {
  const env = TableEnvironment.create({ 'table.local-time-zone': 'UTC', ...settings });
  for (const [name, fn] of Object.entries(functions)) await env.createTemporarySystemFunction(name, fn);
  await env.executeSql(`CREATE VIEW scores (team, points) AS VALUES ('a', 3), ('a', 5), ('b', 1), ('a', 2)`);
  return env;
}

export const run = (env, sql) => rowsOf(env.executeSql(sql));

/** Has neither `retract` nor `merge`. */
export class Joined extends AggregateFunction {
  resultType = 'STRING';
  createAccumulator() {
    return [];
  }
  accumulate(values, value) {
    values.push(value);
  }
  getValue(values) {
    return values.map(String).join('');
  }
}

export class FullJoined extends Joined {
  retract(values, value) {
    values.splice(values.indexOf(value), 1);
  }
  merge(values, others) {
    for (const other of others) values.push(...other);
  }
}
