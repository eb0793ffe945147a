import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { describeWith, JAVA } from '../../services/availability.js';
import { Flink } from '../../services/flink/client.js';
import { temporaryDirectory } from '../../support/directories.js';
import { columnsOf, engineOf, fileTable, onMillrace, queryOf, SAMPLE } from '../file-tables.js';

const TIMEOUT = { timeout: 300_000 };
const ZONE = 'America/New_York';
const sample = {
  ...SAMPLE,
  fine: ['TIMESTAMP(6)', "TIMESTAMP '2024-07-01 00:00:00.000001'", "TIMESTAMP '2024-11-03 01:30:00.123456'"],
  instant: ['TIMESTAMP_LTZ(3)', "TIMESTAMP '1970-01-01 00:00:00'", "TIMESTAMP '2024-07-01 12:00:00.123'"],
  numbered: ['MAP<INT, STRING>', "MAP[1, 'a']", "MAP[2, 'b']"],
};
const [COLUMNS, QUERY] = [columnsOf(sample), queryOf(sample)];

/** Enough rows for several pages and row groups, with columns that repeat and columns that do not. */
const MANY = {
  columns:
    'n INT, big BIGINT, word STRING, text STRING, flag BOOLEAN, wide DOUBLE, price DECIMAL(20, 2), items ARRAY<INT>',
  source: `CREATE TABLE numbers (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '100000000',
    'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '3000')`,
  query: `SELECT n, CAST(n AS BIGINT) * n * n * 100000, CONCAT('w', CAST(n / 8 AS STRING)), NULLIF(CAST(n AS STRING), '7'),
    MOD(n, 3) = 0, CAST(n AS DOUBLE) / 4, CAST(-n AS DECIMAL(20, 2)),
    CASE WHEN MOD(n, 5) > 0 THEN ARRAY[n, NULLIF(MOD(n, 4), 0)] END FROM numbers`,
  options: { 'parquet.page.size': '1000', 'parquet.dictionary.page.size': '1000', 'parquet.block.size': '50000' },
};

// Both engines run on a machine that is not in UTC, where `parquet.utc-timezone` makes a difference.
describeWith([JAVA], "Parquet beside Flink and Java's library", () => {
  let [flink, onFlink, expected] = [];
  beforeAll(async () => {
    flink = new Flink({ moreJars: 'parquet', timeZone: ZONE });
    onFlink = (...statements) => engineOf(flink)("SET 'table.local-time-zone' = 'UTC'", ...statements);
    expected = await onFlink(QUERY);
  }, 600_000);
  afterAll(() => flink?.stop(), 30_000);

  function tableOf(columns, options, directory = temporaryDirectory()) {
    vi.stubEnv('TZ', ZONE);
    onTestFinished(() => void vi.unstubAllEnvs());
    return fileTable(columns, directory, { format: 'parquet', ...options });
  }

  const INT64 = { 'parquet.write.int64.timestamp': 'true' };
  const VARIANTS = [
    {},
    { 'parquet.compression': 'GZIP', 'parquet.utc-timezone': 'true' },
    { 'parquet.compression': 'ZSTD', ...INT64 },
    {
      'parquet.compression': 'LZ4_RAW',
      ...INT64,
      'parquet.timestamp.time.unit': 'nanos',
      'parquet.utc-timezone': 'true',
    },
  ];

  test.for(VARIANTS)('Flink reads our files with %j', TIMEOUT, async (options) => {
    const table = tableOf(COLUMNS, options);
    await onMillrace(table, `INSERT INTO t ${QUERY}`);
    expect(await onFlink(table, 'SELECT * FROM t')).toEqual(expected);
  });

  test.for(VARIANTS)("we read Flink's files with %j", TIMEOUT, async (options) => {
    const table = tableOf(COLUMNS, options);
    await onFlink(table, `INSERT INTO t ${QUERY}`);
    expect(await onMillrace(table, 'SELECT * FROM t')).toEqual(expected);
  });

  let manyRows: Promise<string[]> | undefined;
  const expectedOfMany = () => (manyRows ??= onFlink(MANY.source, MANY.query));

  test('Flink reads our pages, dictionaries and row groups', TIMEOUT, async () => {
    const table = tableOf(MANY.columns, MANY.options);
    await onMillrace(MANY.source, table, `INSERT INTO t ${MANY.query}`);
    expect(await onFlink(table, 'SELECT * FROM t')).toEqual(await expectedOfMany());
  });

  test.for([
    ['v1', 'LZ4'],
    ['v2', 'SNAPPY'],
  ])("we read and prune the %s pages of Java's library, in %s", TIMEOUT, async ([version, codec]) => {
    const directory = temporaryDirectory();
    const written = tableOf(
      MANY.columns,
      { ...MANY.options, 'parquet.writer.version': version, 'parquet.compression': codec },
      directory,
    );
    await onFlink(MANY.source, written, `INSERT INTO t ${MANY.query}`);
    const table = tableOf(MANY.columns, {}, directory);
    expect(await onMillrace(table, 'SELECT * FROM t')).toEqual(await expectedOfMany());
    const query = "SELECT n FROM t WHERE text = '999' OR price = -2000 OR text IS NULL OR n >= 3000";
    expect(await onMillrace(table, query)).toEqual(['+I[2000]', '+I[3000]', '+I[7]', '+I[999]']);
  });
});
