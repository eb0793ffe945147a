import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readHiveSite } from '../src/hive-site.js';
import { HiveCatalog } from '../src/index.js';
import { Decoder, encodeCall, I32, I64, STRING, struct } from '../src/thrift/binary-protocol.js';
import { temporaryDirectory } from './support.js';

function site(properties) {
  const directory = temporaryDirectory();
  const elements = Object.entries(properties).map(
    ([key, value]) => `<property><name>hive.metastore.${key}</name><value>${value}</value></property>`,
  );
  writeFileSync(join(directory, 'hive-site.xml'), `<configuration>${elements.join('')}</configuration>`);
  return directory;
}

/** Something that is no sound metastore. */
async function impostor(answer) {
  const server = createServer((socket) => socket.on('error', () => {}).on('data', (call) => answer(socket, call)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `thrift://127.0.0.1:${server.address().port}`;
}

test('reads hive-site.xml as Hadoop does', async () => {
  vi.stubEnv('METASTORE_HOST', 'db');
  const path = join(temporaryDirectory(), 'hive-site.xml');
  const xml = `\ufeff<?xml version="1.0"?>\r\n<configuration>
    <property>\r\n<value> thrift://\${env.METASTORE_HOST}:\${port} </value><name> uris </name></property>
    <!-- <property><name>uris</name><value>thrift://old</value></property> -->
    <property name="port" value='9083'/>
    <property><name>text</name><value>a &amp; &#x62; <![CDATA[<!-- &amp; -->]]></value></property>
    <property><name>loop</name><value>\${loop}</value></property>
    <property><name>empty</name><value/></property></configuration>`;
  for (const encoding of ['utf8', 'utf16le']) {
    writeFileSync(path, xml, encoding);
    expect(['uris', 'text', 'loop', 'empty'].map(readHiveSite(path))).toEqual([
      'thrift://db:9083',
      'a & b <!-- &amp; -->',
      `\${loop}`,
      undefined,
    ]);
  }
});

test('says what is wrong with its options', async () => {
  const uris = await impostor(() => {});
  const open = async (options) => new HiveCatalog('c', options).open();
  await expect(open({})).rejects.toThrow('does not say where its metastore is');
  await expect(open({ warehose: 'x' })).rejects.toThrow("no option 'warehose'");
  await expect(open({ 'hive-conf-dir': temporaryDirectory() })).rejects.toThrow(/Cannot read .*hive-site\.xml/);
  await expect(open({ 'hive-conf-dir': site({}) })).rejects.toThrow('gives no address of a metastore');
  await expect(open({ 'hive-conf-dir': site({ uris }), warehouse: 'x' })).rejects.toThrow('has both');
  await expect(open({ 'hive-conf-dir': site({ uris, 'sasl.enabled': 'true' }) })).rejects.toThrow('with Kerberos');
  await open({ 'hive-conf-dir': site({}), warehouse: temporaryDirectory() });
});

test.each([
  ['is silent', () => {}, 'did not answer in time'],
  ['hangs up', (socket) => socket.end(), 'closed the connection'],
  ['speaks HTTP', (socket) => socket.write('HTTP/1.1 400 Bad Request\r\n\r\n'), "not in Thrift's binary protocol"],
  ['announces a gigabyte', (socket) => socket.write(Buffer.from('8001000240000000', 'hex')), 'larger than 100 MiB'],
])('gives up on a server that %s', async (_, answer, reason) => {
  const timeout = reason.includes('in time') ? '500ms' : '60';
  const catalog = new HiveCatalog('c', null, site({ uris: await impostor(answer), 'client.socket.timeout': timeout }));
  await expect(catalog.open()).rejects.toMatchObject({ code: 'IO', message: expect.stringContaining(reason) });
});

test('reads a framed reply that comes a byte at a time', async () => {
  const uris = await impostor(async (socket, call) => {
    expect(call.readUInt32BE()).toBe(call.length - 4);
    const reply = encodeCall('get_all_databases', 1, struct({ result: [0, { list: STRING }] }), { result: ['a', 'ü'] });
    for (const byte of [0, 0, 0, reply.length, ...reply])
      await new Promise((sent) => socket.write(Uint8Array.of(byte), () => setImmediate(sent)));
  });
  const catalog = new HiveCatalog('c', null, site({ uris, 'thrift.framed.transport.enabled': 'true' }));
  onTestFinished(() => catalog.close());
  expect(await catalog.listDatabases()).toEqual(['a', 'ü']);
});

test('sends back the fields of an object that it does not know', () => {
  const known = struct({ name: [1, STRING] });
  const all = struct({ ...known.fields, owners: [5, { map: { list: struct({ id: [1, I64] }) } }], kind: [300, I32] });
  const decode = (bytes, shape) => {
    const decoder = new Decoder(bytes, 0);
    decoder.header();
    return decoder.read(shape);
  };
  const original = { name: 'old', owners: { a: [{ id: 2n ** 60n }] }, kind: -7 };
  const trimmed = decode(encodeCall('m', 1, all, original), known);
  expect(decode(encodeCall('m', 1, known, { ...trimmed, name: 'new' }), all)).toMatchObject({
    ...original,
    name: 'new',
  });
});
