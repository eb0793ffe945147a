// A planner that followed every path through these plans would not end within the time-out.
import { describe, expect, it } from 'vitest';
import { BATCH, environment } from '../../support/statements.js';
import { sortedRowsOf } from './support.js';

const TABLE = 'CREATE VIEW t AS SELECT * FROM (VALUES (1, 1), (2, 1), (3, CAST(NULL AS INT))) AS v (a, b)';

/** Wraps `base` in `depth` levels. The outermost is level 1. */
function nest(depth, base, wrap) {
  return Array.from({ length: depth }, (_, i) => depth - i).reduce(wrap, base);
}

const list = (length, item, separator = ', ') => Array.from({ length }, (_, i) => item(i + 1)).join(separator);
const scalars = (depth) => nest(depth, 'SELECT 1', (inner) => `SELECT (${inner})`);
const correlated = (depth) =>
  `SELECT a FROM t t0 WHERE ${nest(depth, 'TRUE', (inner, i) => `EXISTS (SELECT 1 FROM t t${i} WHERE t${i}.a = t${i - 1}.b AND ${inner})`)}`;

describe('a query that reads its own parts again', () => {
  it.each([
    [
      '30 correlated sub-queries side by side',
      `SELECT a, ${list(30, (i) => `(SELECT COUNT(*) * ${i} FROM t WHERE b = t0.a)`, ' + ')} FROM t t0`,
      // Two rows have b = 1, and 1 + … + 30 is 465.
      ['+I[1, 930]', '+I[2, 0]', '+I[3, 0]'],
    ],
    [
      '30 lateral joins',
      `SELECT t0.a, l30.m FROM t t0, ${list(30, (i) => `LATERAL (SELECT MAX(a) + ${i} AS m FROM t WHERE b = t0.a) l${i}`)}`,
      ['+I[1, 32]', '+I[2, null]', '+I[3, null]'],
    ],
    [
      '41 levels of NOT IN',
      // The levels take turns at {2, 3} and {1}.
      nest(41, 'SELECT b FROM t WHERE a = 1', (inner) => `SELECT NULLIF(a, 0) FROM t WHERE a NOT IN (${inner})`),
      ['+I[2]', '+I[3]'],
    ],
    [
      '40 levels of IN under an OR',
      nest(40, 'SELECT b FROM t', (inner) => `SELECT NULLIF(a, 0) FROM t WHERE a = 3 OR a IN (${inner})`),
      ['+I[1]', '+I[3]'],
    ],
    ['10 levels of correlated EXISTS', correlated(10), ['+I[1]', '+I[2]']],
    ['16 levels of scalar sub-queries', scalars(16), ['+I[1]']],
  ])('runs with %s', async (_, query, rows) => {
    expect(await sortedRowsOf(await environment(BATCH, TABLE), query)).toEqual(rows);
  });

  it('is explained with each shared part once', async () => {
    const env = await environment({}, TABLE);
    const text = await env.explainSql(
      `SELECT ${list(30, (i) => `(SELECT MAX(a) + ${i} FROM t WHERE b = t0.a)`)} FROM t t0`,
    );
    const sections = text.split(/^== .* ==\n/m).slice(1);
    expect(sections.map((section) => section.includes('Reused(reference_id=[1])'))).toEqual([true, true, true]);
  });

  it('plans 40 temporal joins on computed keys', async () => {
    const env = await environment(
      {},
      `CREATE TABLE e (a INT PRIMARY KEY NOT ENFORCED, b INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)
        WITH ('connector' = 'datagen')`,
    );
    const joins = list(40, (i) => `JOIN e FOR SYSTEM_TIME AS OF e0.ts e${i} ON e${i}.a = e0.b + ${i}`, ' ');
    const [, , , job] = (await env.explainSql(`SELECT e0.a FROM e e0 ${joins}`)).split(/^== .* ==\n/m);
    expect(job.match(/TemporalJoin\(/g)).toHaveLength(40);
  });
});

describe('a query past a limit', () => {
  it.each([
    ['More than 16 scalar sub-queries', scalars(17)],
    ['More than 16 scalar sub-queries', scalars(190)],
    ['More than 16 scalar sub-queries', `WITH w AS (${scalars(16)}) SELECT (SELECT * FROM w)`],
    ['More than 10 correlated sub-queries', correlated(11)],
    ['More than 10 correlated sub-queries', correlated(95)],
    ['too many joins and sub-queries', `SELECT 1 FROM t WHERE ${list(4000, () => 'EXISTS (VALUES (1))', ' AND ')}`],
  ])('is refused: %s', async (message, query) => {
    await expect((await environment({}, TABLE)).executeSql(query)).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining(message),
    });
  });
});
