import { type LookupCache, type OptionValues, option, partialCacheOf, partialCacheOptions } from '@millrace/core';
import { parseAddress } from './client/address.js';
import type { ClientSettings } from './client/client.js';

const MAX_INT = 2 ** 31 - 1;
const milliseconds = option.integer(1, MAX_INT);

const tableName = option.custom('name', "a table's name, such as 'orders' or 'shop:orders'", (text) =>
  /^([\p{L}\p{Nd}_]+:)?[\p{L}\p{Nd}_][\p{L}\p{Nd}_.-]*$/u.test(text) ? text.replace(/^default:/, '') : undefined,
);
const quorum = option.custom('list', "hosts with commas between them, as 'zk1:2181,zk2:2181'", (text) => {
  const servers = text.split(',').map((server) => parseAddress(server.trim()));
  return servers.every((server) => server !== undefined) ? servers : undefined;
});
const znode = option.custom('path', "a path, such as '/hbase'", (text) =>
  /^\/[^\p{Cc}]*$/u.test(text) ? text.replace(/\/$/, '') : undefined,
);

export const hbaseOptions = {
  'table-name': tableName({ description: "The HBase table, as 'name' or 'namespace:name'.", required: true }),
  'zookeeper.quorum': quorum({ description: "The ZooKeeper servers, as 'zk1:2181,zk2:2181'.", required: true }),
  'zookeeper.znode.parent': znode({ description: "HBase's directory in ZooKeeper.", default: '/hbase' }),
  'null-string-literal': option.string({ description: 'What a cell holds for a NULL string.', default: 'null' }),

  'sink.buffer-flush.max-rows': option.integer(0)({
    description: 'Sends the buffer when it has taken this many rows; 0 for no limit.',
    default: '1000',
  }),
  'sink.buffer-flush.max-size': option.memorySize({
    description: 'Sends it when it is this large; 0 for the most, which is 64 MiB.',
    default: '2 mb',
  }),
  'sink.buffer-flush.interval': option.duration({
    description: 'Sends it when a row has waited this long; 0 for never.',
    default: '1 s',
  }),
  'sink.ignore-null-value': option.boolean({
    description: 'Leaves a cell as it is where the row has NULL.',
    default: 'false',
  }),

  'lookup.cache': option.oneOf(
    'NONE',
    'PARTIAL',
  )({ description: 'PARTIAL keeps answers, within at least one of its three limits.', default: 'NONE' }),
  ...partialCacheOptions,
  'lookup.cache.max-rows': option.integer(-1)({ description: "With 'lookup.cache.ttl', the older way to a cache." }),
  'lookup.cache.ttl': option.duration({ description: 'How long that cache keeps an answer.' }),
  'lookup.max-retries': option.integer(0)({
    description: "How often to start a look-up anew when the client's own retries have run out.",
    default: '3',
  }),
  'lookup.async': option.boolean({ description: 'Has no effect: look-ups always overlap, and keep their order.' }),

  'properties.hbase.zookeeper.property.clientPort': option.integer(
    1,
    65535,
  )({
    description: 'The port of the ZooKeeper servers that are given without one.',
    default: '2181',
  }),
  'properties.hbase.ipc.client.socket.timeout.connect': milliseconds({
    description: "Milliseconds for connecting, and for ZooKeeper's answer.",
    default: '5000',
  }),
  'properties.hbase.rpc.timeout': milliseconds({
    description: 'Milliseconds to wait for an answer.',
    default: '60000',
  }),
  'properties.hbase.client.operation.timeout': milliseconds({
    description: 'Milliseconds to keep trying a region that is away.',
    default: '300000',
  }),
  'properties.hbase.client.retries.number': option.integer(0)({ description: 'How many times at most to try again.' }),
  'properties.hbase.client.pause': milliseconds({
    description: 'The first pause between attempts. It doubles, up to ten times its length.',
    default: '100',
  }),
  'properties.hbase.client.scanner.caching': option.integer(
    1,
    MAX_INT,
  )({
    description: 'The most rows that a scan fetches at once.',
    default: '4096',
  }),
  'properties.hbase.client.scanner.max.result.size': option.integer(1)({
    description: 'The most bytes that it fetches at once. A larger row comes in parts.',
    default: '2097152',
  }),
};

export const unsupportedOptions = ['properties.*', 'sink.parallelism'];

export type HBaseOptions = OptionValues<typeof hbaseOptions>;

export function clientSettings(options: HBaseOptions): ClientSettings {
  const defaultPort = options['properties.hbase.zookeeper.property.clientPort'];
  return {
    table: options['table-name'],
    quorum: options['zookeeper.quorum'].map(({ host, port = defaultPort }) => ({ host, port })),
    znodeParent: options['zookeeper.znode.parent'],
    connectTimeout: options['properties.hbase.ipc.client.socket.timeout.connect'],
    callTimeout: options['properties.hbase.rpc.timeout'],
    operationTimeout: options['properties.hbase.client.operation.timeout'],
    maxRetries: options['properties.hbase.client.retries.number'] ?? Number.POSITIVE_INFINITY,
    pause: options['properties.hbase.client.pause'],
  };
}

export function lookupCache(options: HBaseOptions): LookupCache | undefined {
  if (options['lookup.cache'] === 'PARTIAL') return partialCacheOf(options);
  const { 'lookup.cache.max-rows': maxRows = 0, 'lookup.cache.ttl': expireAfterWrite = 0 } = options;
  return maxRows > 0 && expireAfterWrite > 0 ? { maxRows, expireAfterWrite, cacheMissingKey: true } : undefined;
}
