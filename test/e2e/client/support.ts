import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { onTestFailed, onTestFinished } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';
import { Terminal, type TerminalOptions } from './terminal.js';

export function openTerminal(options: Partial<TerminalOptions> = {}): Terminal {
  const terminal = new Terminal({ ...options, directory: options.directory ?? temporaryDirectory() });
  onTestFinished(() => terminal.kill('SIGKILL'));
  onTestFailed(() => console.log(`The terminal showed:\n${terminal.text}`));
  return terminal;
}

/** The table `words`, which has no end. `send` gives text to its latest reader, once there is one. */
export async function wordsTable(): Promise<{ ddl: string; send(text: string): Promise<void> }> {
  let reader: Socket | undefined;
  const server = createServer((socket) => {
    reader = socket.on('error', () => {});
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return {
    ddl: `CREATE TABLE words (word STRING)
      WITH ('connector' = 'socket', 'hostname' = '127.0.0.1', 'port' = '${port}', 'format' = 'csv');`,
    async send(text) {
      if (reader === undefined) await once(server, 'connection');
      reader?.write(text);
    },
  };
}
