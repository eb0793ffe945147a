import { expect, it } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';
import { BATCH, environment } from '../../support/statements.js';
import { planOf } from './support.js';

const PATH = { database: 'default_database', name: 't' };

async function filled(partitioning = '') {
  const env = await environment(
    BATCH,
    `CREATE TABLE t (n INT, s STRING, price DECIMAL(5, 2), born DATE, tags ARRAY<INT>, twice AS n * 2, p INT) ${partitioning}
      WITH ('connector' = 'filesystem', 'path' = '${temporaryDirectory()}', 'format' = 'json')`,
    `INSERT INTO t VALUES (1, 'a', 1.5, DATE '2020-01-01', ARRAY[1], 1), (1, 'bcd', -2.25, DATE '2021-02-03', ARRAY[2], 1),
      (9, CAST(NULL AS STRING), 0, DATE '2020-06-01', ARRAY[3], 1), (5, 'ef', 0, DATE '2020-06-01', ARRAY[4], 2)`,
  );
  return { env, catalog: await env.getCatalog('default_catalog') };
}

const rowCount = async (env, query) => Number(/rowcount = ([^,]+)/.exec(await planOf(env, query, 'ESTIMATED_COST'))[1]);

it('stores what ANALYZE TABLE finds, and estimates by it', async () => {
  const { env, catalog } = await filled();
  await env.executeSql('ANALYZE TABLE t COMPUTE STATISTICS');
  expect([await catalog.getTableStatistics(PATH), await catalog.getTableColumnStatistics(PATH)]).toEqual([
    { rowCount: 4 },
    {},
  ]);
  await env.executeSql('ANALYZE TABLE t COMPUTE STATISTICS FOR ALL COLUMNS');
  await env.executeSql('ANALYZE TABLE t COMPUTE STATISTICS FOR COLUMNS n');
  expect(await catalog.getTableColumnStatistics(PATH)).toEqual({
    n: { nullCount: 0, distinctCount: 3, min: 1, max: 9 },
    s: { nullCount: 1, distinctCount: 3, averageLength: 2, maxLength: 3 },
    price: { nullCount: 0, distinctCount: 3, min: '-2.25', max: '1.50' },
    born: { nullCount: 0, distinctCount: 3, min: '2020-01-01', max: '2021-02-03' },
    tags: { nullCount: 0 },
    p: { nullCount: 0, distinctCount: 2, min: 1, max: 2 },
  });
  expect(await rowCount(env, 'SELECT n FROM t')).toBe(4);
  expect(await rowCount(env, 'SELECT n FROM t WHERE p = 1')).toBe(2);
  expect(await rowCount(env, 'SELECT n FROM t WHERE n > 3')).toBe(3);
  expect(await rowCount(env, 'SELECT s FROM t GROUP BY s')).toBe(3);
});

it('analyzes the partitions that the catalog knows, and adds them up', async () => {
  const { env, catalog } = await filled('PARTITIONED BY (p)');
  await env.executeSql('ALTER TABLE t ADD PARTITION (p = 1) PARTITION (p = 2)');
  const counts = () =>
    Promise.all(['1', '2'].map(async (p) => (await catalog.getPartitionStatistics(PATH, { p })).rowCount));
  await env.executeSql('ANALYZE TABLE t PARTITION (p = 2) COMPUTE STATISTICS');
  expect(await counts()).toEqual([undefined, 1]);
  await env.executeSql('ANALYZE TABLE t PARTITION (p) COMPUTE STATISTICS FOR COLUMNS n');
  expect(await counts()).toEqual([3, 1]);
  expect(await rowCount(env, 'SELECT n FROM t')).toBe(4);
  await expect(env.executeSql('ANALYZE TABLE t PARTITION (p = 3) COMPUTE STATISTICS')).rejects.toThrow(
    'no such partition',
  );
});

it("takes the catalog's count before the size of the files", async () => {
  const { env, catalog } = await filled();
  expect(await rowCount(env, 'SELECT n FROM t')).toBeLessThan(20);
  await catalog.alterTableStatistics(PATH, { rowCount: 12_345 });
  expect(await rowCount(env, 'SELECT n FROM t')).toBe(12_345);
});

it('refuses what cannot be analyzed', async () => {
  const { env } = await filled();
  await env.executeSql('CREATE VIEW v AS SELECT 1');
  await expect(env.executeSql('ANALYZE TABLE v COMPUTE STATISTICS')).rejects.toThrow('is a view');
  await expect(env.executeSql('ANALYZE TABLE t COMPUTE STATISTICS FOR COLUMNS twice')).rejects.toThrow(
    "no physical column 'twice'",
  );
  await expect(env.executeSql('ANALYZE TABLE t PARTITION (p) COMPUTE STATISTICS')).rejects.toThrow(
    "not partitioned by 'p'",
  );
  await env.executeSql("SET 'execution.runtime-mode' = 'streaming'");
  await expect(env.executeSql('ANALYZE TABLE t COMPUTE STATISTICS')).rejects.toThrow('needs batch mode');
});
