import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';
import { HiveSession, type Place, textIn, writeFile } from './support.js';

/** What must hold on a server and in a directory alike. */
export function definitions(place: Place): void {
  test("lets another session find any connector's table, and a view of it", async () => {
    const hive = await HiveSession.open(place);
    await hive.run(`SET table.sql-dialect=default;
      CREATE TABLE Numbers (theNumber INT, twice AS theNumber * 2) WITH ('connector' = 'datagen',
        'fields.theNumber.kind' = 'sequence', 'fields.theNumber.start' = '1', 'fields.theNumber.end' = '\${env:LAST_NUMBER}');
      ALTER TABLE numbers MODIFY theNumber BIGINT;
      CREATE VIEW large AS SELECT twice FROM numbers WHERE theNumber > 1`);
    const other = await hive.another();
    process.env.LAST_NUMBER = '3';
    expect(await other.run('SELECT * FROM large')).toEqual(['4', '6']);
    expect((await other.optionsOf('numbers'))['fields.theNumber.end']).toBe(`\${env:LAST_NUMBER}`);
    expect(await other.run('DROP VIEW large; DROP TABLE numbers; CREATE TABLE numbers (n INT); SHOW TABLES')).toEqual([
      'numbers',
    ]);
  });

  test('writes static and dynamic partitions, and overwrites only those that a statement gives', async () => {
    const hive = await HiveSession.open(place);
    await hive.run(`CREATE TABLE Sales (Amount INT) PARTITIONED BY (region STRING, yr INT);
      INSERT INTO TABLE sales PARTITION (region = 'a/b=c', yr = 2023) VALUES (1), (2);
      INSERT INTO TABLE sales PARTITION (region = "eu", yr) VALUES (3, 2023), (4, 2024);
      INSERT INTO sales VALUES (5, NULL, 2024)`);
    expect(await hive.run('SHOW PARTITIONS sales')).toEqual([
      'region=__HIVE_DEFAULT_PARTITION__/yr=2024',
      'region=a/b=c/yr=2023',
      'region=eu/yr=2023',
      'region=eu/yr=2024',
    ]);
    expect(textIn(join(await hive.directoryOf('sales'), 'region=a%2Fb%3Dc/yr=2023'))).toBe('1\n2\n');
    const rows =
      await hive.run(`INSERT OVERWRITE TABLE sales PARTITION (region, yr) SELECT amount * 10, region, yr FROM sales WHERE amount = 3;
      INSERT OVERWRITE TABLE sales PARTITION (region = 'eu', yr = 2024) SELECT 0 WHERE FALSE;
      SELECT * FROM SALES`);
    expect(rows).toEqual(['1, a/b=c, 2023', '2, a/b=c, 2023', '30, eu, 2023', '5, null, 2024']);
  });

  test('reads the partitions that the metastore lists, wherever they are', async () => {
    const hive = await HiveSession.open(place);
    const [home, away] = [join(temporaryDirectory(), '100% a#b'), temporaryDirectory()];
    for (const day of [1, 2, 3]) writeFile(join(home, `day=${day}/000000_0`), `home ${day}\n`);
    writeFile(join(away, 'rows'), 'away\n');
    await hive.run(`CREATE EXTERNAL TABLE logs (line STRING) PARTITIONED BY (day INT) LOCATION '${home}';
      ALTER TABLE logs ADD IF NOT EXISTS PARTITION (day = 1) PARTITION (day = 2) PARTITION (day = 9) LOCATION '${away}'`);
    expect(await hive.run('SELECT * FROM logs')).toEqual(['away, 9', 'home 1, 1', 'home 2, 2']);
    await expect(hive.run("INSERT INTO logs PARTITION (day = 9) VALUES ('lost')")).rejects.toThrow(
      "'day=9', which has a location of its own",
    );
    await hive.run(
      `ALTER TABLE logs DROP PARTITION (day = 1); ALTER TABLE logs PARTITION (day = 2) SET LOCATION '${home}/day=3'`,
    );
    expect(await hive.run('SELECT * FROM logs')).toEqual(['away, 9', 'home 3, 2']);
    await hive.run('DROP TABLE logs');
    expect([textIn(join(home, 'day=1')), textIn(away)]).toEqual(['home 1\n', 'away\n']);
  });

  test('never looks at a partition that a filter rules out', async () => {
    const hive = await HiveSession.open(place);
    await hive.run(`CREATE TABLE t (n INT) PARTITIONED BY (dt DATE);
      INSERT INTO t VALUES (1, DATE '2024-02-28'), (2, DATE '2024-02-29');
      ALTER TABLE t PARTITION (dt = '2024-02-28') SET FILEFORMAT ORC`);
    expect(await hive.run("SELECT n FROM t WHERE dt > DATE '2024-02-28'")).toEqual(['2']);
    await expect(hive.run('SELECT n FROM t')).rejects.toThrow(/partition 'dt=2024-02-28' .* is stored as 'orc'/);
  });

  test('alters, copies, renames and drops a managed table with its rows', async () => {
    const hive = await HiveSession.open(place);
    await hive.run(`CREATE TABLE t (a INT COMMENT 'first') COMMENT 'mine' PARTITIONED BY (p STRING) TBLPROPERTIES ('owner' = 'x', 'gone' = 'y');
      INSERT INTO t VALUES (1, 'p');
      ALTER TABLE t ADD COLUMNS (b STRING);
      ALTER TABLE t CHANGE COLUMN a a BIGINT;
      ALTER TABLE t SET TBLPROPERTIES ('owner' = 'z');
      ALTER TABLE t UNSET TBLPROPERTIES ('gone');
      CREATE TABLE twin LIKE t;
      ALTER TABLE t RENAME TO u;
      INSERT INTO u VALUES (5000000000, 'b', 'p');
      CREATE TABLE t STORED AS TEXTFILE AS SELECT a + 1 AS \`Next\` FROM u`);
    const properties = Object.entries(await hive.optionsOf('u')).filter(([key]) => key.startsWith('hive.property.'));
    expect(properties).toEqual([['hive.property.owner', 'z']]);
    expect(await hive.run('SELECT * FROM u')).toEqual(['1, null, p', '5000000000, b, p']);
    expect(await hive.run('SELECT * FROM twin')).toEqual([]);
    const directory = await hive.directoryOf('u');
    expect(await hive.run('DROP TABLE u; SELECT next FROM t')).toEqual(['2', '5000000001']);
    expect(existsSync(directory)).toBe(false);
  });

  test('keeps statistics, and forgets the count of rows that an INSERT changes', async () => {
    const hive = await HiveSession.open(place);
    await hive.run(`CREATE TABLE t (n BIGINT, d DECIMAL(9, 2), s STRING, day DATE, x DOUBLE) PARTITIONED BY (p INT);
      ALTER TABLE t ADD PARTITION (p = 1); CREATE TABLE flat (n BIGINT)`);
    const catalog = await hive.catalog();
    const [t, flat, spec] = [
      { database: hive.database, name: 't' },
      { database: hive.database, name: 'flat' },
      { p: '1' },
    ];
    const columns = {
      n: { nullCount: 1, distinctCount: 4, min: -7, max: '9007199254740993' },
      d: { nullCount: 0, distinctCount: 2, min: '-1.25', max: '300.5' },
      s: { nullCount: 0, distinctCount: 3, averageLength: 2.5, maxLength: 4 },
      day: { nullCount: 0, distinctCount: 2, min: '1969-12-31', max: '2024-02-29' },
      x: { distinctCount: 1, min: 0.5, max: 0.5 },
    };
    await catalog.alterPartitionColumnStatistics(t, spec, columns);
    await catalog.alterTableColumnStatistics(flat, { n: columns.n });
    await catalog.alterPartitionStatistics(t, spec, { rowCount: 5 });
    await catalog.alterTableStatistics(flat, { rowCount: 6 });
    expect(await catalog.getPartitionColumnStatistics(t, spec)).toEqual(columns);
    expect(await catalog.getTableColumnStatistics(flat)).toEqual({ n: columns.n });
    const counts = async () => [
      (await catalog.getPartitionStatistics(t, spec)).rowCount,
      (await catalog.getTableStatistics(flat)).rowCount,
    ];
    expect(await counts()).toEqual([5, 6]);
    await hive.run('INSERT INTO t (n, p) VALUES (1, 1); INSERT INTO flat VALUES (1)');
    expect(await counts()).toEqual([undefined, undefined]);
  });

  test('writes and reads Parquet, in several threads', async () => {
    const hive = await HiveSession.open(place);
    const rows = await hive.run(`SET parallelism.default = 2;
      CREATE TABLE t (d DECIMAL(20, 2), ts TIMESTAMP, tags MAP<STRING, ARRAY<INT>>) PARTITIONED BY (p INT)
        STORED AS PARQUET TBLPROPERTIES ('parquet.compression' = 'GZIP');
      INSERT INTO t VALUES (123456789012345678.91, TIMESTAMP '2024-02-29 07:08:09.123456789', map('a', array(1, 2)), 1);
      INSERT INTO t SELECT -d, ts, tags, 2 FROM t;
      SELECT d, CAST(ts AS STRING), tags['a'], p FROM t`);
    expect(rows).toEqual([
      '-123456789012345678.91, 2024-02-29 07:08:09.123456789, [1, 2], 2',
      '123456789012345678.91, 2024-02-29 07:08:09.123456789, [1, 2], 1',
    ]);
    expect(textIn(join(await hive.directoryOf('t'), 'p=2'))).toMatch(/^PAR1.*PAR1$/s);
  });
}
