import { readFileSync, writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PASSWORD, type Security } from '../../services/elasticsearch/security.js';
import { run, type TableOptions } from '../../support/statements.js';
import type { Store } from './support.js';

const NO_USER: TableOptions = { username: undefined, password: undefined };
const NO_AUTHORITY: TableOptions = { 'ssl.certificate-authorities': undefined };

export function security(store: Store): void {
  const table = (options: TableOptions): string =>
    store.table('t (n INT PRIMARY KEY NOT ENFORCED)', { index: 'guarded', ...options });
  const works = async (options: TableOptions): Promise<void> => {
    await run(table(options), 'INSERT INTO t VALUES (1)');
    expect(await run(table(options), 'SELECT n FROM t')).toEqual(['+I[1]']);
  };
  /** Both a source and a sink fail so, and show no password. */
  const fails = async (options: TableOptions, ...parts: string[]): Promise<void> => {
    for (const statement of ['SELECT n FROM t', 'INSERT INTO t VALUES (2)']) {
      const error = await run(table(options), statement).catch((failure) => failure);
      for (const part of parts) expect(error.message).toContain(part);
      expect(inspect(error, { depth: 9 })).not.toMatch(/-Mill-|Basic /);
    }
  };

  test('logs in with a password, or says that it was refused', async () => {
    vi.stubEnv('SEARCH_PASSWORD', PASSWORD);
    onTestFinished(() => void vi.unstubAllEnvs());
    await works({ password: `\${env:SEARCH_PASSWORD}` });
    const refused = [`Elasticsearch at ${store.server.url} refused the login`, "'username' and 'password'"];
    await fails({ password: 'wrong-Mill-9' }, ...refused);
    await fails(NO_USER, ...refused);
    await fails({ ...NO_USER, 'api-key': 'id:wrong-Mill-9' }, 'refused the login', "'api-key'");
    await fails({ hosts: store.server.url.replace('//', '//admin:wrong-Mill-9@') }, "'hosts'", 'without a login');
  });

  test('needs only the privileges that it states, and drops no row for the lack of one', async () => {
    const [asWriter, asReader] = ['writer', 'reader'].map((username) =>
      table({ username, 'failure-handler': 'ignore' }),
    );
    await run(asWriter, 'INSERT INTO t VALUES (1)');
    expect(await run(asReader, 'SELECT n FROM t WHERE n = 1')).toEqual(['+I[1]']);
    await expect(run(asReader, 'INSERT INTO t VALUES (2)')).rejects.toThrow('403 (security_exception');
    await expect(run(asWriter, 'SELECT n FROM t')).rejects.toThrow('403 (security_exception');
  });

  test('trusts only the certificates that it is told to', async () => {
    const { url } = store.server;
    const { authority, fingerprint } = store.server.security as Security;
    const pinned = { ...NO_AUTHORITY, 'ssl.certificate-fingerprint': fingerprint };
    await works(pinned);
    writeFileSync(`${authority}.txt`, `\ufeff${readFileSync(authority)}`.replace(/\r?\n/g, '\r\n'));
    await works({ 'ssl.certificate-authorities': `${authority}.txt` });
    await fails(NO_AUTHORITY, `the certificate of ${url} is not trusted`, "'ssl.certificate-authorities'");
    await fails({ ...pinned, 'ssl.certificate-fingerprint': 'ab'.repeat(32) }, 'has that fingerprint');
    const byName = { hosts: url.replace('127.0.0.1', 'localhost') };
    for (const options of [byName, { ...pinned, ...byName }]) await fails(options, 'is not trusted');
    await fails({ 'ssl.certificate-authorities': `${authority}.absent` }, "which 'ssl.certificate-authorities' names");
    await fails({ ...NO_AUTHORITY, hosts: url.replace('https', 'http') }, "'http://' or 'https://'");
  });

  test('shows no secret in a definition or a plan', async () => {
    for (const options of [{}, { ...NO_USER, 'api-key': 'id:key-Mill-9' }]) {
      for (const statement of ['SHOW CREATE TABLE t', 'EXPLAIN INSERT INTO t SELECT n FROM t']) {
        const [text] = await run(table(options), statement);
        expect(text).toContain('default_database');
        expect(text).not.toContain('-Mill-');
      }
    }
  });
}
