import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, it, onTestFinished, vi } from 'vitest';
import { TEST_ROOT } from '../../paths.js';
import { onFlink } from './support.js';

it.each([
  ['hunter2', 'Flink says: Access denied for ******'],
  ['', 'Flink says: Access denied for hunter2'],
])("the gateway's errors hide the password %j, and nothing else", async (password, message) => {
  const gateway = createServer((_, response) =>
    response.writeHead(500).end('{"errors":["Access denied for hunter2"]}'),
  );
  await once(gateway.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void gateway.close().closeAllConnections());
  vi.stubEnv('SHOP_PASSWORD', password);
  onTestFinished(() => void vi.unstubAllEnvs());
  process.chdir(TEST_ROOT);

  const env = onFlink(`http://127.0.0.1:${gateway.address().port}`);
  await env.executeSql(`CREATE TABLE t (n INT) WITH ('connector' = 'shop', 'password' = '\${env:SHOP_PASSWORD}')`);
  await expect(env.executeSql('TABLE t')).rejects.toThrow(message);
});
