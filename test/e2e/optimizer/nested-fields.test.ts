import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runScript } from '../../conformance/run-script.js';
import { temporaryDirectory } from '../../support/directories.js';

/** Both records have text for `r.bad`, so a query that reads it fails. The second takes the general reader. */
const RECORD = '{"id":1,"r":{"a":2,"bad":"x","s":{"b":3,"c":[{"d":"}"}]},"t":"2024-01-01 00:00:00"}}';

async function rowsOf(sql, columns = '') {
  const path = join(temporaryDirectory(), 'events.json');
  writeFileSync(path, `${RECORD}\n[${RECORD}]\n`);
  const table = `CREATE TABLE t (id INT, r ROW<a INT, bad INT, s ROW<b INT, c ARRAY<ROW<d STRING>>>, t TIMESTAMP(3)>${columns})
    WITH ('connector' = 'filesystem', 'path' = '${path}', 'format' = 'json')`;
  return (await runScript([table, sql])).rows;
}

it.each([
  ['SELECT r.a, r.s.b FROM t', '+I[2, 3]'],
  ['SELECT r.s FROM t WHERE r.a = 2', '+I[+I[3, [+I[}]]]]'],
  ['SELECT x.a, y.b FROM (SELECT r AS x, r.s AS y FROM t)', '+I[2, 3]'],
  ['SELECT r.s.c[1].d FROM t', '+I[}]'],
])('%s does not parse the other fields', async (sql, row) => {
  expect(await rowsOf(sql)).toEqual([row, row]);
});

it('reads what any user of a shared scan, a computed column or a watermark needs', async () => {
  expect((await rowsOf('SELECT r.a FROM t UNION ALL SELECT r.s.b FROM t')).toSorted()).toEqual([
    '+I[2]',
    '+I[2]',
    '+I[3]',
    '+I[3]',
  ]);
  const windowed =
    "SELECT SUM(r.a) FROM TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '1' DAY) GROUP BY window_start, window_end";
  expect(await rowsOf(windowed, ", ts AS r.t, WATERMARK FOR ts AS ts - INTERVAL '1' SECOND")).toEqual(['+I[4]']);
});

it.each(['SELECT r.bad FROM t', 'SELECT r FROM t'])('%s still meets the bad field', async (sql) => {
  await expect(rowsOf(sql)).rejects.toThrow('r.bad');
});
