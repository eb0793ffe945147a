import { expect, test } from 'vitest';
import { range, run, sequence, type TableOptions } from '../../support/statements.js';
import { GROUPED, groupedContents, type Store, TOTALS } from './support.js';

export function writing(store: Store): void {
  test('appends rows, equal ones too, from two threads', async () => {
    await store.createIndex('appended');
    const table = store.table('t (n INT)', { index: 'appended', 'sink.bulk-flush.max-size': '20 kb' });
    await run("SET 'parallelism.default' = '2'", sequence(2000), table, 'INSERT INTO t SELECT n / 2 FROM source');
    expect(await store.numbers('appended')).toEqual(range(0, 1000).flatMap((n) => [n, n]));
  });

  test.each(['1000', '7'])('keeps the result of an updating query, in requests of %s actions', async (actions) => {
    const index = `totals-${actions}`;
    await store.createIndex(index);
    await run(sequence(1000), store.table(TOTALS, { index, 'sink.bulk-flush.max-actions': actions }), GROUPED);
    expect(await store.contents(index)).toEqual(groupedContents(index));
  });

  test("merges a row into its key's document, or replaces that", async () => {
    await store.createIndex('merged');
    const insert = (values: string, options?: TableOptions): Promise<unknown> =>
      run(
        store.table('t (k INT PRIMARY KEY NOT ENFORCED, a INT, b INT)', { index: 'merged', ...options }),
        `INSERT INTO t VALUES ${values}`,
      );
    for (const k of [1, 2, 3]) await store.put('merged', k, { other: 'kept', a: 0 });
    await insert('(1, 1, 1), (1, NULL, 2)');
    await insert('(2, 1, 1), (2, NULL, 2)', { 'json.encode.ignore-null-fields': 'true' });
    await insert('(3, 1, 1), (3, NULL, 2)', { 'sink.upsert-mode': 'replace' });
    expect(await store.contents('merged')).toEqual({
      'merged/1': { other: 'kept', k: 1, a: null, b: 2 },
      'merged/2': { other: 'kept', k: 2, a: 1, b: 2 },
      'merged/3': { k: 3, a: null, b: 2 },
    });
  });

  test('names indices and documents after their rows', async () => {
    const definition = 't (region STRING, id BIGINT, ts TIMESTAMP_LTZ(3), PRIMARY KEY (id, region) NOT ENFORCED)';
    await run(
      "SET 'table.local-time-zone' = 'Asia/Tokyo'",
      store.table(definition, { index: 'daily-{region}-{ts|yyyy.MM.dd}', 'document-id.key-delimiter': '"/' }),
      "INSERT INTO t VALUES ('é', 9007199254740993, TO_TIMESTAMP_LTZ(54000000, 3))",
    );
    expect(Object.keys(await store.contents('daily-*'))).toEqual(['daily-é-1970.01.02/9007199254740993"/é']);
  });

  test('moves a row whose index changes, and leaves nothing behind', async () => {
    for (const index of ['size-small', 'size-large']) await store.createIndex(index);
    await store.put('size-small', 2, { other: 'kept' });
    await run(
      store.table('t (k INT PRIMARY KEY NOT ENFORCED, n BIGINT, size STRING)', {
        index: 'size-{size}',
        'sink.bulk-flush.max-actions': '1',
      }),
      `INSERT INTO t SELECT k, COUNT(*), IF(COUNT(*) > 2, 'large', 'small')
        FROM (VALUES (1), (2), (1), (2), (1)) v (k) GROUP BY k`,
    );
    expect(await store.contents('size-*')).toEqual({
      'size-large/1': { k: 1, n: 3, size: 'large' },
      'size-small/2': { k: 2, n: 2, size: 'small', other: 'kept' },
    });
  });

  test('says which row was refused and why, or drops it when told to', async () => {
    await store.createIndex('strict', { n: { type: 'integer' } });
    const insert = (values: string, options?: TableOptions): Promise<unknown> =>
      run(
        store.table('t (k STRING PRIMARY KEY NOT ENFORCED, n STRING)', { index: 'strict', ...options }),
        `INSERT INTO t VALUES ${values}`,
      );
    await expect(insert("('a', '1'), ('b', 'two')")).rejects.toMatchObject({
      code: 'BAD_RECORD',
      message: expect.stringMatching(/400 \(\w+_parsing_exception.*"two".* for document 'b' of index 'strict'/),
    });
    await expect(insert("(REPEAT('é', 257), '1')")).rejects.toThrow('which has 1 to 512 bytes');
    await expect(insert("('A', '1')", { index: 'strict-{k}' })).rejects.toThrow('must be lowercase');
    await insert("('b', 'two'), ('', '0'), ('c', '3')", { 'failure-handler': 'ignore' });
    expect(Object.keys(await store.contents('strict')).sort()).toEqual(['strict/a', 'strict/c']);
  });

  test('takes ready-made documents, and no text of theirs for an action', async () => {
    await store.createIndex('texts');
    const insert = (text: string): Promise<unknown> =>
      run(store.table('t (s STRING)', { index: 'texts', format: 'raw' }), `INSERT INTO t VALUES ('${text}')`);
    await insert('{\n  "n": 1\n}');
    await expect(insert('{"n":2}\n{"index":{"_index":"texts"}}\n{"n":3}')).rejects.toThrow('gave no JSON object');
    expect(await store.numbers('texts')).toEqual([1]);
  });

  test('writes and reads a data stream', async ({ skip }) => {
    skip(store.server.major < 8, 'This distribution has no data streams.');
    await store.server.request('PUT', '_index_template/events', { index_patterns: ['events'], data_stream: {} });
    const table = store.table('t (n INT, `@timestamp` TIMESTAMP_LTZ(3))', {
      index: 'events',
      'json.timestamp-format.standard': 'ISO-8601',
    });
    await run(table, 'INSERT INTO t VALUES (1, TO_TIMESTAMP_LTZ(1000, 3))');
    expect(await run(table, 'SELECT * FROM t')).toEqual(['+I[1, 1970-01-01T00:00:01Z]']);
  });
}
