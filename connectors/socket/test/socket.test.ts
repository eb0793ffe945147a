import { once } from 'node:events';
import { createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { systemClock, Types } from '@millrace/core';
import { PluginRegistry } from '@millrace/core/internal';
import { expect, onTestFinished, test } from 'vitest';
import { socketConnector } from '../src/index.js';

const registry = new PluginRegistry();
registry.register(socketConnector);
const table = {
  name: 't',
  columns: [
    { name: 'n', type: Types.INT },
    { name: 's', type: Types.STRING },
  ],
};

async function serve(format = 'csv', more = {}) {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const abort = new AbortController();
  const peer = once(server, 'connection').then(([socket]) => socket.on('error', () => {}));
  onTestFinished(() => {
    abort.abort();
    server.close();
    peer.then((socket) => socket.destroy());
  });
  const options = { connector: 'socket', hostname: '127.0.0.1', port: String(port), format, ...more };
  const context = { signal: abort.signal, clock: systemClock, reportIgnored() {} };
  const source = await registry.createSource(options, table);
  const sink = await registry.createSink(options, table);
  const read = ({ scan } = source) => scan.read({ id: '' }, undefined, context);
  return { server, port, peer, abort, source, read, openWriter: () => sink.open(context) };
}

test('reads records as they come, and ends when the peer closes', async () => {
  const { peer, source, read } = await serve();
  expect(source.scan.bounded).toBe(false);
  const batches = read();
  const first = batches.next();
  (await peer).write('1,a\n2,');
  expect((await first).value.rows).toEqual([[1, 'a']]);
  (await peer).end('b');
  expect((await batches.next()).value.rows).toEqual([[2, 'b']]);
  expect((await batches.next()).done).toBe(true);
});

test('projects, in any format', async () => {
  const { peer, source, read } = await serve('json');
  const first = read(source.withProjection([1])).next();
  (await peer).write('{"n":1,"s":"a"}\n');
  expect((await first).value.rows).toEqual([['a']]);
});

test('an abort closes the connection, and drops half a record', async () => {
  const { peer, abort, read } = await serve();
  const batches = read();
  const first = batches.next();
  (await peer).resume().write('1,a\n2,ha');
  await first;
  const waiting = batches.next();
  abort.abort();
  expect((await waiting).done).toBe(true);
  await once(await peer, 'close');
});

test('a source that is not asked holds the sender back', async () => {
  const { peer, read } = await serve();
  const first = read().next();
  (await peer).write('1,a\n'.repeat(8e6));
  await first;
  await setTimeout(200);
  expect((await peer).writableLength).toBeGreaterThan(0);
});

test('errors name the address', async () => {
  const { server, port, peer, read, openWriter } = await serve();
  const batches = read();
  const first = batches.next();
  (await peer).write('1,a\n');
  await first;
  (await peer).resetAndDestroy();
  await expect(batches.next()).rejects.toThrow(`The connection to 127.0.0.1:${port} was lost`);
  await once(server.close(), 'close');
  const refused = { code: 'IO', message: expect.stringContaining(`127.0.0.1:${port}: the connection was refused`) };
  await expect(read().next()).rejects.toMatchObject(refused);
  await expect(openWriter()).rejects.toMatchObject(refused);
});

test('the sink delivers everything before it closes', async () => {
  const { peer, openWriter } = await serve();
  const writer = await openWriter();
  const received = text(await peer);
  await writer.write({
    rows: [
      [1, 'a'],
      [2, 'b'],
    ],
  });
  await writer.close();
  expect(await received).toBe('1,a\n2,b\n');
});

test('the sink writes one stream, with one header', async () => {
  const { peer, openWriter } = await serve('csv', { 'csv.header': 'true' });
  const writer = await openWriter();
  const received = text(await peer);
  await writer.write({ rows: [[1, 'a']] });
  await writer.write({ rows: [[2, 'b']] });
  await writer.close();
  expect(await received).toBe('n,s\n1,a\n2,b\n');
});

test('the sink waits for a peer that does not read, until an abort', async () => {
  const { abort, openWriter } = await serve();
  const writer = await openWriter();
  const writing = writer.write({ rows: Array(320).fill([1, 'x'.repeat(100_000)]) });
  expect(await Promise.race([writing, setTimeout(200, 'waiting')])).toBe('waiting');
  abort.abort();
  await writing;
  await writer.close();
});

test('the sink fails when the peer is gone', async () => {
  const { peer, openWriter } = await serve();
  const writer = await openWriter();
  (await peer).resetAndDestroy();
  await setTimeout(50);
  await expect(writer.write({ rows: [[1, 'a']] })).rejects.toMatchObject({ code: 'IO' });
  await writer.close();
});
