import { join } from 'node:path';
import { HiveCatalog } from '@millrace/catalog-metastore';
import { TableEnvironment } from '@millrace/table';
import { describe, expect, test } from 'vitest';
import { millrace } from '../../support/client.js';
import { temporaryDirectory } from '../../support/directories.js';
import { definitions } from './definitions.js';
import { embedded, HiveSession, writeFile } from './support.js';

describe('in a directory', () => definitions(embedded));

test('switches dialects in one script of the client, whose tables outlive it', async () => {
  const hive = await HiveSession.open(embedded);
  const script = join(temporaryDirectory(), 'job.sql');
  writeFile(
    script,
    String.raw`${hive.preamble}
    SET table.sql-dialect=hive;
    CREATE TABLE t (s STRING, n INT) ROW FORMAT DELIMITED FIELDS TERMINATED BY '\;' ESCAPED BY '\\';
    INSERT INTO TABLE t VALUES ('it\'s;', 1), ("'; \"a\"", 2);
    SET 'table.sql-dialect' = 'default';
    INSERT INTO t VALUES ('c:\', 3);`,
  );
  await millrace(['-f', script]);
  expect(await hive.run('SELECT n, s FROM t')).toEqual(["1, it's;", `2, '; "a"`, '3, c:\\']);
});

test('takes a catalog made in code, and a SET that nobody has awaited', async () => {
  const env = TableEnvironment.create();
  env.registerCatalog('c', new HiveCatalog('c', { warehouse: temporaryDirectory(), 'default-database': 'shop' }));
  env.useCatalog('c');
  env.executeSql('SET table.sql-dialect=hive');
  env.executeSql('CREATE TABLE t (n INT) PARTITIONED BY (dt STRING)');
  await (await env.executeSql('INSERT INTO TABLE shop.t PARTITION (dt = "a") VALUES (1)')).await();
  const rows = [];
  for await (const row of (await env.sqlQuery('SELECT N, "b" FROM T').execute()).collect()) rows.push(String(row));
  expect(rows).toEqual(['+I[1, b]']);
});

test('joins LATERAL VIEWs, also in a view that the default dialect reads', async () => {
  const hive = await HiveSession.open(embedded);
  await hive.run(`CREATE TABLE o (id INT, items ARRAY<STRUCT<sku:STRING, n:INT>>, tags MAP<STRING, INT>);
    INSERT INTO o VALUES (1, array(ROW('a', 2), ROW('b', 3)), map('x', 7)), (2, NULL, NULL);
    CREATE VIEW v AS SELECT id, item.sku FROM o LATERAL VIEW OUTER explode(items) i AS item`);
  expect(
    await hive.run(
      'SELECT pos, val.n, k, t.v FROM o LATERAL VIEW posexplode(items) p LATERAL VIEW explode(tags) t AS k, v',
    ),
  ).toEqual(['0, 2, x, 7', '1, 3, x, 7']);
  expect(await hive.run('SELECT s, m FROM o x LATERAL VIEW inline(x.items) i AS s, m WHERE m > 2')).toEqual(['b, 3']);
  expect(await hive.run('SET table.sql-dialect=default; SELECT * FROM v')).toEqual(['1, a', '1, b', '2, null']);
});

test.each([
  ['CREATE TABLE t (n INT) STORED AS ORC; SELECT * FROM t', 'UNSUPPORTED', "is stored as 'orc'"],
  [
    "CREATE TABLE t (n INT) ROW FORMAT SERDE 'org.apache.hadoop.hive.serde2.OpenCSVSerde'; INSERT INTO t VALUES (1)",
    'UNSUPPORTED',
    'OpenCSVSerde',
  ],
  [
    "CREATE TABLE t (n INT) STORED AS INPUTFORMAT 'x.In' OUTPUTFORMAT 'x.Out'; SELECT * FROM t",
    'UNSUPPORTED',
    "'x.In'",
  ],
  ["CREATE EXTERNAL TABLE t (n INT) LOCATION 'hdfs://cluster/t'; SELECT * FROM t", 'UNSUPPORTED', "file system 'hdfs'"],
  [
    "CREATE TABLE t (n INT) PARTITIONED BY (p INT); ALTER TABLE t ADD PARTITION (p = 1) LOCATION 's3a://b/p'; SELECT * FROM t",
    'UNSUPPORTED',
    "file system 's3a'",
  ],
  [
    "CREATE TABLE t (n INT) TBLPROPERTIES ('transactional' = 'true'); SELECT * FROM t",
    'UNSUPPORTED',
    'is transactional',
  ],
  [
    "CREATE TABLE t (n INT) TBLPROPERTIES ('skip.footer.line.count' = '1'); SELECT * FROM t",
    'UNSUPPORTED',
    'skip.footer.line.count',
  ],
  ['CREATE TABLE t (n INT) CLUSTERED BY (n) INTO 2 BUCKETS; INSERT INTO t VALUES (1)', 'UNSUPPORTED', 'buckets'],
  [
    "CREATE TABLE t (n INT) TBLPROPERTIES ('sink.partition-commit.triger' = 'x'); INSERT INTO t VALUES (1)",
    'INVALID_OPTION',
    'Did you mean',
  ],
  ['CREATE TABLE t (n TIME)', 'UNSUPPORTED', 'Hive has no type TIME(0)'],
  ['CREATE TABLE t (n INT) PARTITIONED BY (N INT)', 'VALIDATION', "'n'"],
  ['CREATE TABLE t STORED AS ORC AS SELECT 1 AS n', 'UNSUPPORTED', "'orc'"],
  ['USE CATALOG default_catalog; CREATE TABLE t (n INT)', 'VALIDATION', 'cannot hold a table of the hive dialect'],
  [
    "SET table.sql-dialect=default; CREATE TEMPORARY TABLE t (n INT) WITH ('connector' = 'hive'); SELECT * FROM t",
    'VALIDATION',
    'outside a Hive catalog',
  ],
  [
    "SET table.sql-dialect=default; CREATE TABLE t (p INT, n INT) PARTITIONED BY (p) WITH ('connector' = 'hive')",
    'VALIDATION',
    'its last columns',
  ],
  [
    "CREATE TABLE t (n INT); SET table.sql-dialect=default; REPLACE TABLE t WITH ('connector' = 'hive') AS SELECT * FROM T",
    'VALIDATION',
    'which it replaces',
  ],
])('refuses %s', async (script, code, words) => {
  const hive = await HiveSession.open(embedded);
  await expect(hive.run(script)).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
});

test('checks a script of Hive tables, and makes none of them', async () => {
  const hive = await HiveSession.open(embedded);
  const script = join(temporaryDirectory(), 'job.sql');
  writeFile(
    script,
    `${hive.preamble} SET table.sql-dialect=hive;
    CREATE TABLE t (n INT) PARTITIONED BY (p INT);
    CREATE TABLE u AS SELECT n FROM t;
    INSERT INTO TABLE t PARTITION (p = 1) SELECT n FROM u;`,
  );
  await millrace(['check', script]);
  expect(await hive.run('SHOW TABLES')).toEqual([]);
});
