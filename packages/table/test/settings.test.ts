import { expect, test } from 'vitest';
import { TableEnvironment } from '../dist/index.js';
import { SETTINGS } from '../dist/internal.js';
import { errorOf, rowsOf } from './support.ts';

test.each([
  ["'execution.runtime-mode' = 'fast'", 'INVALID_OPTION', "one of 'streaming', 'batch'"],
  ["'table.local-time-zone' = 'Mars/Olympus'", 'INVALID_OPTION', 'no time zone'],
  ["'table.local-timezone' = 'UTC'", 'INVALID_OPTION', "Did you mean 'table.local-time-zone'?"],
  ["'exection.runtime-mode' = 'batch'", 'INVALID_OPTION', "Did you mean 'execution.runtime-mode'?"],
  ["'table.exec.rank.topn-cache-size' = '10'", 'UNSUPPORTED', 'table.exec.rank.topn-cache-size'],
  ["'execution.checkpointing.timeout' = '10 s'", 'UNSUPPORTED', 'execution.checkpointing.timeout'],
])('SET %s is refused', async (setting, code, message) => {
  const error = await errorOf(TableEnvironment.create(), `SET ${setting}`);
  expect([error.code, error.message]).toEqual([code, expect.stringContaining(message)]);
});

test('a target that is not installed is named, with those that are', async () => {
  const env = TableEnvironment.create({ 'execution.target': 'yarn-session' });
  expect((await errorOf(env, 'SELECT 1')).message).toContain("No target 'yarn-session' is installed.");
});

test('SET lists what was set, with secrets hidden, and RESET goes back to the start', async () => {
  const env = TableEnvironment.create({ 'parallelism.default': 4 });
  const changes = ['SET parallelism.default=2', "SET 'app.password' = 'x'", "SET 'table.sql-dialect' = 'default'"];
  expect(await rowsOf(env, ...changes, 'SET')).toEqual([
    '+I[app.password, ******]',
    '+I[parallelism.default, 2]',
    '+I[table.sql-dialect, default]',
  ]);
  expect(env.getConfig().get('app.password')).toBe('x');
  await env.executeSql("RESET 'parallelism.default'");
  expect(env.getConfig().get('parallelism.default')).toBe('4');
  expect(await rowsOf(env, 'RESET', 'SET')).toEqual(['+I[parallelism.default, 4]']);
});

test('every default passes its own declaration', () => {
  const config = TableEnvironment.create().getConfig();
  for (const [key, declaration] of Object.entries(SETTINGS)) {
    if (declaration.default !== undefined)
      expect(config.set(key, declaration.default).get(key)).toBe(declaration.default);
  }
});

test('a key of Flink 1 reads what it has set', () => {
  const config = TableEnvironment.create().getConfig().set('state.backend', 'rocksdb');
  expect([config.get('state.backend'), config.get('state.backend.type')]).toEqual(['rocksdb', 'rocksdb']);
});
