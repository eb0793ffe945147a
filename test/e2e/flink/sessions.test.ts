import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { describeWith, JAVA } from '../../services/availability.js';
import { FlinkProcess } from '../../services/flink/process.js';
import { temporaryDirectory } from '../../support/directories.js';
import { rowsOf } from '../../support/statements.js';
import { proxyTo } from './proxy.js';
import { committedNumbers, copies, numbers, onFlink } from './support.js';

const SESSION_TIMEOUT = 4000;

vi.setConfig({ testTimeout: 600_000, hookTimeout: 900_000 });

describeWith([JAVA], 'a gateway that soon forgets its sessions', () => {
  let forgetful: FlinkProcess;
  beforeAll(async () => {
    const settings = {
      'sql-gateway.session.idle-timeout': `${SESSION_TIMEOUT} ms`,
      'sql-gateway.session.check-interval': '200 ms',
    };
    forgetful = await FlinkProcess.start('all', { settings });
  });
  afterAll(() => forgetful?.stop());

  async function readAfterPause(env) {
    const result = await env.executeSql('SELECT n FROM numbers');
    await result.await();
    await sleep(2 * SESSION_TIMEOUT);
    return rowsOf(result);
  }

  it('heartbeats keep a paused query alive, and without them only that query is lost', async () => {
    const env = onFlink(forgetful.url, { 'flink.gateway.heartbeat-interval': '200 ms' });
    await env.executeSql(numbers(3));
    expect(await readAfterPause(env)).toHaveLength(3);
    env.getConfig().set('flink.gateway.heartbeat-interval', '1 h');
    await expect(readAfterPause(env)).rejects.toThrow('has lost the session');
    expect(await rowsOf(env.executeSql('SELECT n FROM numbers'))).toHaveLength(3);
  });

  it('an INSERT is followed to its end after its session has expired', async () => {
    const directory = temporaryDirectory();
    let cutUntil: number | undefined;
    const url = await proxyTo(forgetful.url, ({ url }) => {
      if (url.includes('/result/')) cutUntil ??= Date.now() + 2 * SESSION_TIMEOUT;
      return Date.now() < cutUntil ? 503 : undefined;
    });
    const env = onFlink(url, { 'flink.gateway.heartbeat-interval': '200 ms' });
    for (const statement of [numbers(3), copies(directory)]) await env.executeSql(statement);
    await env.executeSql('INSERT INTO copies SELECT n FROM numbers').await();
    expect(committedNumbers(directory)).toEqual([1, 2, 3]);
  });
});
