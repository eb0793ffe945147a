import type { RowKind } from '@millrace/core';
import { expect, test } from 'vitest';
import { eventually, range, run } from '../../support/statements.js';
import { TestBed } from '../../support/test-bed.js';
import { intColumns, writerOf } from './direct.js';
import { counter, NUMBERS, numbered, type Servers, StoredTable } from './support.js';

const PAIRS = { key: 'int', 'f:a': 'int', 'f:b': 'int' };

export function writing(servers: Servers): void {
  test.each(['', ', PRIMARY KEY (id) NOT ENFORCED'])('keeps an updating result (%s)', async (primaryKey) => {
    const table = await StoredTable.create(servers, { splitKeys: ['int 50'] });
    // Keys below 50 come to 11 rows, and leave the result again.
    await run(
      table.declare(`(id INT, f ROW<n BIGINT>${primaryKey})`, { 'sink.buffer-flush.max-rows': '70' }),
      counter(0, 1050),
      'INSERT INTO t SELECT k, ROW(c) FROM (SELECT MOD(n, 100) k, COUNT(*) c FROM source GROUP BY MOD(n, 100)) WHERE c < 11',
    );
    expect(await table.rows({ key: 'int', 'f:n': 'long' })).toEqual(
      range(50, 100).map((id) => ({ key: `int ${id}`, 'f:n': 'long 10' })),
    );
  });

  test.each(['1', '2', '1000'])('keeps the order of a delete and a put, in buffers of %s', async (maxRows) => {
    const table = await StoredTable.create(servers);
    const writer = await writerOf(table.options({ 'sink.buffer-flush.max-rows': maxRows }));
    const changes = range(0, 150).flatMap((id): [RowKind, number, number][] => [
      ['+I', id, -1],
      ['-D', id, -1],
      ['+I', id, id],
      ...(id < 50 ? [['-D', id, id] as [RowKind, number, number]] : []),
    ]);
    await writer.write({ rows: changes.map(([, id, n]) => [id, [n]]), kinds: changes.map(([kind]) => kind) });
    await writer.flush();
    expect(await table.rows()).toEqual(numbered(50, 150));
  });

  test('deletes every version of the declared cells, and no other cell', async () => {
    const table = await StoredTable.create(servers, { rows: [{ key: 'int 1', 'f:n': 'int 1', 'f:other': 'hex 07' }] });
    const writer = await writerOf(table.options({ 'sink.buffer-flush.max-rows': '1' }));
    await writer.write({ rows: [2, 3].map((n) => [1, [n]]), kinds: ['+U', '-D'] });
    await writer.flush();
    expect(await table.rows()).toEqual([{ key: 'int 1', 'f:other': 'hex 07' }]);
  });

  test.each(['1', '1000'])('ignores NULLs, but not the delete before them, in buffers of %s', async (maxRows) => {
    const rows = [1, 2, 3, 4].map((id) => ({ key: `int ${id}`, 'f:a': 'int 0', 'f:b': 'int 0' }));
    const table = await StoredTable.create(servers, { rows });
    const options = table.options({ 'sink.ignore-null-value': 'true', 'sink.buffer-flush.max-rows': maxRows });
    const writer = await writerOf(options, intColumns('a', 'b'));
    const changes: [RowKind, number, number | null, number | null][] = [
      ['+U', 1, 5, null],
      ['+U', 2, 5, null],
      ['+U', 2, null, 6],
      ['-D', 3, null, null],
      ['+I', 3, null, 6],
      ['+U', 4, null, null],
    ];
    await writer.write({ rows: changes.map(([, id, a, b]) => [id, [a, b]]), kinds: changes.map(([kind]) => kind) });
    await writer.flush();
    expect(await table.rows(PAIRS)).toEqual([
      { key: 'int 1', 'f:a': 'int 5', 'f:b': 'int 0' },
      { key: 'int 2', 'f:a': 'int 5', 'f:b': 'int 6' },
      { key: 'int 3', 'f:b': 'int 6' },
      rows[3],
    ]);
  });

  test('writes at the time that the metadata gives, so that the latest version wins', async () => {
    const table = await StoredTable.create(servers);
    await run(
      table.declare("(id INT, f ROW<n INT>, version TIMESTAMP_LTZ(3) METADATA FROM 'timestamp')"),
      'INSERT INTO t SELECT 1, ROW(n), TO_TIMESTAMP_LTZ(ms, 3) FROM (VALUES (1, 1709210096789), (2, 5)) AS v (n, ms)',
    );
    expect(await table.rows({ key: 'int', 'f:n': 'int', timestamp: '' })).toEqual([
      { key: 'int 1', 'f:n': 'int 1', timestamp: 'long 1709210096789' },
    ]);
  });

  test('gives each cell the time to live of the row that wrote it', async () => {
    const table = await StoredTable.create(servers);
    await run(
      table.declare('(id INT, f ROW<a INT, b INT>, ttl BIGINT METADATA)', { 'sink.ignore-null-value': 'true' }),
      `INSERT INTO t SELECT 1, ROW(a, b), ttl
       FROM (VALUES (1, CAST(NULL AS INT), 3600000), (CAST(NULL AS INT), 2, 1)) AS v (a, b, ttl)`,
    );
    await eventually(async () => expect(await table.rows(PAIRS)).toEqual([{ key: 'int 1', 'f:a': 'int 1' }]));
  });

  test('sends its buffer when that is full, and when its interval is over', async () => {
    const table = await StoredTable.create(servers);
    const bed = new TestBed();
    const [feed] = await bed.source('source (n INT)');
    await bed.env.executeSql(table.declare(NUMBERS, { 'sink.buffer-flush.max-rows': '3' }));
    await bed.start('INSERT INTO t SELECT n, ROW(n) FROM source');
    await feed.insert([0], [1], [2], [3]);
    await eventually(async () => expect(await table.rows()).toEqual(numbered(0, 3)));
    await bed.clock.advance(1001);
    await eventually(async () => expect(await table.rows()).toEqual(numbered(0, 4)));
  });

  test('fails on a row that HBase cannot hold', async () => {
    const table = await StoredTable.create(servers);
    const declared = table.declare('(id STRING, f ROW<s STRING>, ttl BIGINT METADATA)');
    for (const [values, message] of [
      ["'', ROW('a'), 9", "its row key 'id' has 0 bytes, and must have from 1 to 32767 bytes."],
      ["CAST(NULL AS STRING), ROW('a'), 9", "its row key 'id' is NULL"],
      ["REPEAT('a', 32768), ROW('a'), 9", "its row key 'id' has 32768 bytes"],
      ["'a', ROW('a'), CAST(NULL AS BIGINT)", "its metadata 'ttl' is NULL."],
      ["'a', ROW(REPEAT('a', 11000000)), 9", 'exceeds limit of 10485760 bytes'],
    ]) {
      await expect(run(declared, `INSERT INTO t SELECT ${values}`)).rejects.toThrow(message);
    }
    expect(await table.rows()).toEqual([]);
  });
}
