import { execFile } from 'node:child_process';
import { mkdtemp, realpath, rm } from 'node:fs/promises';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { TEST_ROOT } from '../../paths.js';
import { freePort } from '../free-port.js';
import { writeSite } from '../hadoop-site.js';
import { jarsOf } from '../jars.js';
import { ServerProcess } from '../server-process.js';

/** For the hook that starts a server, and may first fetch its jars. */
export const START_TIMEOUT = 600_000;

const SETTINGS = {
  'metastore.thrift.bind.host': '127.0.0.1',
  // The jars hold no SQL scripts, so DataNucleus makes the schema.
  'datanucleus.schema.autoCreateAll': 'true',
  'metastore.schema.verification': 'false',
  // Tables appear on first use, so hand-written SQL would miss some.
  'metastore.try.direct.sql': 'false',
  // The defaults name classes of hive-exec, which is not here.
  'metastore.expression.proxy': 'org.apache.hadoop.hive.metastore.DefaultPartitionExpressionProxy',
  'metastore.task.threads.always': 'org.apache.hadoop.hive.metastore.events.EventCleanerTask',
  'metastore.server.min.threads': '4',
};
const JVM = ['-Xmx384m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', '-Djava.net.preferIPv4Stack=true'];

/** A real Hive Metastore, on a free loopback port and in a temporary directory. */
export class MetastoreServer {
  readonly uri: string;
  /** Holds the hive-site.xml of a client. */
  readonly confDirectory: string;
  readonly warehouse: string;
  readonly #directory: string;
  readonly #port: number;
  readonly #process = new ServerProcess('The metastore');

  private constructor(directory: string, port: number) {
    this.uri = `thrift://127.0.0.1:${port}`;
    this.confDirectory = join(directory, 'client');
    this.warehouse = join(directory, 'warehouse');
    this.#directory = directory;
    this.#port = port;
  }

  static async start(): Promise<MetastoreServer> {
    const directory = await realpath(await mkdtemp(join(tmpdir(), 'millrace-metastore-')));
    const server = new MetastoreServer(directory, await freePort());
    try {
      await writeSite(server.confDirectory, 'hive-site.xml', { 'hive.metastore.uris': server.uri });
      await writeSite(join(directory, 'conf'), 'metastore-site.xml', {
        ...SETTINGS,
        'metastore.warehouse.dir': `file://${server.warehouse}`,
        'javax.jdo.option.ConnectionURL': `jdbc:derby:${directory}/derby;create=true`,
      });
      await server.restart();
      return server;
    } catch (error) {
      await server.stop();
      throw error;
    }
  }

  /** With SIGKILL. The data stays. */
  async kill(): Promise<void> {
    await this.#process.kill();
  }

  /** Kills the server if it runs, and resolves when a new one serves the same data on the same port. */
  async restart(): Promise<void> {
    const classPath = [join(this.#directory, 'conf'), join(await jarsOf('metastore'), '*')].join(':');
    const command = [
      'java',
      ...JVM,
      '-cp',
      classPath,
      'org.apache.hadoop.hive.metastore.HiveMetaStore',
      '-p',
      `${this.#port}`,
    ];
    await this.#process.start(command, () => isListening(this.#port), { cwd: this.#directory });
  }

  /** Runs HiveClient.java, and gives the facts that it prints. */
  async hiveClient(command: 'seed' | 'show'): Promise<string[]> {
    const program = join(TEST_ROOT, 'services/metastore/HiveClient.java');
    const args = [...JVM, '-cp', join(await jarsOf('metastore'), '*'), program, this.uri, command];
    const { stdout } = await promisify(execFile)('java', args, { cwd: this.#directory });
    return stdout.split('\n').flatMap((line) => (line.startsWith('> ') ? line.slice(2) : []));
  }

  async stop(): Promise<void> {
    await this.kill();
    await rm(this.#directory, { recursive: true, force: true });
  }
}

function isListening(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  return new Promise<boolean>((resolve) => {
    socket.on('connect', () => resolve(true)).on('error', () => resolve(false));
  }).finally(() => socket.destroy());
}
