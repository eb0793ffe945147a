import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ChangelogMode } from '@millrace/core';
import { expect, test } from 'vitest';
import { temporaryDirectory } from '../support/directories.js';
import { TestBed } from '../support/test-bed.js';

const { ALL, UPSERT } = ChangelogMode;
const ACCOUNTS = 'accounts (id INT, funds INT, PRIMARY KEY (id) NOT ENFORCED)';

test('an aggregate over an upsert source sees the rows that were replaced or deleted', async () => {
  const bed = new TestBed();
  const [accounts] = await bed.source(ACCOUNTS, { changelogMode: UPSERT });
  const totals = await bed.sink('totals (total INT)', ALL);
  await bed.start('INSERT INTO totals SELECT SUM(funds) FROM accounts');
  await accounts.change(['+U', 1, 5], ['+U', 2, 7], ['+U', 1, 6], ['+U', 1, 6], ['-D', 2, null], ['-D', 3, null]);
  expect(totals.take().filter((change) => change.startsWith('+'))).toEqual([
    '+I[5]',
    '+U[12]',
    '+U[7]',
    '+U[13]',
    '+U[6]',
  ]);
});

test('a row that an update takes out of a filter is deleted from an upsert sink', async () => {
  const bed = new TestBed();
  const [accounts] = await bed.source(ACCOUNTS, { changelogMode: ALL });
  const rich = await bed.sink('rich (id INT, funds INT, PRIMARY KEY (id) NOT ENFORCED)', UPSERT);
  await bed.start('INSERT INTO rich SELECT * FROM accounts WHERE funds > 10');
  await accounts.change(['+I', 1, 20], ['-U', 1, 20], ['+U', 1, 30], ['-U', 1, 30], ['+U', 1, 5]);
  expect(rich.take()).toEqual(['+I[1, 20]', '+U[1, 30]', '-D[1, 30]']);
});

test.each([
  ['AUTO', []],
  ['NONE', ['-D[10, 1]']],
])('with upsert-materialize %s, the delete of a key comes after its new row', async (mode, afterDelete) => {
  const bed = new TestBed({ 'table.exec.sink.upsert-materialize': mode });
  const [guests] = await bed.source('guests (id INT, room INT, PRIMARY KEY (id) NOT ENFORCED)', { changelogMode: ALL });
  const rooms = await bed.sink('rooms (room INT, guest INT, PRIMARY KEY (room) NOT ENFORCED)', UPSERT);
  await bed.start('INSERT INTO rooms SELECT room, id FROM guests');
  await guests.change(['+I', 1, 10], ['+I', 2, 10]);
  expect(rooms.take().at(-1)).toMatch(/^\+.\[10, 2]$/);
  await guests.change(['-D', 1, 10]);
  expect(rooms.take()).toEqual(afterDelete);
});

test('when two rows of a join swap their keys, the sink ends with both', async () => {
  const bed = new TestBed();
  const [guests] = await bed.source('guests (id INT, card INT, PRIMARY KEY (id) NOT ENFORCED)', { changelogMode: ALL });
  const [cards] = await bed.source('cards (card INT, room INT, PRIMARY KEY (card) NOT ENFORCED)', {
    changelogMode: ALL,
  });
  const rooms = await bed.sink('rooms (room INT, guest INT, PRIMARY KEY (room) NOT ENFORCED)', UPSERT);
  await bed.start('INSERT INTO rooms SELECT room, id FROM guests JOIN cards USING (card)');
  await guests.insert([1, 100], [2, 200]);
  await cards.insert([100, 10], [200, 20]);
  expect(rooms.take()).toEqual(['+I[10, 1]', '+I[20, 2]']);
  await cards.change(['-U', 100, 10], ['+U', 100, 20], ['-U', 200, 20], ['+U', 200, 10]);
  expect(rooms.take()).toEqual(['-D[10, 1]', '+U[20, 1]', '+I[10, 2]']);
});

test('a watermark does not come between the halves of an update', async () => {
  const bed = new TestBed();
  const columns = 'id INT, ts TIMESTAMP(3), PRIMARY KEY (id) NOT ENFORCED';
  const [events] = await bed.source(`events (${columns}, WATERMARK FOR ts AS ts)`, { changelogMode: ALL });
  const seen = await bed.sink('seen (id INT, n INT, PRIMARY KEY (id) NOT ENFORCED)', UPSERT);
  await bed.start(`INSERT INTO seen SELECT id, CAST(SECOND(ts) AS INT) FROM events
    WHERE CURRENT_WATERMARK(ts) IS NULL OR ts > CURRENT_WATERMARK(ts)`);
  await events.change(['-U', 1, 1000], ['+U', 1, 2000]);
  expect(seen.take()).toEqual(['+U[1, 2]']);
});

