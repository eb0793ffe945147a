import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { afterAll, describe, expect, test } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';
import { columnsOf, fileIn, fileTable, onMillrace, queryOf, SAMPLE } from '../file-tables.js';

const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false', threads: '1' });
const duck = await instance.connect();
afterAll(() => {
  duck.closeSync();
  instance.closeSync();
});

const onDuck = async (sql) => (await duck.runAndReadAll(sql)).getRowsJson();
const parquetTable = (columns, path, options = {}) =>
  fileTable(columns, path, { format: 'parquet', 'parquet.utc-timezone': 'true', ...options });

describe('DuckDB', () => {
  test.for([
    { 'parquet.compression': 'SNAPPY' },
    { 'parquet.compression': 'UNCOMPRESSED', 'parquet.write.int64.timestamp': 'true' },
    ...['GZIP', 'ZSTD', 'LZ4_RAW', 'BROTLI'].map((codec) => ({ 'parquet.compression': codec })),
  ])('reads our files with %j', async (options) => {
    const directory = temporaryDirectory();
    await onMillrace(parquetTable(columnsOf(SAMPLE), directory, options), `INSERT INTO t ${queryOf(SAMPLE)}`);
    const rows = await onDuck(`SELECT COLUMNS(*)::VARCHAR FROM read_parquet('${fileIn(directory)}')`);
    expect(rows.map((row) => row.map(String).join(' | '))).toEqual([
      '1 | true | -128 | -32768 | -2147483648 | -9223372036854775807 | 0.1 | 0.1 | -999.99 | 999999999999999999 | ' +
        '-99999999999999999999.999999999999999999 |  | \\x00\\xFF | 1969-12-31 | 00:00:00 | 1969-07-20 20:17:40 | ' +
        "[1, NULL] | {a=1} | {'n': 1, 's': a} | [{'n': 1, 'parts': [a, b]}, {'n': 2, 'parts': [c]}]",
      '2 | false | 127 | 32767 | 2147483647 | 9007199254740993 | -1.5 | -1e+300 | 1.28 | -1 | 0.100000000000000000 | ' +
        "日本語 😀 | \\x80 | 9999-12-31 | 23:59:59 | 2024-02-29 12:34:56.789 | [3] | {b=NULL} | {'n': NULL, 's': b} | null",
      `3${' | null'.repeat(19)}`,
    ]);
  });

  test('finds the bounds of our columns right', async () => {
    const directory = temporaryDirectory();
    const values = "VALUES (-1.5, '\uff5e'), (2, '😀'), (NULL, 'z')";
    await onMillrace(parquetTable('d DECIMAL(20, 2), s STRING', directory), `INSERT INTO t ${values}`);
    const query = `SELECT stats_min_value, stats_max_value, stats_null_count::INT FROM parquet_metadata('${fileIn(directory)}')`;
    expect(await onDuck(query)).toEqual([
      ['-1.50', '2.00', 1],
      ['z', '😀', 0],
    ]);
  });

  test.for(['COMPRESSION zstd', 'COMPRESSION lz4_raw, PARQUET_VERSION v2', 'COMPRESSION brotli'])(
    'writes files with %s that we read',
    async (options) => {
      const path = join(temporaryDirectory(), 'duck.parquet');
      await onDuck(`COPY (SELECT i::INT AS n, (i * i * 1000003)::BIGINT AS big, i / 4 AS wide, 'text ' || i AS text,
      (i / 100)::DECIMAL(9, 2) AS small, (-i)::DECIMAL(18, 3) AS medium, 18446744073709551615::UBIGINT AS unsigned,
      '00112233-4455-6677-8899-aabbccddeeff'::UUID AS id, TIME '01:02:03.456789' AS clock,
      '2024-02-29 01:02:03.123456789'::TIMESTAMP_NS AS ts, [[i], [], NULL] AS lists, MAP {i: {'a': i}} AS by_number
      FROM range(5000) r(i)) TO '${path}' (ROW_GROUP_SIZE 2048, ${options})`);
      const table = parquetTable(
        `n INT, big BIGINT, wide DOUBLE, text STRING, small DECIMAL(9, 2), medium DECIMAL(18, 3), unsigned DECIMAL(20, 0),
        id STRING, clock TIME(3), ts TIMESTAMP(9), lists ARRAY<ARRAY<INT>>, by_number MAP<BIGINT, ROW<a INT>>`,
        path,
      );
      const isRight =
        "big = CAST(n AS BIGINT) * n * 1000003 AND wide * 4 = n AND text = 'text ' || CAST(n AS STRING) AND small * 100 = n AND lists[1][1] = n";
      expect(
        await onMillrace("SET 'execution.runtime-mode' = 'batch'", table, `SELECT COUNT(*) FROM t WHERE ${isRight}`),
      ).toEqual(['+I[5000]']);
      expect(
        await onMillrace(table, 'SELECT unsigned, id, clock, ts, lists, by_number FROM t WHERE medium = -4001'),
      ).toEqual([
        '+I[18446744073709551615, 00112233-4455-6677-8899-aabbccddeeff, 01:02:03.456, 2024-02-29T01:02:03.123456789, [[4001], [], null], {4001=+I[4001]}]',
      ]);
    },
  );
});

describe('the filesystem connector', () => {
  const BATCH = "SET 'execution.runtime-mode' = 'batch'";

  test('passes over the row groups that a filter rules out, beside the partitions', async () => {
    const directory = temporaryDirectory();
    const table = parquetTable('p STRING, n INT', directory, { 'parquet.block.size': '1' }).replace(
      ' WITH',
      ' PARTITIONED BY (p) WITH',
    );
    const numbers = `CREATE TABLE numbers (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '100000000',
      'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '1000')`;
    await onMillrace(numbers, table, "INSERT INTO t SELECT 'a', n FROM numbers");
    expect(await onMillrace(BATCH, table, "SELECT COUNT(*) FROM t WHERE p = 'a' OR n = 5")).toEqual(['+I[1000]']);

    // A query that reads the first row group now fails.
    const path = fileIn(join(directory, 'p=a'));
    writeFileSync(path, readFileSync(path).fill(0xff, 4, 30));
    expect(await onMillrace(table, "SELECT * FROM t WHERE p = 'a' AND n = 1000")).toEqual(['+I[a, 1000]']);
    await expect(onMillrace(table, 'SELECT * FROM t WHERE n = 1')).rejects.toThrow(`${path}, row group at byte 4`);
  });

  test('shares a large file among threads', async () => {
    const path = join(temporaryDirectory(), 'large.parquet');
    await onDuck(`COPY (SELECT i AS n, repeat(md5(i::VARCHAR), 30) AS text FROM range(40000) r(i))
      TO '${path}' (COMPRESSION uncompressed, ROW_GROUP_SIZE 4096)`);
    expect(statSync(path).size).toBeGreaterThan(32 * 2 ** 20);
    const statements = [BATCH, "SET 'parallelism.default' = '2'", parquetTable('n BIGINT, text STRING', path)];
    expect(await onMillrace(...statements, 'SELECT COUNT(*), SUM(n) FROM t')).toEqual(['+I[40000, 799980000]']);
  });
});
