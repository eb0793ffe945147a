// Installs the packages as a user would, outside the workspace. Only other people's packages come from the registry.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { packAll } from '../pack.js';
import { publishedPackages, ROOT, readManifest } from '../workspace.js';
import { directoryWith } from './helpers.js';

vi.setConfig({ testTimeout: 900_000, hookTimeout: 600_000 });

/** Without what `npm test` and the test runner tell their children. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([key]) => !/^(npm_(?!config_(registry|cache|userconfig))|NODE_PATH|INIT_CWD)/.test(key),
  ),
);
const run = (cwd, command, ...args) =>
  promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 }).then(
    ({ stdout }) => stdout,
    ({ message, stdout }) => Promise.reject(new Error(`${message}\n${stdout}`)),
  );
const PNPM = ['npx', '--yes', readManifest(ROOT).packageManager];
const INSTALL = {
  npm: ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline'],
  pnpm: [...PNPM, 'install', '--no-frozen-lockfile', '--prefer-offline'],
};

const TOTAL = `CREATE TABLE numbers (n INT) WITH ('connector' = 'datagen', 'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '100');
  SET 'execution.runtime-mode' = 'batch'; SET 'parallelism.default' = '2'; SELECT SUM(n) FROM numbers`;
const PRINTED = "CREATE TABLE shown (n INT) WITH ('connector' = 'print'); INSERT INTO shown VALUES (7)";

const millrace = (project, sql) => run(project, 'node_modules/.bin/millrace', '--output', 'rows', '-e', sql);
const program = (load) => `${load}
  (async () => {
    const env = TableEnvironment.create();
    for (const sql of ${JSON.stringify(TOTAL.split(';'))}) for await (const row of env.executeSql(sql).collect()) console.log(String(row));
  })();`;

const packs = mkdtempSync(join(tmpdir(), 'millrace-packs-'));
let tarballs;
beforeAll(() => {
  tarballs = Object.fromEntries([...packAll(ROOT, packs)].map(([name, path]) => [name, `file:${path}`]));
});
afterAll(() => rmSync(packs, { recursive: true }));

it.each(['npm', 'pnpm'])('%s installs only what is asked for, and finds what is added', async (manager) => {
  const overrides = manager === 'npm' ? { overrides: tarballs } : { pnpm: { overrides: tarballs } };
  const project = directoryWith({
    'imports.mjs': program("import { TableEnvironment } from '@millrace/table';"),
    'requires.cjs': program("const { TableEnvironment } = require('@millrace/table');"),
    'typed.mts': `import { $, TableEnvironment } from '@millrace/table';
      const table = TableEnvironment.create().fromValues({ name: 'a' });
      table.select($('name'));
      // @ts-expect-error
      table.select($('nmae'));`,
  });
  // pnpm would look for a missing peer in the registry, whatever the overrides say.
  const dependencies = { '@types/node': '20', '@millrace/core': tarballs['@millrace/core'] };
  const add = (...names) => {
    for (const name of names) dependencies[name] = tarballs[name];
    writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, dependencies, ...overrides }));
    return run(project, ...INSTALL[manager]);
  };
  await add('@millrace/cli', '@millrace/table', '@millrace/connector-datagen');
  expect(await millrace(project, TOTAL)).toBe('+I[5050]\n');
  const installed = readdirSync(join(project, 'node_modules', manager === 'pnpm' ? '.pnpm' : '')).join(' ');
  expect(installed).toContain('commander');
  expect(installed).not.toMatch(/kafkajs|\bpg\b|mysql2|elastic|hbase|thrift|csv-parse|parquet/);

  await expect(millrace(project, PRINTED)).rejects.toThrow('npm install @millrace/connector-print');
  await add('@millrace/connector-print');
  expect(await millrace(project, PRINTED)).toBe('+I[7]\n');

  for (const file of ['imports.mjs', 'requires.cjs'])
    expect(await run(project, process.execPath, file)).toContain('+I[5050]');
  await run(
    project,
    join(ROOT, 'node_modules/.bin/tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    '--types',
    'node',
    'typed.mts',
  );
});

/** A repository that holds the files as they are now, committed or not. */
async function copyOfRepository() {
  const copy = directoryWith({});
  const files = (await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split('\0');
  for (const file of files.filter((each) => each !== '' && existsSync(join(ROOT, each))))
    cpSync(join(ROOT, file), join(copy, file));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const args of [
    ['init', '-b', 'main'],
    ['add', '.'],
    [...identity, 'commit', '-m', 'Copy'],
  ])
    await run(copy, 'git', ...args);
  return copy;
}

it('the repository installs from git, as a command and a library with workers', async () => {
  const project = directoryWith({
    'package.json': { private: true },
    'imports.mjs': program("import { TableEnvironment } from 'millrace';"),
  });
  await run(project, ...INSTALL.npm, `git+file://${await copyOfRepository()}`);
  expect(await millrace(project, `${PRINTED}; ${TOTAL}`)).toBe('+I[7]\n+I[5050]\n');
  expect(await run(project, process.execPath, 'imports.mjs')).toContain('+I[5050]');
});

it('a changeset becomes a version, and every package would be published', async () => {
  const copy = await copyOfRepository();
  await run(copy, ...PNPM, 'install', '--frozen-lockfile', '--prefer-offline');
  writeFileSync(join(copy, '.changeset/trial.md'), '---\n"@millrace/format-raw": major\n---\n\nA trial.\n');
  await run(copy, 'node_modules/.bin/changeset', 'version');
  expect(readManifest(join(copy, 'formats/raw')).version).toMatch(/^[1-9]\d*\.0\.0$/);
  expect(readFileSync(join(copy, 'formats/raw/CHANGELOG.md'), 'utf8')).toContain('A trial.');
  // With --force it does not ask which versions exist. Its registry refuses all, in case the run were not dry.
  const registry = createServer((_, response) => response.writeHead(404).end('{}')).listen(0, '127.0.0.1');
  onTestFinished(() => registry.close().closeAllConnections());
  await once(registry, 'listening');
  const flags = ['--dry-run', '--force', '--no-git-checks', `--registry=http://127.0.0.1:${registry.address().port}`];
  const log = await run(copy, ...PNPM, 'publish', '-r', ...flags);
  const releases = publishedPackages(copy).map(({ manifest }) => `+ ${manifest.name}@${manifest.version}`);
  expect(log.match(/^\+ .*/gm).sort()).toEqual(releases.sort());
});
