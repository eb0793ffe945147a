import { MillraceError, type OptionValues, option, partialCacheOptions } from '@millrace/core';

const MAX_PARTITIONS = 100_000;

export const loginOptions = {
  username: option.string({ description: 'The user to log in as. This and the password win over those in the URL.' }),
  password: option.string({ description: "That user's password.", secret: true }),
} as const;

export const jdbcOptions = {
  url: option.string({ description: "The database, as 'jdbc:postgresql://host:5432/name'.", required: true }),
  'table-name': option.string({
    description:
      "The table or view, as 'name' or 'schema.name'. It must exist. Put a part that has a dot in double quotes.",
    required: true,
  }),
  ...loginOptions,
  driver: option.string({ description: "Has no effect: 'url' chooses the driver." }),
  'connection.max-retry-timeout': option.duration({
    description:
      'How long to keep trying a server that has stopped answering. One that has never answered fails the job at once.',
    default: '60 s',
  }),

  'scan.partition.column': option.string({ description: 'The number, date or timestamp that cuts a scan into parts.' }),
  'scan.partition.num': option.integer(
    1,
    MAX_PARTITIONS,
  )({ description: 'How many parts there are, up to 100,000, each with its own query.' }),
  'scan.partition.lower-bound': option.string({
    description: "The least value to read. Write a date as '2024-12-31'.",
  }),
  'scan.partition.upper-bound': option.string({ description: 'The greatest value to read.' }),
  'scan.fetch-size': option.integer(-(2 ** 31))({
    description: 'The most rows in a batch; 1024 unless it is above 0. A batch also ends at 1 MiB.',
    default: '0',
  }),
  'scan.auto-commit': option.boolean({ description: 'Has no effect: a scan always streams.' }),
  'filter.handling.policy': option.oneOf(
    'always',
    'never',
  )({ description: 'Whether filters are pushed down.', default: 'always' }),

  'lookup.cache': option.oneOf(
    'NONE',
    'PARTIAL',
    'FULL',
  )({
    description: 'PARTIAL keeps the answers of look-ups, within at least one of its three limits.',
    default: 'NONE',
  }),
  ...partialCacheOptions,
  'lookup.cache.max-rows': option.integer(-1)({ description: "The older name of 'lookup.partial-cache.max-rows'." }),
  'lookup.cache.ttl': option.duration({ description: "The older name of 'lookup.partial-cache.expire-after-write'." }),
  'lookup.cache.caching-missing-key': option.boolean({
    description: "The older name of 'lookup.partial-cache.cache-missing-key'.",
    default: 'true',
  }),
  'lookup.max-retries': option.integer(0)({
    description: 'How often to repeat a look-up after a lost connection or a deadlock.',
    default: '3',
  }),

  'sink.buffer-flush.max-rows': option.integer(0)({
    description: 'How many changes start a flush; 0 for no such number.',
    default: '100',
  }),
  'sink.buffer-flush.interval': option.duration({
    description: 'How long a change waits for a flush; 0 for no such time.',
    default: '1 s',
  }),
  'sink.max-retries': option.integer(0)({
    description: 'How often to repeat a flush after a lost connection or a deadlock.',
    default: '3',
  }),
} as const;

export type JdbcOptions = OptionValues<typeof jdbcOptions>;

export const unsupportedOptions = ['sink.parallelism', 'compatible-mode', 'lookup.full-cache.*'];

export function invalid(message: string, hint?: string): MillraceError {
  return new MillraceError('INVALID_OPTION', message, { hint });
}

/** Whether the options are set, which they must be all together or not at all. */
export function hasAllOrNone(options: JdbcOptions, keys: readonly (keyof JdbcOptions)[]): boolean {
  const missing = keys.filter((key) => options[key] === undefined);
  if (missing.length === 0 || missing.length === keys.length) return missing.length === 0;
  const list = (some: readonly string[]): string => some.map((key) => `'${key}'`).join(', ');
  throw invalid(`The options ${list(keys)} must be set together.`, `Missing: ${list(missing)}.`);
}
