import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { inspect } from 'node:util';
import type { MillraceError } from '@millrace/core';
import { TableEnvironment } from '@millrace/table';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { type Database, PASSWORD } from '../../services/databases/database.js';
import { freePort } from '../../services/free-port.js';
import { eventually, range, run, sequence, start, type TableOptions } from '../../support/statements.js';
import { jdbcCatalog, jdbcTable } from './support.js';

/** How a database spells what the tests need. */
export interface Spelling {
  quote(name: string): string;
  /** A table of the numbers from 1 to `count`, in the column `seq`. */
  series(count: number): string;
  /** URL parameters: a wait of one second for a connection, and a demand for a certificate that is trusted. */
  readonly impatient: string;
  readonly verifying: string;
  readonly trustParameter: string;
  /** Makes the server fail the running query that reads the table `wide`. */
  interrupt(database: Database): Promise<unknown>;
}

const failureOf = (running: Promise<unknown>): Promise<MillraceError> =>
  running.then(
    () => expect.unreachable('It did not fail.'),
    (error) => error,
  );

/** What holds for every dialect. */
export function anyDatabase(db: () => Database, spelling: Spelling): void {
  describe('reading', () => reading(db, spelling));
  describe('writing', () => writing(db, spelling));
  describe('connecting', () => connecting(db, spelling));
}

function reading(db: () => Database, { series, interrupt }: Spelling): void {
  test('pushes down columns, filters and limits, so that rows which cannot be read are never seen', async () => {
    await db().query(`CREATE TABLE pushed (id INT PRIMARY KEY, n INT, tag VARCHAR(9));
      INSERT INTO pushed VALUES (1, 1, 'a'), (2, 2, 'A'), (3, 300, 'b')`);
    const table = (options?: TableOptions): string =>
      jdbcTable(db(), 'pushed (id INT, n TINYINT, tag STRING)', options);
    expect(await run(table(), "SELECT n FROM pushed WHERE tag = 'a' OR id IN (2, 7)")).toEqual(['+I[1]', '+I[2]']);
    expect(await run(table(), "SELECT n FROM pushed WHERE tag = 'A'")).toEqual(['+I[2]']);
    expect(await run(table(), 'SELECT n FROM pushed LIMIT 2')).toEqual(['+I[1]', '+I[2]']);
    expect(await run(table(), 'SELECT id FROM pushed')).toHaveLength(3);
    await expect(
      run(table({ 'filter.handling.policy': 'never' }), 'SELECT n FROM pushed WHERE id = 1'),
    ).rejects.toThrow("The column 'n' of 'pushed' holds '300', which is no TINYINT.");
  });

  test('filters on the values as they are declared, where the database holds more digits', async () => {
    await db().query(`CREATE TABLE finer (price DECIMAL(9, 4), at_time TIME(6));
      INSERT INTO finer VALUES (1.2349, '10:00:00.5')`);
    const table = jdbcTable(db(), 'finer (price DECIMAL(9, 2), at_time TIME(0))');
    const query = "SELECT * FROM finer WHERE price = 1.23 AND at_time <= TIME '10:00:00'";
    expect(await run(table, query)).toEqual(['+I[1.23, 10:00]']);
  });

  test('reads each row between the bounds once, in partitions and threads', async () => {
    await db().query(`CREATE TABLE parts AS SELECT seq AS id, seq * 0.25 AS quarter,
      CAST('2024-01-01' AS DATE) AS since FROM ${series(100)}`);
    const ids = async (column: string, lower: string, upper: string): Promise<number[]> => {
      const table = jdbcTable(db(), 'parts (id INT, quarter DECIMAL(9, 2), since DATE)', {
        'scan.partition.column': column,
        'scan.partition.num': '7',
        'scan.partition.lower-bound': lower,
        'scan.partition.upper-bound': upper,
      });
      const rows = await run("SET 'parallelism.default' = '2'", table, 'SELECT id FROM parts WHERE id <> 50');
      return rows.map((row) => Number(row.slice(3, -1))).sort((a, b) => a - b);
    };
    const between = (first: number, last: number): number[] => range(first, last + 1).filter((id) => id !== 50);
    expect(await ids('id', '-9223372036854775808', '9223372036854775807')).toEqual(between(1, 100));
    expect(await ids('quarter', '2', '20')).toEqual(between(8, 80));
    expect(await ids('since', '2023-12-30', '2024-01-01')).toEqual(between(1, 100));
  });

  test.each(['interrupted', 'crashed'])('fails, and does not end early, when a scan is %s', async (how) => {
    await db().query(`CREATE OR REPLACE VIEW wide AS SELECT REPEAT('x', 4000) AS filler FROM ${series(200_000)}`);
    const env = TableEnvironment.create();
    await env.executeSql(jdbcTable(db(), 'wide (filler STRING)'));
    const consume = async (): Promise<void> => {
      let count = 0;
      for await (const _ of (await env.executeSql('SELECT * FROM wide')).collect()) {
        if (count++ === 0) await (how === 'crashed' ? db().restart() : interrupt(db()));
      }
    };
    await expect(consume()).rejects.toMatchObject({ code: 'IO', message: expect.stringContaining("Reading 'wide'") });
  });

  test('joins by look-ups, and keeps answers where the table has a cache', async () => {
    await db().query(`CREATE TABLE names (id BIGINT PRIMARY KEY, name VARCHAR(9));
      INSERT INTO names VALUES (0, 'old'), (9007199254740992, 'near'), (9007199254740993, 'exact')`);
    const names = (options?: TableOptions): string => jdbcTable(db(), 'names (id BIGINT, name STRING)', options);
    const join = (key: string): string => `SELECT name FROM (SELECT ${key} AS k, PROCTIME() AS pt FROM source) s
      LEFT JOIN names FOR SYSTEM_TIME AS OF s.pt ON names.id = s.k`;
    expect(await run(sequence(2), names(), join('n + 9007199254740993'))).toEqual(['+I[exact]', '+I[null]']);

    const watch = (options?: TableOptions) =>
      start(sequence(1e6, 50), names(options), join('CAST(n AS BIGINT) / 1000000'));
    const fresh = await watch();
    const cached = await watch({ 'lookup.cache': 'PARTIAL', 'lookup.partial-cache.max-rows': '10' });
    const older = await watch({ 'lookup.cache.max-rows': '10', 'lookup.cache.ttl': '1 h' });
    await eventually(() => expect([fresh, cached, older].map(({ rows }) => rows[0])).toEqual(Array(3).fill('+I[old]')));
    await db().restart();
    await db().query("UPDATE names SET name = 'new' WHERE id = 0");
    await eventually(() => expect(fresh.rows.slice(-10)).toEqual(Array(10).fill('+I[new]')));
    expect(new Set([...cached.rows, ...older.rows])).toEqual(new Set(['+I[old]']));
  });
}

