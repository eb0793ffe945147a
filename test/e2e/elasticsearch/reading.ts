import { expect, test } from 'vitest';
import { eventually, numbersIn, range, run, sequence, type TableOptions } from '../../support/statements.js';
import type { Store } from './support.js';

export function reading(store: Store): void {
  const numbers = async (options: TableOptions, rest = ''): Promise<number[]> =>
    numbersIn(await run(store.table('t (n INT)', options), `SELECT n FROM t ${rest}`));

  test('gives every digit and character of what others wrote, and the metadata', async () => {
    await store.createIndex('exact');
    const source = `{ "big": 9007199254740993, "price": 12345678901234567890.123456789,
      "s": "\\"_source\\":{\\\\ 😀", "inner": { "_source": { "n": 1 } } }`;
    await store.put('exact', encodeURIComponent('"_source":{'), source);
    const definition = `t (big BIGINT, price DECIMAL(38, 9), s STRING, \`inner\` ROW<_source ROW<n INT>>,
      id STRING METADATA, i STRING METADATA FROM 'index')`;
    expect(
      await run(store.table(definition, { index: 'exa*' }), 'SELECT big, price, s, `inner`._source.n, id, i FROM t'),
    ).toEqual(['+I[9007199254740993, 12345678901234567890.123456789, "_source":{\\ 😀, 1, "_source":{, exact]']);
  });

  test('reads all shards in pages, on two threads too, and leaves no scroll open', async () => {
    await store.createIndex('paged', {}, 3);
    const options = { index: 'paged', 'scan.fetch-size': '70' };
    const table = store.table('t (n INT)', options);
    await run(sequence(1000), table, 'INSERT INTO t SELECT n FROM source');
    expect(await numbers(options)).toEqual(range(0, 1000));
    expect(numbersIn(await run("SET 'parallelism.default' = '2'", table, 'SELECT n FROM t'))).toEqual(range(0, 1000));
    expect(await run("SET 'execution.runtime-mode' = 'batch'", table, 'SELECT COUNT(*) FROM t')).toEqual(['+I[1000]']);
    expect(await numbers(options, 'LIMIT 100')).toHaveLength(100);
    await eventually(async () =>
      expect(await store.server.request('GET', 'paged/_stats/search')).not.toMatch(/"scroll_current":[1-9]/),
    );
  });

  test("reads what a dynamic name stands for, and keeps to an alias's filter", async () => {
    const aliases = { large: { filter: { range: { n: { gt: 1 } } } } };
    for (const [index, n] of Object.entries({ 'part-a': 0, 'part-b': 2 })) {
      await store.createIndex(index, { n: { type: 'long' } }, 1, { aliases });
      for (const id of [n + 1, n + 2]) await store.put(index, id, { n: id });
    }
    expect(await numbers({ index: 'part-{n}' })).toEqual([1, 2, 3, 4]);
    expect(await numbers({ index: 'large' })).toEqual([2, 3, 4]);
    expect(await numbers({ index: 'none-*' })).toEqual([]);
  });

  test('leaves filters to the server, and loses no row that it has not indexed', async () => {
    const s = { type: 'text', fields: { keyword: { type: 'keyword', ignore_above: 3 } } };
    const n = { type: 'byte', ignore_malformed: true };
    await store.createIndex('filtered', { n, s, ts: { type: 'date' }, bad: { type: 'keyword' } });
    await store.put('filtered', 1, { n: 1, s: 'A', ts: '2024-01-01T00:00:00.900Z', bad: 1 });
    await store.put('filtered', 2, { n: 300, s: 'long', ts: '2024-01-02T00:00:00Z', bad: 2 });
    // A query that were given this document would fail.
    await store.put('filtered', 3, { n: -1, s: 'a', ts: '2023-01-01T00:00:00Z', bad: 'three' });
    const table = store.table('t (n INT, s STRING, ts TIMESTAMP_LTZ(0), bad INT)', {
      index: 'filtered',
      'json.timestamp-format.standard': 'ISO-8601',
    });
    const where = async (condition: string): Promise<number[]> =>
      numbersIn(await run(table, `SELECT bad FROM t WHERE ${condition}`));
    const newYear = "CAST(TIMESTAMP '2024-01-01 00:00:00' AS TIMESTAMP_LTZ(0))";
    expect(await where('n > 0')).toEqual([1, 2]);
    expect(await where("s IN ('A', 'long')")).toEqual([1, 2]);
    expect(await where(`ts = ${newYear}`)).toEqual([1]);
    expect(await where(`ts > ${newYear} OR n = 1`)).toEqual([1, 2]);
    await expect(where('n < 0')).rejects.toThrow("index 'filtered', document '3', column 'bad'");
  });

  test.each([
    ['an indexed column', 'n = MOD(source.n, 50)', {}],
    ['more rows than a reply holds', 'n = MOD(source.n, 50)', { 'scan.fetch-size': '10' }],
    ['text, with a cache', "s = 'No. ' || CAST(MOD(source.n, 50) AS STRING)", { 'lookup.cache': 'PARTIAL' }],
    ['a column that the server cannot match', 'd = CAST(MOD(source.n, 50) AS DECIMAL(5, 2))', {}],
  ])('serves a lookup join on %s', async (title, condition, options) => {
    const index = `looked-up-${title.length}`;
    await store.createIndex(index);
    const table = store.table('t (v INT, n INT, s STRING, d DECIMAL(5, 2))', {
      index,
      'lookup.partial-cache.max-rows': '10',
      ...options,
    });
    const fill = "INSERT INTO t SELECT n, n / 2, 'No. ' || CAST(n / 2 AS STRING), n / 2 FROM source";
    await run(sequence(60), table, fill);
    const rows = await run(
      sequence(100).replace('n INT', 'n INT, p AS PROCTIME()'),
      table,
      `SELECT source.n, v FROM source LEFT JOIN t FOR SYSTEM_TIME AS OF source.p ON t.${condition}`,
    );
    const matches = (n: number): unknown[] => (n % 50 < 30 ? [2 * (n % 50), 2 * (n % 50) + 1] : [null]);
    expect(rows.sort()).toEqual(
      range(0, 100)
        .flatMap((n) => matches(n).map((v) => `+I[${n}, ${v}]`))
        .sort(),
    );
  });

  test('says that an index is missing', async () => {
    await expect(numbers({ index: 'absent' })).rejects.toMatchObject({
      code: 'NOT_FOUND',
      message: expect.stringContaining(`Cannot read index 'absent': Elasticsearch at ${store.server.url} answered 404`),
    });
  });
}
