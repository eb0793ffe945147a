import { expect, test } from 'vitest';
import { describeWith, programs } from '../../services/availability.js';
import { MARIADB, MariaDb } from '../../services/databases/mariadb.js';
import { useDatabase } from '../../services/databases/use-database.js';
import { run } from '../../support/statements.js';
import { anyDatabase } from './any-database.js';
import { columnsOf, jdbcCatalog, jdbcTable, openCatalog } from './support.js';

describeWith([MARIADB, programs('OpenSSL', 'openssl')], 'JDBC, on MariaDB', () => {
  const db = useDatabase(() => MariaDb.start({ isSecure: true }));

  anyDatabase(db, {
    quote: (name) => `\`${name.replaceAll('`', '``')}\``,
    series: (count) => `seq_1_to_${count}`,
    impatient: 'connectTimeout=1000',
    verifying: 'sslMode=VERIFY_IDENTITY',
    trustParameter: 'serverSslCert',
    async interrupt(database) {
      const [[id]] = await database.query("SELECT id FROM information_schema.processlist WHERE info LIKE '%`wide`'");
      await database.query(`KILL QUERY ${id}`);
    },
  });

  test('shows every type through the catalog, and copies it without loss', async () => {
    await db().query(`CREATE TABLE kinds (id BIGINT UNSIGNED PRIMARY KEY, tiny TINYINT UNSIGNED NOT NULL,
        plain INT UNSIGNED, flag TINYINT(1), one_bit BIT(1), bits BIT(12), huge DECIMAL(60, 1), yr YEAR, doc JSON,
        mood ENUM('sad', 'glad'), place POINT, wall DATETIME(6), instant TIMESTAMP(6) NULL,
        latin VARCHAR(5) CHARACTER SET latin1);
      CREATE TABLE copied LIKE kinds;
      INSERT INTO kinds VALUES (18446744073709551615, 255, 4294967295, 1, 1, 2049, ${'9'.repeat(50)}, 2024, '{"a": 1}',
        'glad', POINT(1, 2), '2024-02-29 01:02:03.000004', '2024-02-29 01:02:03.000005', 'é')`);
    const table = await (await openCatalog(db())).getTable({ database: 'shop', name: 'kinds' });
    expect(columnsOf(table).join(', ')).toBe(
      'id DECIMAL(20, 0) NOT NULL, tiny SMALLINT NOT NULL, plain BIGINT, flag BOOLEAN, one_bit BOOLEAN, bits BYTES, ' +
        'huge STRING, yr INT, doc STRING, mood STRING, place BYTES, wall TIMESTAMP(6), instant TIMESTAMP_LTZ(6), ' +
        'latin VARCHAR(5)',
    );
    const filter = "plain = 4294967295 AND latin IN ('é', '😀') AND mood = 'glad' AND flag AND one_bit";
    await run(jdbcCatalog(db()), 'USE CATALOG db', `INSERT INTO copied SELECT * FROM kinds WHERE ${filter}`);
    expect(await db().query('SELECT * FROM copied')).toEqual(await db().query('SELECT * FROM kinds'));
    // The server's zone is -03:30.
    expect(await run(jdbcCatalog(db()), 'SELECT id, instant FROM db.shop.kinds')).toEqual([
      '+I[18446744073709551615, 2024-02-29T04:32:03.000005Z]',
    ]);
  });

  test('shows databases, views, keys, comments and statistics', async () => {
    await db().query(`CREATE DATABASE other; USE other; CREATE VIEW \`v.1\` AS SELECT 7 AS n;
      CREATE TABLE t (a INT COMMENT 'a column', b INT, PRIMARY KEY (b, a)) COMMENT 'a table';
      CREATE TABLE IF NOT EXISTS T (c INT); INSERT INTO t SELECT 1, seq FROM seq_1_to_200; ANALYZE TABLE t`);
    const catalog = await openCatalog(db());
    const path = { database: 'other', name: 't' };
    expect(await catalog.listDatabases()).toEqual(['other', 'shop']);
    expect(await catalog.listTables('other')).toEqual(expect.arrayContaining(['t', 'v.1']));
    expect(await catalog.getTable(path)).toMatchObject({
      columns: [{ comment: 'a column' }, {}],
      primaryKey: { columns: ['b', 'a'] },
      comment: 'a table',
    });
    expect(await catalog.getTableStatistics(path)).toMatchObject({ rowCount: 200, totalSize: expect.any(Number) });
    expect(await catalog.getTableColumnStatistics(path)).toEqual({ b: { distinctCount: 200 } });
    expect(await run(jdbcCatalog(db()), 'SELECT * FROM db.other.`v.1`')).toEqual(['+I[7]']);
  });

  test('refuses a zero date, unless the URL makes it NULL', async () => {
    await db().query("CREATE TABLE zeros (id INT, ts DATETIME); INSERT INTO zeros VALUES (1, '0000-00-00')");
    const table = (parameters) =>
      jdbcTable(db(), 'zeros (id INT, ts TIMESTAMP(0))', { url: db().login.url + parameters });
    await expect(run(table(''), 'SELECT * FROM zeros')).rejects.toThrow("holds '0000-00-00 00:00:00'");
    const lenient = table('?useSSL=false&serverTimezone=UTC&zeroDateTimeBehavior=convertToNull');
    expect(await run(lenient, 'SELECT * FROM zeros WHERE ts IS NULL')).toEqual(['+I[1, null]']);
  });
});