function writing(db: () => Database, { quote }: Spelling): void {
  test('keeps names and values as text, however they are spelled', async () => {
    const [table, column] = ['Odd "ta`ble"; --.?', 'it\'s $1 ? "`'];
    await db().query(`CREATE TABLE ${quote(table)} (${quote(column)} VARCHAR(99) PRIMARY KEY, camelcase INT)`);
    const name = `\`${column.replaceAll('`', '``')}\``;
    const declared = jdbcTable(db(), `t (${name} STRING PRIMARY KEY NOT ENFORCED, camelCase INT)`, {
      'table-name': `"${table.replaceAll('"', '""')}"`,
    });
    const value = "'\\''); DROP TABLE t; -- \"},{'";
    await run(declared, `INSERT INTO t VALUES (${value}, 1), ('other', 2)`);
    expect(await run(declared, `SELECT * FROM t WHERE ${name} = ${value}`)).toEqual([
      '+I[\\\'); DROP TABLE t; -- "},{, 1]',
    ]);
  });

  test('upserts and deletes by a key of several columns', async () => {
    await db().query('CREATE TABLE counts (k BIGINT, tag VARCHAR(9), total BIGINT, PRIMARY KEY (tag, k))');
    const table = jdbcTable(db(), 'counts (k BIGINT, tag STRING, total BIGINT, PRIMARY KEY (k, tag) NOT ENFORCED)');
    // Neighbours that a DOUBLE cannot tell apart.
    const key = 'MOD(n, 3000) + 9007199254740992';
    const insert = `INSERT INTO counts SELECT ${key}, 'a', COUNT(*) FROM source GROUP BY ${key} HAVING COUNT(*) < 3`;
    await run(sequence(6001), table, insert);
    const summary = 'SELECT COUNT(*), MIN(k), MIN(total), MAX(total) FROM counts';
    expect(await db().query(summary)).toEqual([['2999', '9007199254740993', '2', '2']]);
    await run(sequence(8999), table, insert);
    expect(await db().query(summary)).toEqual([['1', '9007199254743991', '2', '2']]);
  });

  test('flushes by the number of rows, or by time', async () => {
    await db().query('CREATE TABLE by_rows (n INT); CREATE TABLE by_time (n INT); CREATE TABLE held (n INT)');
    const write = (name: string, rows: string, interval: string) =>
      start(
        sequence(1e6, 50),
        jdbcTable(db(), `${name} (n INT)`, {
          'sink.buffer-flush.max-rows': rows,
          'sink.buffer-flush.interval': interval,
        }),
        `INSERT INTO ${name} SELECT n FROM source`,
      );
    await write('held', '0', '0');
    await write('by_rows', '5', '0');
    await write('by_time', '0', '50 ms');
    const has = async (name: string): Promise<boolean> => (await db().query(`SELECT n FROM ${name}`)).length > 0;
    await eventually(async () => expect([await has('by_rows'), await has('by_time')]).toEqual([true, true]));
    expect(await has('held')).toBe(false);
  });

  test('refuses a value that does not fit, and writes no part of its flush', async () => {
    await db().query('CREATE TABLE narrow (tag VARCHAR(3))');
    const insert = "INSERT INTO narrow VALUES ('abc'), ('abcd')";
    const error = await failureOf(run(jdbcTable(db(), 'narrow (tag STRING)'), insert));
    expect(error).toMatchObject({
      code: 'BAD_RECORD',
      message: expect.stringMatching(/Writing to 'narrow'.*too long/),
    });
    expect(await db().query('SELECT * FROM narrow')).toEqual([]);
  });

  test('outlasts a restart of the server by its retries alone', async () => {
    await db().query('CREATE TABLE steady (n INT PRIMARY KEY)');
    const table = jdbcTable(db(), 'steady (n INT PRIMARY KEY NOT ENFORCED)');
    await start(sequence(1e8, 2000), table, 'INSERT INTO steady SELECT n FROM source');
    const state = async (): Promise<number[]> =>
      (await db().query('SELECT COUNT(*), MAX(n) + 1 FROM steady'))[0].map(Number);
    await eventually(async () => expect((await state())[0]).toBeGreaterThan(0));
    await db().restart();
    const [before] = await state();
    await eventually(async () => expect((await state())[0]).toBeGreaterThan(before + 500));
    const [count, next] = await state();
    expect(count).toBe(next);
  });
}

