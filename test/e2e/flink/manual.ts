import { expect, it } from 'vitest';
import { exampleOf } from '../../docs/manual.js';
import { millrace, runInClient } from '../../support/client.js';
import { temporaryDirectory } from '../../support/directories.js';
import { secureProxyTo } from './proxy.js';
import { committedNumbers, copies, jobsCalled, numbers, untilStatus } from './support.js';

export function manual(gateway: () => string): void {
  const copyTo = (directory: string): string =>
    `${numbers(3)}; ${copies(directory)}; INSERT INTO copies SELECT * FROM numbers;`;

  it('checks a script and runs it, with the commands that are shown', async () => {
    const directory = temporaryDirectory();
    const cwd = temporaryDirectory({ 'job.sql': `SET 'pipeline.name' = 'by flags'; ${copyTo(directory)}` });
    const commands = exampleOf('packages/flink/README.md', 'sh', { 'http://localhost:8083': gateway() });
    for (const line of commands.trim().split('\n')) await millrace(line.split(' ').slice(1), { cwd });
    await untilStatus(gateway(), 'by flags', 'FINISHED');
    expect(committedNumbers(directory)).toEqual([1, 2, 3]);
  });

  it('reaches a guarded gateway, with the settings that are shown', async () => {
    const { url, certificate } = await secureProxyTo(gateway(), 'Bearer sesame');
    const settings = exampleOf('packages/flink/README.md', 'sql', { 'https://flink.example.com': url });
    const env = { FLINK_TOKEN: 'sesame', NODE_EXTRA_CA_CERTS: certificate };
    expect(await runInClient(`${settings} SET 'pipeline.name' = 'by settings'; SELECT 1`, { env })).toEqual(['+I[1]']);
    expect(await jobsCalled(gateway(), 'by settings')).toHaveLength(1);
  });
}
