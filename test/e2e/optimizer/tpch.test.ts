import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { setUp, writeTables } from '../../bench/tpch/files.js';
import { tpchQueries } from '../../bench/tpch/queries.js';
import { openReference } from '../../bench/tpch/reference.js';
import { runScript } from '../../conformance/run-script.js';

// Chosen so that every query has rows, which at most other small scales is not so.
const SCALE = Number(process.env.MILLRACE_TPCH_SCALE ?? 0.008);
const queries = tpchQueries(SCALE);
const directory = mkdtempSync(join(tmpdir(), 'millrace-tpch-'));
writeTables(directory, SCALE);
const reference = await openReference(directory);
afterAll(() => {
  reference.close();
  rmSync(directory, { recursive: true, force: true });
});

it.each(Object.keys(queries))(
  '%s agrees with DuckDB, with joins reordered or not',
  { timeout: 120_000 },
  async (name) => {
    for (const reordersJoins of [false, true]) {
      const { rows } = await runScript([...setUp(directory, reordersJoins), queries[name]]);
      await reference.check(name, queries[name], rows);
    }
  },
);

it('notices a wrong value, a wrong order and an empty answer', async () => {
  const query = 'SELECT r_regionkey, r_regionkey / 4 FROM region WHERE r_regionkey < 2 ORDER BY 1';
  await reference.check('q', query, ['+I[0, 0.000000]', '+I[1, 0.250000]']);
  await expect(reference.check('q', query, ['+I[0, 0.000000]', '+I[1, 0.250010]'])).rejects.toThrow('row 2');
  await expect(reference.check('q', query, ['+I[1, 0.250000]', '+I[0, 0.000000]'])).rejects.toThrow('row 1');
  await expect(reference.check('q', `${query} LIMIT 0`, [])).rejects.toThrow('nothing to compare');
});
