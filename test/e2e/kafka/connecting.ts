import { createPrivateKey } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { REPOSITORY_ROOT } from '../../paths.js';
import { freePort } from '../../services/free-port.js';
import { PASSWORD, type Security, STORE_PASSWORD, USER } from '../../services/kafka/security.js';
import type { Servers } from '../../services/kafka/use-kafka.js';
import { run, type TableOptions } from '../../support/statements.js';
import { kafkaTable, numbered } from './support.js';

export function connecting(servers: Servers): void {
  let security: Security;
  beforeAll(async () => {
    security = servers.broker.security as Security;
    await servers.java.produce('guarded', numbered([1]));
  }, 60_000);

  const table = (properties: TableOptions): string => {
    const prefixed = Object.entries(properties).map(([key, value]) => [`properties.${key}`, value]);
    return kafkaTable(servers, 't (n INT)', { topic: 'guarded', ...Object.fromEntries(prefixed) });
  };
  const reads = async (properties: TableOptions): Promise<void> =>
    expect(await run(table(properties), 'SELECT n FROM t')).toEqual(['+I[1]']);
  /** Both a source and a sink fail so, and show no password. */
  const fails = async (properties: TableOptions, ...parts: string[]): Promise<void> => {
    for (const statement of ['SELECT n FROM t', 'INSERT INTO t VALUES (2)']) {
      const error = await run(table(properties), statement).catch((failure) => failure);
      for (const part of parts) expect(error.message).toContain(part);
      expect(inspect(error, { depth: 9 })).not.toMatch(/-Mill-/);
    }
  };
  const over = (protocol: keyof Security['addresses']): TableOptions => ({
    'bootstrap.servers': security.addresses[protocol],
    'security.protocol': protocol,
    'ssl.truststore.location': protocol.endsWith('SSL') ? security.stores.trustPem : undefined,
  });
  const login = (mechanism: string, password = PASSWORD): TableOptions => ({
    'sasl.mechanism': mechanism,
    'sasl.jaas.config': `org.apache.kafka.common.security.scram.ScramLoginModule required
      username="${USER}" password="${password}";`,
  });
  const store = (kind: 'trust' | 'key', location: string, password = STORE_PASSWORD): TableOptions => ({
    [`ssl.${kind}store.location`]: location,
    [`ssl.${kind}store.password`]: password,
  });

  test.each(['PLAIN', 'SCRAM-SHA-256', 'SCRAM-SHA-512'])(
    'logs in with %s, or says that it was refused',
    async (name) => {
      await reads({ ...over('SASL_SSL'), ...login(name) });
      const refused = `Kafka at ${security.addresses.SASL_SSL} refused the login`;
      await fails({ ...over('SASL_SSL'), ...login(name, 'wrong-Mill-9') }, refused, "'properties.sasl.jaas.config'");
    },
  );

  test('takes the stores that Java users have', async () => {
    const { keyJks, keyPkcs12, trustJks, trustPkcs12, trustPem } = security.stores;
    await reads({ ...over('SSL'), ...store('trust', trustJks), ...store('key', keyJks) });
    await reads({ ...over('SSL'), ...store('trust', trustPkcs12), ...store('key', keyPkcs12) });
    await reads({ ...over('SSL'), 'ssl.truststore.location': trustJks, ...store('key', keyPkcs12) });
    const certificate = readFileSync(trustPem, 'utf8').replace(/\s+/g, ' ');
    const inline = { 'ssl.truststore.location': undefined, 'ssl.truststore.certificates': certificate };
    await reads({ ...over('SASL_SSL'), ...login('PLAIN'), ...inline, 'ssl.enabled.protocols': 'TLSv1.2' });
    const { toPem } = createRequire(join(REPOSITORY_ROOT, 'connectors/kafka/package.json'))('jks-js');
    const privateKey = createPrivateKey(toPem(readFileSync(keyJks), STORE_PASSWORD).mykey.key);
    const key = String(
      privateKey.export({ type: 'pkcs8', format: 'pem', cipher: 'aes-128-cbc', passphrase: PASSWORD }),
    );
    const unlocked = { ...over('SSL'), 'ssl.keystore.type': 'PEM', 'ssl.key.password': PASSWORD };
    await reads({ ...unlocked, 'ssl.keystore.key': key, 'ssl.keystore.certificate.chain': certificate });
    writeFileSync(`${keyJks}.pem`, `\ufeff${key}${readFileSync(trustPem)}`.replace(/\r?\n/g, '\r\n'));
    await reads({ ...unlocked, 'ssl.keystore.location': `${keyJks}.pem` });
    await fails({ ...over('SSL'), ...store('key', keyPkcs12, 'wrong-Mill-9') }, "'properties.ssl.keystore.password'");
    await fails({ ...over('SSL'), ...store('trust', `${trustJks}.absent`) }, "'properties.ssl.truststore.location'");
  });

  test('names the option at fault when a handshake fails', async () => {
    const { SSL, SASL_SSL, SASL_PLAINTEXT } = security.addresses;
    const secured = { ...over('SASL_SSL'), ...login('PLAIN') };
    await fails({ ...secured, 'ssl.truststore.location': undefined }, SASL_SSL, "'properties.ssl.truststore.location'");
    await fails(over('SSL'), SSL, "'properties.ssl.keystore.location'");
    const byName = { ...secured, 'bootstrap.servers': SASL_SSL.replace('127.0.0.1', 'localhost') };
    await fails(byName, "'properties.ssl.endpoint.identification.algorithm'");
    await reads({ ...byName, 'ssl.endpoint.identification.algorithm': '' });

    await reads({ ...over('SASL_PLAINTEXT'), ...login('PLAIN') });
    await fails(
      { ...over('SASL_PLAINTEXT'), ...login('SCRAM-SHA-512') },
      SASL_PLAINTEXT,
      "'properties.sasl.mechanism'",
    );
    const { address } = servers.broker;
    const protocol = "'properties.security.protocol'";
    await fails({ ...over('SASL_PLAINTEXT'), ...login('PLAIN'), 'bootstrap.servers': address }, address, protocol);
    await fails({ ...secured, 'bootstrap.servers': address }, address, protocol);
    for (const secure of [SSL, SASL_PLAINTEXT]) await fails({ 'bootstrap.servers': secure }, secure, protocol);
  });

  test('fails at once where no broker is, and passes over a dead address in a list', async () => {
    const dead = `127.0.0.1:${await freePort()}`;
    const option = "'properties.bootstrap.servers'";
    await fails({ 'bootstrap.servers': dead }, `Cannot reach Kafka at ${dead}: the connection was refused.`, option);
    await reads({ 'bootstrap.servers': `${dead}, PLAINTEXT://${servers.broker.address}` });

    for (const greeting of ['', '\x00\x00\x00\x01?', 'HTTP/1.1 400 Bad Request\r\n\r\n']) {
      const port = await freePort();
      const greet = (socket: Socket): unknown =>
        socket
          .on('error', () => {})
          .resume()
          .write(greeting);
      const server = createServer(greet).listen(port, '127.0.0.1');
      onTestFinished(() => void server.close());
      await once(server, 'listening');
      const properties = { 'bootstrap.servers': `127.0.0.1:${port}`, 'socket.connection.setup.timeout.ms': '200' };
      await fails(properties, `Cannot reach Kafka at 127.0.0.1:${port}`, option);
    }
  });

  test('shows no password in a definition or a plan', async () => {
    const definition = table({ ...over('SASL_SSL'), ...login('PLAIN'), ...store('key', security.stores.keyJks) });
    for (const statement of ['SHOW CREATE TABLE t', 'EXPLAIN INSERT INTO t SELECT n FROM t']) {
      const [text] = await run(definition, statement);
      expect(text).toContain('default_database');
      expect(text).not.toContain('-Mill-');
    }
  });
}
