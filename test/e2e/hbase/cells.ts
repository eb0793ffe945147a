import { expect, test } from 'vitest';
import type { Typed } from '../../services/hbase/java-client.js';
import { run } from '../../support/statements.js';
import { type Servers, StoredTable } from './support.js';

/** A type, a value as text that casts to it and prints so, and the same for Java's `Bytes`. */
const VALUES: readonly (readonly [type: string, text: string, java: Typed])[] = [
  ['BOOLEAN', 'true', 'boolean true'],
  ['BOOLEAN', 'false', 'boolean false'],
  ['TINYINT', '-128', 'hex 80'],
  ['SMALLINT', '-2', 'short -2'],
  ['INT', '-2147483648', 'int -2147483648'],
  ['BIGINT', '-9007199254740993', 'long -9007199254740993'],
  ['BIGINT', '9223372036854775807', 'long 9223372036854775807'],
  ['BIGINT', '-1', 'long -1'],
  ['FLOAT', '0.1', 'float 0.1'],
  ['FLOAT', 'NaN', 'float NaN'],
  ['DOUBLE', '-1.5E300', 'double -1.5E300'],
  ['DOUBLE', 'NaN', 'double NaN'],
  ...['0.00', '1.27', '1.28', '-0.01', '-1.28', '-1.29', '327.68'].map(
    (text) => ['DECIMAL(10, 2)', text, `decimal ${text}`] as const,
  ),
  ['DECIMAL(38, 0)', `-${'9'.repeat(38)}`, `decimal -${'9'.repeat(38)}`],
  ['STRING', 'ä 日本 😀', 'string ä 日本 😀'],
  ['STRING', '', 'string '],
  ['DATE', '1969-12-31', 'int -1'],
  ['TIME(0)', '01:00:02', 'int 3602000'],
  ['TIMESTAMP(3)', '2024-02-29T12:34:56.789', 'long 1709210096789'],
];
const COLUMNS = `(id STRING, f ROW<${VALUES.map(([type], i) => `q${i} ${type}`).join(', ')}>)`;
const JAVA_ROW = { key: 'string 😀', ...Object.fromEntries(VALUES.map(([, , java], i) => [`f:q${i}`, java])) };

export function cells(servers: Servers): void {
  test('writes each type as Java does', async () => {
    const table = await StoredTable.create(servers);
    const values = VALUES.map(([type, text]) => `CAST('${text.replace(/(?<=\d)T/, ' ')}' AS ${type})`);
    await run(table.declare(COLUMNS), `INSERT INTO t SELECT '😀', ROW(${values.join(', ')})`);
    const types = Object.entries(JAVA_ROW).map(([column, typed]) => [column, typed.split(' ')[0]]);
    expect(await table.rows(Object.fromEntries(types))).toEqual([JAVA_ROW]);
  });

  test('reads each type as Java wrote it, under every identifier', async () => {
    const table = await StoredTable.create(servers, { rows: [JAVA_ROW] });
    for (const connector of ['hbase-1.4', 'hbase-2.2', 'hbase-2.6']) {
      expect(await run(table.declare(COLUMNS, { connector }), 'SELECT * FROM t')).toEqual([
        `+I[😀, +I[${VALUES.map(([, text]) => text).join(', ')}]]`,
      ]);
    }
  });

  test('keeps NULL as no bytes, and a NULL string as the literal', async () => {
    const table = await StoredTable.create(servers);
    const declare = (options = {}): string => table.declare('(id INT, f ROW<s STRING, n INT>)', options);
    const dash = declare({ 'null-string-literal': '-' });
    await run(declare(), 'INSERT INTO t SELECT 1, ROW(CAST(NULL AS STRING), CAST(NULL AS INT))');
    await run(dash, 'INSERT INTO t SELECT 2, CAST(NULL AS ROW<s STRING, n INT>)');
    await servers.java.put(table.name, [{ key: 'int 3', 'f:n': 'int 3' }]);
    expect(await table.rows({ key: 'int', 'f:s': 'string' })).toEqual([
      { key: 'int 1', 'f:s': 'string null', 'f:n': 'hex ' },
      { key: 'int 2', 'f:s': 'string -', 'f:n': 'hex ' },
      { key: 'int 3', 'f:n': 'hex 00000003' },
    ]);
    expect(await run(dash, 'SELECT t.f.s IS NULL, t.f.n FROM t')).toEqual([
      '+I[false, null]',
      '+I[true, null]',
      '+I[true, 3]',
    ]);
  });

  test('rounds a decimal of another scale, and reads one that is too large as NULL', async () => {
    const stored = ['1.005', '-2', '3E+2', '1000', '1E+2000000000', '1E-2000000000'];
    const rows = stored.map((text, id) => ({ key: `int ${id}`, 'f:d': `decimal ${text}` }));
    const table = await StoredTable.create(servers, { rows });
    expect(await run(table.declare('(id INT, f ROW<d DECIMAL(5, 2)>)'), 'SELECT t.f.d FROM t')).toEqual(
      ['1.01', '-2.00', '300.00', 'null', 'null', '0.00'].map((text) => `+I[${text}]`),
    );
  });

  test('names the row and the column of a cell that does not fit, or passes over that row', async () => {
    const rows = [
      { key: 'string a\u001b', 'f:n': 'string 12' },
      { key: 'string b', 'f:n': 'int 12' },
    ];
    const table = await StoredTable.create(servers, { rows });
    const select = (columns: string, options = {}): Promise<string[]> =>
      run(table.declare(columns, options), 'SELECT * FROM t');
    await expect(select('(id STRING, f ROW<n INT>)')).rejects.toThrow(
      `the row 'a\\x1B' of the HBase table '${table.name}': 'f.n' is declared INT, but its 2 bytes are '12'.`,
    );
    await expect(select('(id INT, f ROW<n BYTES>)')).rejects.toThrow("'id' is declared INT, but its 2 bytes are");
    await expect(select('(id STRING, f ROW<n BYTES, m INT NOT NULL>)')).rejects.toThrow(
      "'f.m' is declared INT NOT NULL, but it has no value.",
    );
    expect(await select('(id STRING, f ROW<n INT>)', { 'error-handling.mode': 'ignore' })).toEqual(['+I[b, +I[12]]']);
  });
}
