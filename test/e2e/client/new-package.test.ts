import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { exampleOf } from '../../docs/manual.js';
import { CLIENT, REPOSITORY_ROOT } from '../../paths.js';
import { temporaryDirectory, writeFiles } from '../../support/directories.js';

const TIMEOUT = 300_000;
const read = (...path) => readFileSync(join(...path), 'utf8');

async function run(cwd, command, args, env = {}) {
  const options = { cwd, env: { PATH: process.env.PATH, HOME: cwd, npm_config_offline: 'true', ...env } };
  const { stdout } = await promisify(execFile)(command, args, options).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout.replace(/^(?:ok|# Sub).*\n(?: .*\n)*/gm, '').slice(0, 8000)}`);
  });
  return stdout;
}

const millrace = (cwd, args, env) => run(cwd, process.execPath, [CLIENT, ...args], env);

/** Stands for `npm install`: this repository's packages are in no registry yet. */
function link(directory, names) {
  for (const name of names) {
    const path = join(directory, 'node_modules', name);
    mkdirSync(dirname(path), { recursive: true });
    symlinkSync(
      realpathSync(join(REPOSITORY_ROOT, name.startsWith('@millrace') ? 'test' : '', 'node_modules', name)),
      path,
    );
  }
}

async function newPackage(kind, name) {
  const parent = temporaryDirectory();
  await millrace(parent, ['new', kind, name]);
  const directory = join(parent, `millrace-${kind}-${name}`);
  link(directory, Object.keys(JSON.parse(read(directory, 'package.json')).devDependencies));
  mkdirSync(join(directory, 'node_modules/.bin'));
  symlinkSync('../typescript/bin/tsc', join(directory, 'node_modules/.bin/tsc'));
  return directory;
}

async function expectToPass(directory, atLeast) {
  const output = await run(directory, 'npm', ['test']);
  expect(Number(/^\S+ pass (\d+)/m.exec(output)[1])).toBeGreaterThanOrEqual(atLeast);
}

test.each([
  ['connector', 60],
  ['format', 40],
  ['catalog', 10],
])(
  'a new %s builds, passes its contract suite and runs its README',
  async (kind, tests) => {
    const directory = await newPackage(kind, 'my-own');
    await expectToPass(directory, tests);
    const [, script] = /^```sql\n(.*?)^```$/ms.exec(read(directory, 'README.md'));
    expect(await millrace(directory, ['-o', 'csv', '-e', script])).toBe('id,note\n1,hello\n');
  },
  TIMEOUT,
);

test(
  "the guide's connector passes its suite, installs from a tarball and answers a query",
  async () => {
    const code = exampleOf('docs/writing-a-connector.md', 'ts');
    expect(code.split('\n').length).toBeLessThan(100);
    const source = await newPackage('connector', 'pages');
    writeFiles(source, {
      'src/index.ts': code,
      'test/contract.test.js': exampleOf('docs/writing-a-connector.md', 'js'),
    });
    link(source, ['@millrace/format-json']);
    await expectToPass(source, 30);
    await run(source, 'npm', ['pack', '--ignore-scripts']);

    const project = temporaryDirectory({ 'package.json': '{ "private": true }' });
    const tarball = join(source, 'millrace-connector-pages-0.1.0.tgz');
    await run(project, 'npm', ['install', '--legacy-peer-deps', '--no-audit', '--no-fund', tarball]);
    link(project, ['@millrace/core', '@millrace/format-json']);
    expect(readdirSync(join(project, 'node_modules/millrace-connector-pages'))).not.toContain('src');
    expect(await millrace(project, ['connectors', 'pages'])).toContain('  token  string, secret\n');

    const pages = ['{"shop":"a","amount":1}\n{"shop":"b","amount":20}\n', '{"shop":"a","amount":300}'];
    const server = createServer(({ url, headers }, response) => {
      if (headers.authorization !== 'Bearer sesame') response.writeHead(401).end();
      else if (url === '/orders?page=2') response.end(pages[1]);
      else response.writeHead(200, { link: '<?page=9>; rel="last", <?page=2>; rel="next"' }).end(pages[0]);
    });
    onTestFinished(() => void server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const query = (ORDERS_TOKEN) =>
      millrace(project, ['-o', 'csv', '-e', exampleOf('docs/writing-a-connector.md', 'sql')], {
        ORDERS_URL: `http://127.0.0.1:${server.address().port}/orders`,
        ORDERS_TOKEN,
      });
    expect(await query('sesame')).toBe('shop,total\na,301\nb,20\n');
    await expect(query('wrong')).rejects.toThrow('the server answered 401');
  },
  TIMEOUT,
);
