import { type OptionValues, option } from '@millrace/core';
import { parseAddresses } from '../client/address.js';

const MAX_INT = 2 ** 31 - 1;
/** Kafka's sizes in bytes and times in milliseconds. */
export const amount = option.integer(0, MAX_INT);
export const positiveAmount = option.integer(1, MAX_INT);

const TLS_VERSIONS = ['TLSv1.2', 'TLSv1.3'] as const;
const storeType = option.oneOf('JKS', 'PKCS12', 'PEM');

const tlsVersions = option.custom('list', "'TLSv1.2', 'TLSv1.3' or both", (text) => {
  const named = text.split(',').map((item) => item.trim());
  const versions = TLS_VERSIONS.filter((version) => named.includes(version));
  return versions.length > 0 ? versions : undefined;
});

const addresses = option.custom('list', "a list of addresses, such as 'host1:9092,host2:9092'", parseAddresses);

/** How to reach the cluster, under the names of Kafka's Java client. */
export const clientOptions = {
  'properties.bootstrap.servers': addresses({
    description: "Brokers to ask about the cluster, as 'host1:9092,host2:9092'.",
    required: true,
  }),
  'properties.client.id': option.string({ description: "The client's name in the brokers' logs and quotas." }),
  'properties.client.id.prefix': option.string({
    description: "The client's name, where 'properties.client.id' is not set.",
    default: 'millrace',
  }),
  'properties.socket.connection.setup.timeout.ms': positiveAmount({
    description: 'How long connecting may take, and how long logging in.',
    default: '5000',
  }),
  'properties.request.timeout.ms': positiveAmount({ description: 'How long to wait for an answer.', default: '30000' }),
  'properties.default.api.timeout.ms': amount({
    description: 'How long to keep trying a cluster that has stopped answering.',
    default: '120000',
  }),
  'properties.retry.backoff.ms': amount({
    description: 'The first pause between attempts. It doubles, up to a second.',
    default: '50',
  }),
  'properties.allow.auto.create.topics': option.boolean({
    description: 'Whether to ask for a missing topic to be made. By default a sink does, and a source does not.',
  }),

  'properties.security.protocol': option.oneOf(
    'PLAINTEXT',
    'SSL',
    'SASL_PLAINTEXT',
    'SASL_SSL',
  )({ description: 'Whether to use TLS, and whether to log in.', default: 'PLAINTEXT' }),
  'properties.sasl.mechanism': option.string({ description: 'PLAIN, SCRAM-SHA-256 or SCRAM-SHA-512.' }),
  'properties.sasl.jaas.config': option.string({
    description: 'A login module with its `username="…"` and `password="…"`.',
    secret: true,
  }),
  'properties.ssl.truststore.location': option.string({
    description: "A JKS, PKCS12 or PEM file of certificates to trust, in place of Node's own.",
  }),
  'properties.ssl.truststore.password': option.string({ description: "That file's password.", secret: true }),
  'properties.ssl.truststore.type': storeType({
    description: "That file's type, which is also seen from its content.",
  }),
  'properties.ssl.truststore.certificates': option.string({ description: 'The certificates to trust, as PEM text.' }),
  'properties.ssl.keystore.location': option.string({
    description: "A JKS, PKCS12 or PEM file with the client's key and certificate.",
  }),
  'properties.ssl.keystore.password': option.string({ description: "That file's password.", secret: true }),
  'properties.ssl.keystore.type': storeType({ description: "That file's type, which is also seen from its content." }),
  'properties.ssl.keystore.key': option.string({ description: "The client's key, as PEM text.", secret: true }),
  'properties.ssl.keystore.certificate.chain': option.string({ description: "That key's certificates, as PEM text." }),
  'properties.ssl.key.password': option.string({ description: 'The password of a JKS or PEM key.', secret: true }),
  'properties.ssl.endpoint.identification.algorithm': option.oneOf(
    'https',
    '',
  )({ description: "With '', a broker's certificate need not name its host.", default: 'https' }),
  'properties.ssl.enabled.protocols': tlsVersions({ description: 'The versions of TLS.', default: 'TLSv1.2,TLSv1.3' }),
  'properties.ssl.protocol': option.oneOf(...TLS_VERSIONS, 'TLS')({ description: 'The highest version of TLS.' }),
} as const;

export type ClientOptions = OptionValues<typeof clientOptions>;
