import type { Batch } from '@millrace/core';
import { expect, test } from 'vitest';
import { START_TIMEOUT } from '../../services/hbase/server.js';
import { temporaryDirectory } from '../../support/directories.js';
import { createTable, environment, eventually, numbersIn, range, run } from '../../support/statements.js';
import { TestBed } from '../../support/test-bed.js';
import { batchesOf, job, keysIn, sourceOf, writerOf } from './direct.js';
import { NUMBERS, numbered, type Servers, StoredTable } from './support.js';

const SMALL_PAGES = { 'properties.hbase.client.scanner.caching': '100' };

const inserts = (from: number, to: number): Batch => ({ rows: range(from, to).map((id) => [id, [id]]) });

export function recovery(servers: Servers): void {
  test('scans each row once while the region that it reads splits and moves', async () => {
    const table = await StoredTable.create(servers, { rows: numbered(0, 3000) });
    const batches = batchesOf(sourceOf(table.options(SMALL_PAGES)));
    const keys = await keysIn(batches, 3);
    await servers.java.split(table.name, 'int 1500');
    keys.push(...(await keysIn(batches, 3)));
    await servers.java.move(table.name, 'int 0');
    keys.push(...(await keysIn(batches, 3)));
    // The scan knows where this one was.
    await servers.java.move(table.name, 'int 1500');
    expect([...keys, ...(await keysIn(batches))]).toEqual(range(0, 3000));
  });

  test('writes and looks up every row while regions split and move', async () => {
    const { java } = servers;
    const table = await StoredTable.create(servers, { splitKeys: ['int 0'], rows: numbered(0, 100) });
    const writer = await writerOf(table.options());
    const reader = await sourceOf(table.options()).lookup.open([0], job());
    let isOver = false;
    const upheaval = (async () => {
      await java.split(table.name, 'int 50');
      for (const key of ['int 0', 'int 50', 'int -1']) await java.move(table.name, key);
    })().finally(() => {
      isOver = true;
    });
    upheaval.catch(() => {});
    let end = 100;
    for (let roundsAfter = 0; roundsAfter < 2; roundsAfter += Number(isOver), end += 10) {
      await writer.write(inserts(end, end + 10));
      await writer.write({ rows: [[end % 100, [end % 100]]] });
      await writer.flush();
      const ids = [0, 99, ...range(end, end + 10)];
      expect(await reader.lookup(ids.map((id) => [id]))).toEqual(ids.map((id) => [[id, [id]]]));
    }
    await upheaval;
    expect(await table.rows()).toEqual(numbered(0, end));
  });

  test('resumes a scan on two threads from a savepoint, though the regions have changed since', async () => {
    const directory = temporaryDirectory();
    const splitKeys = range(1, 4).map((i) => `int ${1500 * i}`);
    const table = await StoredTable.create(servers, { splitKeys, rows: numbered(0, 6000) });
    const parallel = "SET 'parallelism.default' = '2'";
    const slowly = table.declare(NUMBERS, { 'properties.hbase.client.scanner.caching': '1' });
    const result = await (await environment({}, parallel, slowly)).executeSql('SELECT id FROM t');
    const before: string[] = [];
    let savepoint: Promise<string> | undefined;
    for await (const row of result.collect()) {
      before.push(String(row));
      savepoint ??= result.getJobClient()?.stopWithSavepoint(false, directory);
    }
    expect(before.length).toBeLessThan(6000);

    await servers.java.split(table.name, 'int 1000');
    const restore = `SET 'execution.state-recovery.path' = '${await savepoint}'`;
    const after = await run(parallel, restore, table.declare(), 'SELECT id FROM t');
    expect(numbersIn([...before, ...after])).toEqual(range(0, 6000));
  });

  test(
    'loses nothing when the server is killed in mid-job',
    async () => {
      const { hbase } = servers;
      const from = await StoredTable.create(servers, { splitKeys: ['int 1000'], rows: numbered(0, 2000) });
      const to = await StoredTable.create(servers, { splitKeys: ['int 1000'] });
      const batches = batchesOf(sourceOf(from.options(SMALL_PAGES)));
      const keys = await keysIn(batches, 3);
      const impatient = await writerOf(to.options({ 'properties.hbase.client.retries.number': '2' }));

      const bed = new TestBed();
      const [feed] = await bed.source('source (n INT, pt AS PROCTIME())');
      await bed.env.executeSql(from.declare());
      await bed.env.executeSql(createTable(`copied ${NUMBERS}`, to.options({ 'sink.buffer-flush.max-rows': '100' })));
      const copy = await bed.start(
        'INSERT INTO copied SELECT id, f FROM source JOIN t FOR SYSTEM_TIME AS OF pt ON n = id',
      );
      await feed.insert(...range(0, 750).map((n) => [n]));
      await eventually(async () => expect(await to.rows()).toHaveLength(700));

      await hbase.kill();
      await feed.insert(...range(750, 2000).map((n) => [n]));
      await feed.end();
      await impatient.write(inserts(0, 1));
      await expect(impatient.flush()).rejects.toThrow(/Gave up on the HBase table .* and 2 retries\. ZooKeeper/);
      const [rest] = await Promise.all([keysIn(batches), copy.await(), hbase.restart()]);

      expect([...keys, ...rest]).toEqual(range(0, 2000));
      expect(await to.rows()).toEqual(numbered(0, 2000));
    },
    START_TIMEOUT,
  );
}
