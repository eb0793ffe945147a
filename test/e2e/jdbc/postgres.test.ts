import { describe, expect, test } from 'vitest';
import { describeWith, programs } from '../../services/availability.js';
import { POSTGRES, Postgres } from '../../services/databases/postgres.js';
import { useDatabase } from '../../services/databases/use-database.js';
import { run, sequence } from '../../support/statements.js';
import { anyDatabase } from './any-database.js';
import { manual } from './manual.js';
import { columnsOf, jdbcCatalog, jdbcTable, openCatalog } from './support.js';

describeWith([POSTGRES, programs('OpenSSL', 'openssl')], 'JDBC, on PostgreSQL', () => {
  const db = useDatabase(() => Postgres.start({ isSecure: true }));

  anyDatabase(db, {
    quote: (name) => `"${name.replaceAll('"', '""')}"`,
    series: (count) => `generate_series(1, ${count}) AS seq`,
    impatient: 'connectTimeout=1',
    verifying: 'sslmode=verify-full',
    trustParameter: 'sslrootcert',
    interrupt: (database) =>
      database.query(`SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE application_name = 'millrace'`),
  });

  test('shows every type through the catalog, and copies it without loss', async () => {
    const columns = `id uuid PRIMARY KEY, small int2 NOT NULL, free numeric, huge numeric(50, 1), padded char(4),
      code short_code, mood mood, doc jsonb, host inet, span interval, area box, flags bit(3), old date,
      instant timestamptz, grid int8[][], blobs bytea[], moods mood[], stamps timestamp(3)[]`;
    await db().query(`CREATE SCHEMA "Sales"; CREATE TYPE mood AS ENUM ('sad', 'glad');
      CREATE DOMAIN code AS varchar(4); CREATE DOMAIN short_code AS code;
      CREATE TABLE "Sales".kinds (${columns}); CREATE TABLE copied (${columns});
      INSERT INTO "Sales".kinds VALUES ('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', 1, 0.5, 1e45, 'ab', 'x', 'glad',
        '{"a": [1, "\\""]}', '10.0.0.1', '1 day', '(1,1),(0,0)', '101', '0044-03-15 BC', '1880-01-01 00:00:00.000001Z',
        '{{9223372036854775807,NULL},{1,2}}', ARRAY['\\x00ff'::bytea], '{sad}', '{"12345-01-01 01:02:03.456"}')`);
    const table = await (await openCatalog(db())).getTable({ database: 'shop', name: 'Sales.kinds' });
    expect(columnsOf(table).join(', ')).toBe(
      'id STRING NOT NULL, small SMALLINT NOT NULL, free DECIMAL(38, 18), huge STRING, padded CHAR(4), ' +
        'code VARCHAR(4), mood STRING, doc STRING, host STRING, span STRING, area STRING, flags STRING, old DATE, ' +
        'instant TIMESTAMP_LTZ(6), grid ARRAY<ARRAY<BIGINT>>, blobs ARRAY<BYTES>, moods ARRAY<STRING>, ' +
        'stamps ARRAY<TIMESTAMP(3)>',
    );
    const filter = "id IN ('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', 'no uuid') AND host = '10.0.0.1' AND mood = 'glad'";
    await run(jdbcCatalog(db()), 'USE CATALOG db', `INSERT INTO copied SELECT * FROM \`Sales.kinds\` WHERE ${filter}`);
    await db().query('UPDATE copied SET free = trim_scale(free)');
    expect(await db().query('SELECT * FROM copied')).toEqual(await db().query('SELECT * FROM "Sales".kinds'));
  });

  test('shows databases, schemas, views, keys, comments and statistics', async () => {
    await db().query('CREATE DATABASE "an other/db"');
    await db().query(
      `CREATE SCHEMA s; CREATE TABLE s.t (a int, b int, c int, PRIMARY KEY (b, a)); CREATE VIEW v AS SELECT 7 AS n;
      COMMENT ON TABLE s.t IS 'a table'; COMMENT ON COLUMN s.t.a IS 'a column';
      INSERT INTO s.t SELECT n, n % 4, NULLIF(n % 2, 0) FROM generate_series(1, 200) n; ANALYZE s.t`,
      'an other/db',
    );
    const catalog = await openCatalog(db());
    const path = { database: 'an other/db', name: 's.t' };
    expect(await catalog.listDatabases()).toEqual(['an other/db', 'postgres', 'shop']);
    expect(await catalog.listTables(path.database)).toEqual(['public.v', 's.t']);
    expect(await catalog.getTable(path)).toMatchObject({
      columns: [{ comment: 'a column' }, {}, {}],
      primaryKey: { name: 't_pkey', columns: ['b', 'a'] },
      comment: 'a table',
    });
    expect(await catalog.getTableStatistics(path)).toMatchObject({ rowCount: 200, totalSize: expect.any(Number) });
    expect(await catalog.getTableColumnStatistics(path)).toMatchObject({
      a: { distinctCount: 200, nullCount: 0, averageLength: 4 },
      b: { distinctCount: 4 },
      c: { nullCount: 100 },
    });
    expect(await catalog.getTableStatistics({ ...path, name: 'v' })).toEqual({});
    expect(await run(jdbcCatalog(db()), 'SELECT * FROM db.`an other/db`.v')).toEqual(['+I[7]']);
  });

  test.each([
    ['Europe/Berlin', '2024-01-01 11:00:00.5', '2024-07-01 10:00:00', '2024-10-27 00:30:00'],
    ['GMT+08:00', '2024-01-01 04:00:00.5', '2024-07-01 04:00:00', '2024-10-26 18:30:00'],
  ])('takes a TIMESTAMP over a timestamptz for the time in %s', async (zone, ...inUtc) => {
    await db().query('DROP TABLE IF EXISTS zoned; CREATE TABLE zoned (ts timestamptz)');
    const script = [`SET 'table.local-time-zone' = '${zone}'`, jdbcTable(db(), 'zoned (ts TIMESTAMP(3))')];
    const times = ['2024-01-01 12:00:00.5', '2024-07-01 12:00:00.0', '2024-10-27 02:30:00.0'];
    await run(...script, `INSERT INTO zoned VALUES ${times.map((time) => `(TIMESTAMP '${time}')`)}`);
    expect((await db().query("SELECT ts AT TIME ZONE 'UTC' FROM zoned")).flat()).toEqual(inUtc);
    expect(await run(...script, 'SELECT CAST(ts AS STRING) FROM zoned')).toEqual(times.map((time) => `+I[${time}00]`));
  });

  test('lets the last row win among keys that only the database takes for equal', async () => {
    await db().query('CREATE TABLE padded (k char(3) PRIMARY KEY, n int)');
    await run(
      sequence(3),
      jdbcTable(db(), 'padded (k STRING PRIMARY KEY NOT ENFORCED, n INT)'),
      "INSERT INTO padded SELECT 'a' || REPEAT(' ', MOD(n, 2)), n FROM source",
    );
    expect(await db().query('SELECT n FROM padded')).toEqual([['2']]);
  });

  test('explains a key that the database lacks, and a value that SQL lacks', async () => {
    await db().query(
      "CREATE SCHEMA other; CREATE TABLE other.loose (d date); INSERT INTO other.loose VALUES ('infinity')",
    );
    const url = `${db().login.url}?currentSchema=other&sslmode=disable`;
    const table = jdbcTable(db(), 'loose (d DATE PRIMARY KEY NOT ENFORCED)', { url });
    await expect(run(table, "INSERT INTO loose VALUES (DATE '2024-01-01')")).rejects.toThrow('or a unique index');
    await expect(run(table, 'SELECT * FROM loose')).rejects.toThrow("holds 'infinity', which is no DATE");
  });

  describe('the manual', () => manual(db));
});
