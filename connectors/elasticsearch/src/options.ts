import {
  type ChangelogMode,
  type Format,
  MillraceError,
  type OptionValues,
  option,
  partialCacheOptions,
  quote,
} from '@millrace/core';

function parseHosts(text: string): readonly URL[] | undefined {
  const hosts = text.split(';').map((host) => URL.parse(host.trim()));
  const isHost = (url: URL | null): url is URL =>
    url !== null && /^https?:$/.test(url.protocol) && url.username + url.password + url.search + url.hash === '';
  return hosts.every(isHost) ? hosts : undefined;
}

function parseFingerprint(text: string): string | undefined {
  const digits = text.trim().replaceAll(':', '').toUpperCase();
  return /^[\dA-F]{64}$/.test(digits) ? digits : undefined;
}

/** About two minutes, with the default pauses. */
const RETRIES = '30';

const connectionOptions = {
  hosts: option.custom(
    'list',
    "addresses without a login, as in 'http://host1:9200;https://host2:9200'",
    parseHosts,
  )({ description: "The nodes to use in turn, as 'http://host1:9200;http://host2:9200'.", required: true }),
  username: option.string({ description: 'The user to log in as.' }),
  password: option.string({ description: "That user's password.", secret: true }),
  'api-key': option.string({
    description: "In place of a user: an API key, encoded or as 'id:key'.",
    secret: true,
    millraceOnly: true,
  }),
  'ssl.certificate-authorities': option.string({
    description: "A PEM file of certificates to trust, in place of Node's own.",
    millraceOnly: true,
  }),
  'ssl.certificate-fingerprint': option.custom(
    'string',
    'a SHA-256 fingerprint of 64 hexadecimal digits',
    parseFingerprint,
  )({ description: "In place of that file: the SHA-256 fingerprint of a certificate in the server's chain." }),
  'connection.path-prefix': option.string({ description: "What every request's path starts with.", default: '' }),
  'connection.timeout': option.duration({ description: 'How long connecting may take.', default: '5 s' }),
  'socket.timeout': option.duration({ description: 'How long a server may stay silent.', default: '90 s' }),
  'connection.request-timeout': option.duration({ description: 'Has no effect: no request waits for a connection.' }),
};

const sinkOptions = {
  'document-id.key-delimiter': option.string({ description: "What joins the key's columns in an id.", default: '_' }),
  'sink.upsert-mode': option.oneOf(
    'merge',
    'replace',
  )({
    description: "Whether a row is merged into its key's document, or replaces it.",
    default: 'merge',
    millraceOnly: true,
  }),
  'sink.bulk-flush.max-actions': option.integer(-1)({
    description: 'The most actions in a request; 0 for no limit.',
    default: '1000',
  }),
  'sink.bulk-flush.max-size': option.memorySize({
    description: 'The size at which a request is sent; 0 for the highest, 64 mb.',
    default: '2 mb',
  }),
  'sink.bulk-flush.interval': option.duration({
    description: 'How long at most a row waits; 0 for no limit.',
    default: '1 s',
  }),
  'sink.bulk-flush.backoff.strategy': option.oneOf(
    'EXPONENTIAL',
    'CONSTANT',
    'DISABLED',
    'NONE',
  )({ description: 'How to pause between attempts. The last two make one attempt.', default: 'EXPONENTIAL' }),
  'sink.bulk-flush.backoff.max-retries': option.integer(0)({
    description: 'How many attempts in a row may get nowhere.',
    default: RETRIES,
  }),
  'sink.bulk-flush.backoff.delay': option.duration({ description: 'The first pause.', default: '50 ms' }),
  'failure-handler': option.oneOf(
    'fail',
    'ignore',
    'retry-rejected',
    'retry_rejected',
  )({
    description: 'ignore drops and counts the rows that are refused for good. retry-rejected retries 429 without end.',
    default: 'fail',
  }),
  'sink.delivery-guarantee': option.oneOf(
    'at-least-once',
    'none',
  )({ description: 'none works as at-least-once.', default: 'at-least-once' }),
  'sink.flush-on-checkpoint': option.boolean({ description: 'Has no effect: a checkpoint always waits for its rows.' }),
};

const sourceOptions = {
  'scan.fetch-size': option.integer(
    1,
    10_000,
  )({ description: 'The most documents in a reply.', default: '1000', millraceOnly: true }),
  'scan.max-retries': option.integer(0)({
    description: 'How often to repeat a failed request.',
    default: RETRIES,
    millraceOnly: true,
  }),
  'lookup.max-retries': option.integer(0)({ description: 'The same, for look-ups.', default: RETRIES }),
  'lookup.cache': option.oneOf('NONE', 'PARTIAL')({ description: 'Whether to keep answers.', default: 'NONE' }),
  ...partialCacheOptions,
};

export const elasticsearchOptions = {
  index: option.string({
    description: "An index, an alias or a data stream, or a pattern such as 'logs-{ts|yyyy-MM-dd}'.",
    required: true,
  }),
  format: option.format({ description: 'How documents are written. It must give JSON objects.', default: 'json' }),
  ...connectionOptions,
  ...sinkOptions,
  ...sourceOptions,
};

export type ElasticsearchOptions = OptionValues<typeof elasticsearchOptions>;

export const unsupportedOptions = [
  'sink.parallelism',
  'sink.bulk-flush.max-buffered-actions',
  'sink.bulk-flush.max-in-flight-actions',
  'lookup.full-cache.*',
];

export function invalid(message: string, hint?: string): MillraceError {
  return new MillraceError('INVALID_OPTION', message, { hint });
}

/** `mode` is that of the format's decoding or encoding. */
export function checkHoldsRows({ identifier }: Format, mode: ChangelogMode | undefined): void {
  if (!mode?.some((kind) => kind !== '+I')) return;
  throw new MillraceError('VALIDATION', `The format ${quote(identifier)} is for changes, and a document is a row.`, {
    hint: "Use 'json', with a PRIMARY KEY for updates.",
  });
}
