// Each job runs in a process of its own, with a heap far smaller than its state.

import { expect, it } from 'vitest';
import { runInClient } from '../../support/client.js';

const ROWS = 100_000;
/** With their padding, the rows take about 150 MiB. */
const NUMBERS = `CREATE TABLE numbers (n BIGINT, text AS UPPER(RPAD(CAST(n AS STRING), 1500, 'x'))) WITH (
  'connector' = 'datagen', 'rows-per-second' = '1000000000',
  'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '${ROWS}');`;
const BATCH = "SET 'execution.runtime-mode' = 'batch';";
const TWICE = '(SELECT * FROM numbers UNION ALL SELECT n, LOWER(text) FROM numbers WHERE n > 10)';
const SLOW = { timeout: 240_000 };

const run = (script) => runInClient(`${NUMBERS} ${script}`, { env: { NODE_OPTIONS: '--max-old-space-size=96' } });

it('the heap backend fails by name before Node runs out', SLOW, async () => {
  const failure = await run('SELECT text FROM numbers GROUP BY text HAVING COUNT(*) > 1').catch((error) => error);
  expect(failure.code).toBe(1);
  expect(failure.stderr).toMatch(
    /is the group aggregate COUNT\(\*\) by text of numbers[\s\S]*'state.backend.type' = 'lmdb'/,
  );
});

it('the disk backend finds every key again', SLOW, async () => {
  const rows = await run(`SET 'state.backend.type' = 'lmdb';
    SELECT m, c FROM (SELECT MOD(n, ${ROWS - 10}) AS m, COUNT(*) AS c, MAX(text) AS t FROM numbers GROUP BY MOD(n, ${ROWS - 10}))
    WHERE c > 1 AND t <> ''`);
  expect(rows).toEqual(Array.from({ length: 10 }, (_, i) => `+U[${i + 1}, 2]`));
});

it.each([
  [
    'aggregation',
    `SELECT COUNT(*) FROM (SELECT n, MAX(text) AS t FROM ${TWICE} GROUP BY n HAVING COUNT(*) = 2) WHERE t <> ''`,
    ROWS - 10,
  ],
  ['join', 'SELECT COUNT(*) FROM numbers a JOIN numbers b ON a.n = b.n + 1 AND a.text <> b.text', ROWS - 1],
  [
    'join that finds nothing',
    'SELECT COUNT(*) FROM numbers a JOIN numbers b ON a.n = b.n + 1 AND a.text LIKE b.text',
    0,
  ],
  [
    'sort',
    `SELECT COUNT(*) FROM (SELECT n, text, LAG(n) OVER (PARTITION BY MOD(n, 1000) ORDER BY n DESC) AS p FROM numbers) WHERE p = n + 1000 AND text <> ''`,
    ROWS - 1000,
  ],
])('a batch %s spills', SLOW, async (_, query, count) => {
  expect(await run(`${BATCH} ${query}`)).toEqual([`+I[${count}]`]);
});