function connecting(db: () => Database, { impatient, verifying, trustParameter }: Spelling): void {
  const select = async (options: TableOptions, columns = 'n INT'): Promise<string[]> => {
    await db().query('CREATE OR REPLACE VIEW single AS SELECT 1 AS n');
    return run(jdbcTable(db(), `single (${columns})`, options), 'SELECT * FROM single');
  };
  const urlAt = (port: number): string => db().login.url.replace(String(db().port), String(port));

  test('names the address and the option where nothing listens, or nothing answers', async () => {
    const closed = await freePort();
    expect((await failureOf(select({ url: urlAt(closed) }))).message).toMatch(
      new RegExp(`Cannot connect to \\w+ at 127.0.0.1:${closed}: .*ECONNREFUSED.*\nCheck the option 'url'`),
    );
    const silent = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
    onTestFinished(() => void silent.close());
    await once(silent, 'listening');
    const url = `${urlAt((silent.address() as AddressInfo).port)}?${impatient}`;
    await expect(select({ url })).rejects.toThrow('no answer within 1000 ms');
  });

  test('tells of a refused login without the password', async () => {
    const wrong = 'not-the-Mill-3';
    for (const running of [
      () => select({ password: wrong }),
      () => select({ url: `${db().login.url}?password=${wrong}`, password: undefined }),
      () => run(jdbcCatalog(db(), { password: wrong })),
      () => select({ password: undefined }),
    ]) {
      const error = await failureOf(running());
      expect(error.message).toMatch(new RegExp(`127.0.0.1:${db().port} refused the login: .*'password'`, 's'));
      expect(inspect(error, { depth: 9 })).not.toContain(wrong);
    }
  });

  test('says which database, table or column is missing', async () => {
    await expect(select({ url: `${db().baseUrl}/nowhere` })).rejects.toThrow("has no database 'nowhere'");
    await expect(run(jdbcCatalog(db(), { 'default-database': 'nowhere' }))).rejects.toThrow("'default-database'");
    await expect(select({ 'table-name': 'nothing' })).rejects.toThrow("has no table 'nothing'");
    await expect(select({}, 'm INT')).rejects.toThrow("has no column 'm'.\nIts columns are 'n'.");
  });

  test("checks the server's certificate when the URL asks for that", async () => {
    const url = `${db().login.url}?${verifying}`;
    await expect(select({ url })).rejects.toThrow(/self.signed certificate/);
    const trusting = `${url}&${trustParameter}=${db().certificate}`;
    expect(await select({ url: trusting })).toEqual(['+I[1]']);
    await expect(select({ url: trusting.replace('127.0.0.1', 'localhost') })).rejects.toThrow('does not match');
  });

  test("shows no password of a catalog's table, and keeps a reference to a variable", async () => {
    await select({});
    for (const statement of ['SHOW CREATE TABLE db.shop.single', 'EXPLAIN SELECT * FROM db.shop.single']) {
      const shown = (await run(jdbcCatalog(db()), statement)).join();
      expect(shown).toContain('single');
      expect(shown).not.toContain(PASSWORD);
    }
    vi.stubEnv('MILL_PASSWORD', PASSWORD);
    onTestFinished(() => void vi.unstubAllEnvs());
    const password = `\${env:MILL_PASSWORD}`;
    expect(await run(jdbcCatalog(db(), { password }), 'SELECT * FROM db.shop.single')).toEqual(['+I[1]']);
    expect((await run(jdbcCatalog(db(), { password }), 'SHOW CREATE TABLE db.shop.single')).join()).toContain(password);
  });
}
