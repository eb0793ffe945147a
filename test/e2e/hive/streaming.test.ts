import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';
import { eventually } from '../../support/statements.js';
import { embedded, HiveSession, writeFile } from './support.js';

const STREAMING = "'streaming-source.enable' = 'true', 'streaming-source.monitor-interval' = '20 ms'";

test('reads each partition once it is in the metastore, from the start offset on', async () => {
  const writer = await HiveSession.open(embedded);
  await writer.run(
    `CREATE TABLE t (n INT) PARTITIONED BY (dt STRING); INSERT INTO t VALUES (3, '03'), (1, '01'), (2, '02')`,
  );
  writeFile(join(await writer.directoryOf('t'), 'dt=04/rows'), '4\n');
  const { rows } = await (await writer.another()).start(
    `SELECT n FROM t /*+ OPTIONS(${STREAMING}, 'streaming-source.consume-start-offset' = 'dt=02') */`,
  );
  await writer.run("INSERT INTO t VALUES (5, '05')");
  await eventually(() => expect(rows).toEqual(['2', '3', '5']));
  await writer.run("ALTER TABLE t ADD PARTITION (dt = '04')");
  await eventually(() => expect(rows).toEqual(['2', '3', '5', '4']));
});

test('orders partitions by their time, or by when they were made', async () => {
  const hive = await HiveSession.open(embedded);
  await hive.run(`CREATE TABLE t (n INT) PARTITIONED BY (dt STRING) TBLPROPERTIES ('partition.time-extractor.timestamp-formatter' = 'dd.MM.yyyy');
    INSERT INTO t VALUES (1, '31.01.2024'), (2, '15.02.2024'), (3, '01.03.2024')`);
  const read = (order, more) =>
    hive.run(`SELECT n FROM t /*+ OPTIONS('streaming-source.partition-order' = '${order}', ${more}) */`);
  const [latest, from] = ["'streaming-source.partition.include' = 'latest'", "'streaming-source.consume-start-offset'"];
  expect(await read('partition-name', latest)).toEqual(['1']);
  expect(await read('partition-time', latest)).toEqual(['3']);
  expect(await read('partition-time', `${from} = '2024-2-15'`)).toEqual(['2', '3']);
  expect(await read('create-time', `${from} = '2001-01-01 00:00:00'`)).toEqual(['1', '2', '3']);
  expect(await read('create-time', `${from} = '2201-01-01'`)).toEqual([]);
  await expect(read('create-time', `${from} = 'dt=1'`)).rejects.toThrow('must be a time');
});

test.each([
  ['its latest partition', `${STREAMING}, 'streaming-source.partition.include' = 'latest'`, ['2, 20']],
  ['all of it', "'lookup.join.cache.ttl' = '0 ms'", ['2, 10', '2, 20']],
  ['what it first read', "'lookup.join.cache.ttl' = '1 h'", ['2, 10']],
])('looks rows up in a table: %s', async (_, properties, expected) => {
  const writer = await HiveSession.open(embedded);
  await writer.run(`CREATE TABLE rates (currency STRING, rate INT) PARTITIONED BY (dt STRING) TBLPROPERTIES (${properties});
    INSERT INTO rates VALUES ('eur', 10, '01'), ('usd', 11, '01')`);
  const orders = temporaryDirectory();
  const order = (id) => {
    writeFile(join(orders, '.next'), `${id},eur\n`);
    renameSync(join(orders, '.next'), join(orders, `${id}.csv`));
  };
  order(1);
  const { rows } = await (await writer.another()).start(`SET table.sql-dialect=default;
    CREATE TEMPORARY TABLE orders (id INT, currency STRING, t AS PROCTIME())
      WITH ('connector' = 'filesystem', 'path' = '${orders}', 'format' = 'csv', 'source.monitor-interval' = '20 ms');
    SELECT id, rate FROM orders o JOIN rates FOR SYSTEM_TIME AS OF o.t r ON o.currency = r.currency`);
  await eventually(() => expect(rows).toEqual(['1, 10']));
  const loadedAt = Date.now();
  await writer.run("INSERT INTO rates VALUES ('eur', 20, '02')");
  await eventually(() => expect(Date.now()).toBeGreaterThan(loadedAt + 20));
  order(2);
  await eventually(() => expect(rows).toEqual(['1, 10', ...expected]));
});
