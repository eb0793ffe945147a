import { join } from 'node:path';
import { MillraceError, option, printable, quote } from '@millrace/core';
import { EmbeddedMetastore } from './embedded/embedded-metastore.js';
import type { Metastore } from './hive-objects.js';
import { readHiveSite } from './hive-site.js';
import { type HiveCatalogOptions, parseAddresses, URIS, URIS_FORM } from './options.js';
import { ThriftMetastore } from './thrift/thrift-metastore.js';

/** Each is what follows `hive.metastore.` in a property, the value that is refused, and its name. */
const LACKING = [
  ['sasl.enabled', 'true', 'Kerberos'],
  ['use.SSL', 'true', 'TLS'],
  ['thrift.compact.protocol.enabled', 'true', "Thrift's compact protocol"],
  ['client.thrift.transport.mode', 'http', 'HTTP'],
  ['client.transport.mode', 'http', 'HTTP'],
  ['service.discovery.mode', 'zookeeper', 'discovery through ZooKeeper'],
] as const;
const MAX_TIMEOUT = 2 ** 31 - 1;
const duration = option.duration({ description: '' });

/** It connects at the first call. The directories among the options are absolute. */
export function openMetastore(options: HiveCatalogOptions): Metastore {
  const { 'hive-conf-dir': directory, warehouse } = options;
  const file = directory && join(directory, 'hive-site.xml');
  const site = file ? readHiveSite(file) : undefined;
  // A metastore that stands alone leaves out the `hive.`.
  const setting = (key: string): string | undefined => site?.(`hive.metastore.${key}`) ?? site?.(`metastore.${key}`);
  const uris = options[URIS] ?? setting('uris') ?? setting('thrift.uris');
  if (uris === undefined) {
    if (warehouse !== undefined) return new EmbeddedMetastore(warehouse);
    throw invalid(
      `${file ? printable(file) : 'The catalog'} gives no address of a metastore.`,
      `Set '${URIS}', or set 'warehouse' to run with no server.`,
    );
  }
  if (warehouse !== undefined) {
    throw invalid(
      "The catalog has both the address of a metastore and a 'warehouse'.",
      "A metastore has its own warehouse: leave out 'warehouse'.",
    );
  }
  for (const [key, value, name] of LACKING) {
    if (setting(key)?.toLowerCase() !== value) continue;
    throw new MillraceError(
      'UNSUPPORTED',
      `Millrace does not support a metastore with ${name}, which hive.metastore.${key} asks for.`,
    );
  }
  const addresses = parseAddresses(uris);
  if (addresses === undefined) throw invalid(`${URIS} must be ${URIS_FORM}, not ${quote(uris)}.`);
  const millis = (key: string, byDefault: string): number => {
    const text = setting(key) ?? byDefault;
    const value = duration.parse(/^\d+$/.test(text) ? `${text} s` : text);
    if (value === undefined) throw invalid(`hive.metastore.${key} must be ${duration.expected}, not ${quote(text)}.`);
    return Math.min(value, MAX_TIMEOUT);
  };
  return new ThriftMetastore({
    addresses,
    isFramed: setting('thrift.framed.transport.enabled')?.toLowerCase() === 'true',
    timeout: millis('client.socket.timeout', '120'),
    attempts: Math.max(Number.parseInt(setting('connect.retries') ?? '3', 10) || 1, 1),
    retryDelay: millis('client.connect.retry.delay', '1'),
  });
}

function invalid(message: string, hint?: string): MillraceError {
  return new MillraceError('INVALID_OPTION', message, { hint });
}
