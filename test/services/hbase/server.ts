import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '../free-port.js';
import { writeSite } from '../hadoop-site.js';
import { ServerProcess } from '../server-process.js';
import { javaArguments } from './java.js';

/** For the hook that starts a server, and may first fetch its jars. */
export const START_TIMEOUT = 400_000;

const SETTINGS = {
  'hbase.zookeeper.quorum': '127.0.0.1',
  'hbase.zookeeper.property.clientPortAddress': '127.0.0.1',
  'hbase.master.ipc.address': '127.0.0.1',
  'hbase.master.hostname': 'localhost',
  'hbase.master.port': 0,
  'hbase.master.info.port': -1,
  'hbase.regionserver.ipc.address': '127.0.0.1',
  'hbase.unsafe.regionserver.hostname': 'localhost',
  'hbase.regionserver.port': 0,
  'hbase.regionserver.info.port': -1,
  // Two, so that a region can move.
  'hbase.regionservers': 2,
  'hbase.master.wait.on.regionservers.mintostart': 2,
  'hbase.master.wait.on.regionservers.maxtostart': 2,
  // The default file system holds the log's last bytes back for a checksum, and would lose them to a kill.
  'fs.file.impl': 'org.apache.hadoop.fs.RawLocalFileSystem',
  'hbase.unsafe.stream.capability.enforce': false,
  'hbase.wal.provider': 'filesystem',
  // Tests make many tables, and wait for each.
  'hbase.regionserver.msginterval': 200,
  'hbase.procedure.remote.dispatcher.delay.msec': 1,
  'hbase.assignment.dispatch.wait.msec': 1,
  'hbase.procedure.store.wal.use.hsync': false,
  'hbase.hregion.memstore.mslab.enabled': false,
};
const READY = 'Master has completed initialization';

/** A real HBase in one JVM, on free loopback ports and in a temporary directory. */
export class HBaseServer {
  /** For 'zookeeper.quorum'. */
  readonly quorum: string;
  readonly #directory: string;
  readonly #process = new ServerProcess('HBase');

  private constructor(quorum: string, directory: string) {
    this.quorum = quorum;
    this.#directory = directory;
  }

  static async start(): Promise<HBaseServer> {
    const port = await freePort();
    const directory = await mkdtemp(join(tmpdir(), 'millrace-hbase-'));
    const server = new HBaseServer(`127.0.0.1:${port}`, directory);
    const settings = {
      ...SETTINGS,
      'hbase.tmp.dir': join(directory, 'tmp'),
      'hbase.rootdir': `file://${directory}/root`,
      'hbase.zookeeper.property.dataDir': join(directory, 'zookeeper'),
      'hbase.zookeeper.property.clientPort': port,
    };
    try {
      await writeSite(directory, 'hbase-site.xml', settings);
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

  /** Kills the server if it runs, and resolves when a new one has the same data and quorum. Its other ports change. */
  async restart(): Promise<void> {
    const java = ['java', '-Xmx1g', ...(await javaArguments('INFO', this.#directory))];
    const command = [...java, 'org.apache.hadoop.hbase.master.HMaster', 'start'];
    await this.#process.start(command, READY);
  }

  async stop(): Promise<void> {
    await this.kill();
    await rm(this.#directory, { recursive: true, force: true });
  }
}
