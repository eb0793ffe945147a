import { expect, test } from 'vitest';
import { formatStatement, isCompleteStatement, parseStatement, splitScript } from '../src/index.js';

const hive = (sql) => parseStatement(sql, undefined, 'hive');
const SERDE = 'hive.serde.info.prop';

test.each([
  [
    String.raw`CREATE EXTERNAL TABLE IF NOT EXISTS Db.T (A STRUCT<X:BINARY, y:ARRAY<TIMESTAMP>> COMMENT "c") COMMENT 'd'
     PARTITIONED BY (Dt STRING) CLUSTERED BY (a) INTO 2 BUCKETS
     ROW FORMAT DELIMITED FIELDS TERMINATED BY '\174' NULL DEFINED AS '\\N' STORED AS parquet LOCATION '/x' TBLPROPERTIES ("k" = "v")`,
    String.raw`CREATE TABLE IF NOT EXISTS db.t (a ROW<x BYTES, y ARRAY<TIMESTAMP(9)>> COMMENT 'c', dt STRING) COMMENT 'd'
     DISTRIBUTED BY HASH(a) INTO 2 BUCKETS PARTITIONED BY (dt) WITH ('hive.is-external' = 'true',
     '${SERDE}.field.delim' = '|', '${SERDE}.serialization.format' = '|', '${SERDE}.serialization.null.format' = '\N',
     'hive.storage.file-format' = 'parquet', 'hive.location-uri' = '/x', 'k' = 'v')`,
  ],
  [
    "ALTER TABLE t ADD PARTITION (a = 1) LOCATION '/x', PARTITION (a = 2)",
    "ALTER TABLE t ADD PARTITION (a = 1) WITH ('hive.location-uri' = '/x') PARTITION (a = 2)",
  ],
  ["ALTER TABLE t SET SERDEPROPERTIES ('field.delim' = ',')", `ALTER TABLE t SET ('${SERDE}.field.delim' = ',')`],
  ['ALTER TABLE t CHANGE a A BIGINT AFTER b RESTRICT', 'ALTER TABLE t MODIFY a BIGINT AFTER b'],
  [
    "CREATE SCHEMA D COMMENT 'c' LOCATION '/d' WITH DBPROPERTIES ('k' = 'v')",
    "CREATE DATABASE d COMMENT 'c' WITH ('hive.database.location-uri' = '/d', 'k' = 'v')",
  ],
  ['USE CATALOG myHive', 'USE CATALOG myHive'],
  [
    'INSERT OVERWRITE TABLE myHive.D.T PARTITION (P) SELECT `Kept`, W FROM u LATERAL VIEW OUTER Split(s) V AS W, n',
    'INSERT OVERWRITE myHive.d.t PARTITION (p) SELECT Kept, w FROM u LEFT JOIN LATERAL TABLE(split(s)) v(w, n) ON TRUE',
  ],
  [String.raw`SELECT 'a\'b''c', "\"\u00fc\q\%", array(1)`, String.raw`SELECT 'a''b''c', '"üq\%', ARRAY[1]`],
])('reads %s', (sql, inFlinkSql) => {
  expect(formatStatement(hive(sql))).toBe(formatStatement(parseStatement(inFlinkSql)));
});

test.each([
  ["CREATE TABLE t (a INT) WITH ('connector' = 'x')", 'SYNTAX', "first SET 'table.sql-dialect' = 'default'"],
  ['CREATE TABLE t (a INT, WATERMARK FOR a AS a)', 'UNSUPPORTED', 'a watermark in a Hive table'],
  ['CREATE TABLE t (a INT NOT NULL)', 'UNSUPPORTED', 'constraints'],
  ['CREATE TABLE t (a UNIONTYPE<INT, STRING>)', 'UNSUPPORTED', 'UNIONTYPE'],
  ["CREATE TABLE t (a INT) STORED BY 'x'", 'UNSUPPORTED', 'storage handlers'],
  ['CREATE TABLE t (a INT) STORED AS PARKET', 'SYNTAX', "Did you mean 'PARQUET'?"],
  ["CREATE TABLE t (a INT) ROW FORMAT DELIMITED LINES TERMINATED BY ';'", 'VALIDATION', 'lines can end only with'],
  ["LOAD DATA LOCAL INPATH 'x' INTO TABLE t", 'UNSUPPORTED', 'LOAD DATA'],
  ["INSERT OVERWRITE DIRECTORY '/x' SELECT 1", 'UNSUPPORTED', 'writing to a directory'],
  ["SELECT 'c:\\'", 'SYNTAX', 'never closed'],
])('refuses %s', (sql, code, words) => {
  expect(() => hive(sql)).toThrow(expect.objectContaining({ code, message: expect.stringContaining(words) }));
});

test("points to the dialect when it meets Hive's SQL", () => {
  for (const sql of [
    'SELECT * FROM t LATERAL VIEW explode(a) v',
    'CREATE EXTERNAL TABLE t (a INT)',
    'CREATE TABLE t (a INT) STORED AS ORC',
    'CREATE TABLE t (a INT) PARTITIONED BY (p INT)',
  ]) {
    expect(() => parseStatement(sql)).toThrow("SET 'table.sql-dialect' = 'hive'");
  }
});

test('splits by the initial dialect after a RESET', () => {
  const statements = ['RESET', "SELECT '\\';'", 'SELECT 1'];
  const script = statements.join(';\n');
  const spans = splitScript(script, undefined, 'default', 'hive');
  expect(spans.map(({ start, end }) => script.slice(start, end))).toEqual(statements);
});

test('splits a script by the strings of the dialect that is set', () => {
  const statements = [
    "SELECT '\\'",
    "set 'table.sql-dialect' = 'HIVE'",
    `SELECT '\\';', ";'"`,
    'RESET table.sql-dialect',
    "SELECT '\\'",
    'SELECT 1',
  ];
  const script = statements.join(';\n');
  expect(splitScript(script).map(({ start, end }) => script.slice(start, end))).toEqual(statements);
  expect([isCompleteStatement("SELECT '\\';"), isCompleteStatement("SELECT '\\';", 'hive')]).toEqual([true, false]);
});

test("keeps the case of a catalog's name, but not that of a table before a column's field", () => {
  const statement = hive('SELECT P.Home.City FROM Cat.Db.People P');
  expect(formatStatement(statement)).toBe('SELECT `p`.`home`.`city` FROM `Cat`.`db`.`people` AS `p`');
});
