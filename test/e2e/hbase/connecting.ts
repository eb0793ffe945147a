import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../services/free-port.js';
import { run } from '../../support/statements.js';
import { counter, NUMBERS, numbered, type Servers, StoredTable } from './support.js';

/** A scan, a look-up and a write. */
const USES = [
  'SELECT * FROM t',
  'SELECT * FROM source JOIN t FOR SYSTEM_TIME AS OF pt ON n = id',
  'INSERT INTO t SELECT n, ROW(n) FROM source',
];

/** The retries would go on for longer than a test may take, so each of these failures comes without them. */
async function expectFailure(declared: string, message: string | RegExp): Promise<void> {
  for (const use of USES) await expect(run(declared, counter(0, 1), use)).rejects.toThrow(message);
}

/** The address of a stand-in, for faults that the real server cannot show. */
async function impostor(greet: (socket: Socket) => void): Promise<string> {
  const server = createServer((socket) => greet(socket.on('error', () => {}).resume()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** A ZooKeeper that says of any node that `hbase:meta` is at `address`. */
function pointingTo(address: string): Promise<string> {
  const [host, port] = [Buffer.from('127.0.0.1'), Number(address.split(':')[1])];
  const varint = [(port & 127) | 128, ((port >> 7) & 127) | 128, port >> 14];
  const server = [0x0a, host.length, ...host, 0x10, ...varint];
  const node = [0xff, 0, 0, 0, 0, ...Buffer.from('PBUF'), 0x0a, server.length, ...server];
  const sized = (bytes: number[]): number[] => [0, 0, 0, bytes.length, ...bytes];
  const [session, header] = [[...Buffer.alloc(36)], [...Buffer.alloc(16)]];
  return impostor((socket) => socket.write(Buffer.from([...sized(session), ...sized([...header, ...sized(node)])])));
}

export function connecting(servers: Servers): void {
  let made: Promise<StoredTable> | undefined;
  async function declare(options: Record<string, string>, columns = NUMBERS): Promise<string> {
    made ??= StoredTable.create(servers, { rows: numbered(0, 1) });
    return (await made).declare(columns, options);
  }

  test('says what became of each ZooKeeper server', async () => {
    const closed = `127.0.0.1:${await freePort()}`;
    const silent = await impostor(() => {});
    const web = await impostor((socket) => socket.write('HTTP/1.1 400 Bad Request\r\n\r\n'));
    const quorum = { 'zookeeper.quorum': [closed, silent, web].join() };
    await expectFailure(
      await declare({ ...quorum, 'properties.hbase.ipc.client.socket.timeout.connect': '500' }),
      `At ${closed}, the connection was refused. At ${silent}, no answer came within 500 ms. At ${web}, its answer is not`,
    );
  });

  test('needs only one of the quorum, whose port may be given apart', async () => {
    const [host, port] = servers.hbase.quorum.split(':');
    const declared = await declare({
      'zookeeper.quorum': `${await impostor(() => {})}, ${host}`,
      'properties.hbase.zookeeper.property.clientPort': port,
    });
    expect(await run(declared, 'SELECT * FROM t')).toEqual(['+I[0, +I[0]]']);
  });

  test('names a region server that is closed or silent', async () => {
    for (const [address, reason] of [
      [`127.0.0.1:${await freePort()}`, 'the connection was refused'],
      [await impostor(() => {}), 'it gave no answer within 100 ms'],
    ]) {
      const timeout = reason.endsWith('ms') ? '100' : '60000';
      const options = { 'zookeeper.quorum': await pointingTo(address), 'properties.hbase.rpc.timeout': timeout };
      await expectFailure(await declare(options), `The region server ${address} cannot be reached: ${reason}.`);
    }
  });

  test('names a wrong parent, table or family', async () => {
    await expectFailure(await declare({ 'zookeeper.znode.parent': '/other' }), "no node '/other/meta-region-server'");
    await expectFailure(await declare({ 'table-name': 'missing' }), "HBase has no table 'missing'.");
    await expectFailure(
      await declare({}, '(id INT, g ROW<n INT>)'),
      /Column family g does not exist.*\nEach ROW column/,
    );
  });

  test('says that a table is disabled', async () => {
    const table = await StoredTable.create(servers);
    await servers.java.disableTable(table.name);
    await expectFailure(table.declare(), `Cannot use the HBase table '${table.name}'. It is disabled.`);
  });

  test('refuses a table of another shape', async () => {
    for (const [columns, message] of [
      ['(id INT, n INT, f ROW<n INT>)', "has more than one row key: 'id', 'n'."],
      ['(id INT, f ROW<n INT>, PRIMARY KEY (id, f) NOT ENFORCED)', 'can have no primary key but its row key.'],
      ['(id INT, f ROW<n TIMESTAMP(6)>)', "cannot keep 'f.n' in HBase, since it is TIMESTAMP(6)."],
    ]) {
      await expect(run(await declare({}, columns), 'SELECT * FROM t')).rejects.toThrow(message);
    }
    const keyless = await declare({}, '(f ROW<n INT>)');
    expect(await run(keyless, 'SELECT * FROM t')).toEqual(['+I[+I[0]]']);
    await expect(run(keyless, 'INSERT INTO t SELECT ROW(1)')).rejects.toThrow('cannot be written without a row key.');
    await expect(run(await declare({ 'lookup.cache': 'PARTIAL' }), 'SELECT * FROM t')).rejects.toThrow('needs a limit');
  });
}