async function debeziumTable(bed, definition, events) {
  const directory = temporaryDirectory();
  const path = join(directory, 'events.json');
  await writeFile(path, events.map((event) => `${JSON.stringify(event)}\n`).join(''));
  await bed.env.executeSql(
    `CREATE TABLE ${definition} WITH ('connector' = 'filesystem', 'path' = '${path}', 'format' = 'debezium-json')`,
  );
}

const PRICE_EVENTS = [
  [null, 5, 'r', 1000],
  [5, 6, 'u', 3000],
  [6, null, 'd', 5000],
].map(([before, after, op, time]) => ({
  before: before && { item: 'tea', price: before },
  after: after && { item: 'tea', price: after },
  source: { db: 'shop', schema: 'public', table: 'prices', ts_ms: time, lsn: time / 1000 },
  op,
  ts_ms: time + 500,
}));

test('Debezium metadata can be read as columns', async () => {
  const bed = new TestBed();
  const definition = `prices (
    changed TIMESTAMP_LTZ(3) METADATA FROM 'source.timestamp' VIRTUAL,
    item STRING,
    price INT,
    seen TIMESTAMP(3) METADATA FROM 'ingestion-timestamp' VIRTUAL,
    db STRING METADATA FROM 'source.database' VIRTUAL,
    \`source.table\` STRING METADATA VIRTUAL,
    source MAP<STRING, STRING> METADATA FROM 'source.properties' VIRTUAL)`;
  await debeziumTable(bed, definition, PRICE_EVENTS.slice(0, 2));
  const { take, done } = await bed.query("SELECT price, changed, seen, db, `source.table`, source['lsn'] FROM prices");
  await done;
  expect(take()).toEqual([
    '+I[5, 1970-01-01T00:00:01Z, 1970-01-01T00:00:01.500, shop, prices, 1]',
    '-U[5, 1970-01-01T00:00:03Z, 1970-01-01T00:00:03.500, shop, prices, 3]',
    '+U[6, 1970-01-01T00:00:03Z, 1970-01-01T00:00:03.500, shop, prices, 3]',
  ]);
});

test("Debezium's source.timestamp versions a table for a temporal join", async () => {
  const bed = new TestBed();
  const definition = `prices (item STRING, price INT, ts TIMESTAMP_LTZ(3) METADATA FROM 'source.timestamp' VIRTUAL,
    PRIMARY KEY (item) NOT ENFORCED, WATERMARK FOR ts AS ts)`;
  await debeziumTable(bed, definition, PRICE_EVENTS);
  const [orders] = await bed.source('orders (id INT, item STRING, ts TIMESTAMP_LTZ(3), WATERMARK FOR ts AS ts)');
  const { take, done } = await bed.query(`SELECT id, price FROM orders o
    LEFT JOIN prices FOR SYSTEM_TIME AS OF o.ts AS p ON o.item = p.item`);
  await orders.insert([1, 'tea', 999], [2, 'tea', 2999], [3, 'tea', 3000], [4, 'tea', 5000]);
  await orders.end();
  await done;
  expect(take()).toEqual(['+I[1, null]', '+I[2, 5]', '+I[3, 6]', '+I[4, null]']);
});

test('a join takes back a Debezium row although its retraction carries other metadata', async () => {
  const bed = new TestBed();
  const definition = `prices (item STRING, price INT, ts TIMESTAMP_LTZ(3) METADATA FROM 'source.timestamp' VIRTUAL,
    PRIMARY KEY (item) NOT ENFORCED)`;
  await debeziumTable(bed, definition, PRICE_EVENTS.slice(0, 2));
  const [orders] = await bed.source('orders (id INT, item STRING)');
  const { take } = await bed.query('SELECT id, price, ts FROM orders JOIN prices USING (item)');
  await orders.insert([1, 'tea']);
  await expect.poll(() => take().at(-1)).toMatch('[1, 6,');
  await orders.insert([2, 'tea']);
  expect(take()).toEqual(['+I[2, 6, 1970-01-01T00:00:03Z]']);
});

test("a sink's implied key serves a table that declares none", async () => {
  const bed = new TestBed();
  const [accounts] = await bed.source(ACCOUNTS, { changelogMode: ALL });
  const kinds = [];
  const writer = { write: (batch) => void kinds.push(...batch.kinds) };
  await bed.table('rich (id INT, funds INT)', {
    createSink: () => ({ changelogMode: () => UPSERT, impliedKey: [0], open: () => writer }),
  });
  await bed.start('INSERT INTO rich SELECT * FROM accounts WHERE funds > 10');
  await accounts.change(['+I', 1, 20], ['-U', 1, 20], ['+U', 1, 5]);
  expect(kinds).toEqual(['+I', '-D']);
});
