import { defineConnector } from '@millrace/core';
import { planQuery } from '@millrace/planner';
import { formatQuery, parseQuery } from '@millrace/sql';
import { stateOf } from '../dist/api/relation.js';
import { TableEnvironment } from '../dist/index.js';
import { sessionOf } from '../dist/internal.js';

/** An environment with the tables `t` and `u`, which have no rows and serve for planning. */
export function planning(mode = 'streaming') {
  const env = TableEnvironment.create({ 'execution.runtime-mode': mode });
  const scan = { bounded: true, async *read() {} };
  const sink = { open: () => ({ write() {} }) };
  env.registerFactory(
    defineConnector({ identifier: 'none', options: {}, createSource: () => ({ scan }), createSink: () => sink }),
  );
  env.executeSql(`CREATE TABLE t (
    a INT, b BIGINT, s STRING, ok BOOLEAN, xs ARRAY<INT>, m MAP<STRING, INT>, r ROW<x INT, y STRING>,
    ts TIMESTAMP(3), pt AS PROCTIME(), WATERMARK FOR ts AS ts) WITH ('connector' = 'none')`);
  env.executeSql(
    "CREATE TABLE u (k INT, v STRING, at_time TIMESTAMP(3), WATERMARK FOR at_time AS at_time) WITH ('connector' = 'none')",
  );
  return { env, t: env.from('t'), u: env.from('u') };
}

export async function planOfSql(env, text) {
  await env.listTables();
  return (await planQuery(parseQuery(text), sessionOf(env).plannerContext())).plan;
}

export async function planOfTable(table) {
  const { session, relation } = stateOf(table);
  return (await planQuery((await relation).query, session.plannerContext())).plan;
}

export async function sqlOf(table) {
  return formatQuery((await stateOf(table).relation).query);
}

export async function collected(table) {
  const rows = [];
  for await (const row of table.execute().collect()) rows.push(row);
  return rows;
}

export async function printed(table) {
  return (await collected(table)).map(String);
}
