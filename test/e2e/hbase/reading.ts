import { type Filter, Types } from '@millrace/core';
import { expect, test } from 'vitest';
import type { JavaRow } from '../../services/hbase/java-client.js';
import { createTable, eventually, numbersIn, range, run } from '../../support/statements.js';
import { TestBed } from '../../support/test-bed.js';
import { batchesOf, keysIn, sourceOf, splitsOf } from './direct.js';
import { counter, hbaseOptions, NUMBERS, numbered, type Servers, StoredTable } from './support.js';

const JOIN = 'SELECT n, t.f.n FROM source LEFT JOIN t FOR SYSTEM_TIME AS OF pt ON n = id';

export function reading(servers: Servers): void {
  let made: Promise<StoredTable> | undefined;
  /** The keys from -3000 to 2999, in six regions. */
  function numbers(): Promise<StoredTable> {
    const splitKeys = [1000, 2000, 5000, -2000, -1000].map((key) => `int ${key}`);
    made ??= StoredTable.create(servers, { splitKeys, rows: numbered(-3000, 3000) });
    return made;
  }

  test('scans every region, on one thread or several', async () => {
    const table = await numbers();
    expect(await splitsOf(sourceOf(table.options()), 2)).toHaveLength(6);
    for (const threads of [1, 2]) {
      const rows = await run(`SET 'parallelism.default' = '${threads}'`, table.declare(), 'SELECT t.f.n FROM t');
      expect(numbersIn(rows)).toEqual(range(-3000, 3000));
    }
  });

  test('fetches only the keys that a filter allows', async () => {
    const table = await numbers();
    const fetched = (...filters: Filter[]): Promise<unknown[]> =>
      keysIn(batchesOf(sourceOf(table.options()).withFilters(filters)));
    const from = (value: number): Filter => ({ kind: 'comparison', column: 0, operator: '>=', value });
    const below = (value: number): Filter => ({ kind: 'comparison', column: 0, operator: '<', value });
    expect(await fetched(from(998), below(1002))).toEqual([998, 999, 1000, 1001]);
    expect(await fetched(from(-2), below(2))).toEqual([0, 1, -2, -1]);
    expect(await fetched({ kind: 'in', column: 0, values: [-1000, 4000, 7] })).toEqual([7, -1000]);
    expect(await fetched(from(5), below(5))).toEqual([]);
  });

  test("is given a query's filters and columns, and so never sees the cells outside them", async () => {
    const rows: JavaRow[] = [
      { key: 'string a', 'f:n': 'string bad' },
      { key: 'string b', 'f:n': 'int 2', 'g:n': 'string bad' },
      { key: 'string b\u0000', 'f:n': 'int 3', 'f:other': 'string undeclared' },
      { key: 'string c', 'f:n': 'string bad' },
      { key: 'string d', 'g:n': 'int 5' },
    ];
    const table = await StoredTable.create(servers, { families: ['f', 'g'], rows });
    const declared = table.declare('(f ROW<n INT>, id STRING, g ROW<n INT>)');
    expect(await run(declared, "SELECT t.f.n FROM t WHERE id > 'a' AND id < 'c'")).toEqual(['+I[2]', '+I[3]']);
    expect(await run(declared, "SELECT * FROM t WHERE id = 'd'")).toEqual(['+I[+I[null], d, +I[5]]']);
    expect(await run(declared, 'SELECT id FROM t')).toHaveLength(5);
    expect((await run(declared, 'SELECT COUNT(*) FROM t')).at(-1)).toBe('+U[5]');
  });

  test('joins the parts of rows that are larger than a page, and goes on after the longest key', async () => {
    const qualifiers = range(0, 20).map((i) => `q${i}`);
    const keys = ['a', 'b'.repeat(32_767), 'c'];
    const text = (key: string, qualifier: string): string => `${key[0]}${qualifier}`.repeat(50);
    const rows = keys.map((key) => ({
      key: `string ${key}`,
      ...Object.fromEntries(qualifiers.map((name) => [`f:${name}`, `string ${text(key, name)}`])),
    }));
    const table = await StoredTable.create(servers, { rows });
    const source = sourceOf(table.options({ 'properties.hbase.client.scanner.max.result.size': '1000' }), [
      { name: 'id', type: Types.STRING },
      { name: 'f', type: Types.row(qualifiers.map((name) => ({ name, type: Types.STRING }))) },
    ]);
    const read = [];
    for await (const batch of batchesOf(source)) read.push(...batch.rows);
    expect(read).toEqual(keys.map((key) => [key, qualifiers.map((name) => text(key, name))]));
    const after = source.withFilters([{ kind: 'comparison', column: 0, operator: '>', value: keys[1] }]);
    expect(await keysIn(batchesOf(after))).toEqual(['c']);
  });

  test('reads a table in a namespace, and not those whose names start alike', async () => {
    for (const [id, name] of ['bank:rates', 'rates', 'rates-old', 'rates2'].entries()) {
      await servers.java.createTable(name, ['f']);
      await servers.java.put(name, numbered(id, id + 1));
    }
    const read = (name: string): Promise<string[]> =>
      run(createTable(`t ${NUMBERS}`, hbaseOptions(servers, name)), 'SELECT id FROM t');
    expect([await read('bank:rates'), await read('default:rates')]).toEqual([['+I[0]'], ['+I[1]']]);
    await expect(read('rate')).rejects.toThrow("HBase has no table 'rate'.");
  });

  test('looks up keys across regions, in the order of the rows that ask', async () => {
    const rows = await run((await numbers()).declare(), counter(-3010, 3010), JOIN);
    expect(rows).toEqual(range(-3010, 3010).map((n) => `+I[${n}, ${n >= -3000 && n < 3000 ? n : null}]`));
  });

  test('finds no row for a key that HBase cannot hold', async () => {
    const table = await StoredTable.create(servers, { rows: [{ key: 'string x', 'f:n': 'int 1' }] });
    const keys = `SELECT CASE n WHEN 2 THEN REPEAT('x', 40000) ELSE REPEAT('x', MOD(n, 2)) END AS k, pt FROM source`;
    const join = `SELECT id FROM (${keys}) LEFT JOIN t FOR SYSTEM_TIME AS OF pt ON k = id`;
    const rows = await run(table.declare('(id STRING, f ROW<n INT>)'), counter(0, 3), join);
    expect(rows).toEqual(['+I[null]', '+I[x]', '+I[null]']);
  });

  test.each([
    [{}, 2],
    [{ 'lookup.cache': 'PARTIAL', 'lookup.partial-cache.expire-after-write': '1 min' }, 1],
    [{ 'lookup.cache.max-rows': '10', 'lookup.cache.ttl': '1 min' }, 1],
  ])('with the options %j, a second look-up gives version %i', async (options, second) => {
    const table = await StoredTable.create(servers);
    const bed = new TestBed();
    const [feed] = await bed.source('source (n INT, pt AS PROCTIME())');
    await bed.env.executeSql(table.declare(NUMBERS, options));
    const query = await bed.query(JOIN);
    const rows: string[] = [];
    for (const version of [1, 2, 3]) {
      await servers.java.put(table.name, [{ key: 'int 0', 'f:n': `int ${version}` }]);
      if (version === 3) await bed.clock.advance(61_000);
      await feed.insert([0]);
      await eventually(() => expect(rows.push(...query.take())).toBe(version));
    }
    expect(rows).toEqual(['+I[0, 1]', `+I[0, ${second}]`, '+I[0, 3]']);
  });
}
