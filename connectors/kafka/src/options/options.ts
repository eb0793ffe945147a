import { MillraceError, type OptionValues, option } from '@millrace/core';
import { clientOptions } from './client-options.js';
import { sinkOptions } from './sink-options.js';
import { sourceOptions, startupOptions } from './source-options.js';

const TOPIC_NAME = /^[\w.-]{1,249}$/;

const topicNames = option.custom(
  'list',
  "names of letters, digits, '.', '_' and '-', with semicolons between them",
  (text) => {
    const names = text.split(';').map((name) => name.trim());
    if (names.length > 1 && names.at(-1) === '') names.pop();
    return names.every((name) => TOPIC_NAME.test(name)) ? [...new Set(names)] : undefined;
  },
);

const topicPattern = option.custom(
  'pattern',
  'a regular expression in the syntax that Java and JavaScript share',
  (text) => {
    const escaped = [...text.matchAll(/\\(.)/gs)].map(([, character]) => character);
    // JavaScript would take these of Java's as plain text.
    if (text.includes('&&') || escaped.some((character) => /[^\W\ddDwWsSbB_]/.test(character))) return undefined;
    const source = text.replace(/^\(\?i\)/, '');
    try {
      return new RegExp(`^(?:${new RegExp(source).source})$`, source === text ? '' : 'i');
    } catch {
      return undefined;
    }
  },
);

/** What `kafka` and `upsert-kafka` share. */
export const commonOptions = {
  topic: topicNames({ description: 'The topic, or several with semicolons between them.' }),
  'topic-pattern': topicPattern({ description: "In place of 'topic': what the whole of a topic's name must match." }),
  'key.fields-prefix': option.string({
    description: 'What the names of key columns start with, and their fields lack.',
  }),
  'value.fields-include': option.oneOf(
    'ALL',
    'EXCEPT_KEY',
  )({ description: 'Whether the value holds the key columns too.', default: 'ALL' }),
  ...sourceOptions,
  ...sinkOptions,
  ...clientOptions,
} as const;

export type CommonOptions = OptionValues<typeof commonOptions>;

export const unsupportedOptions = ['properties.*', 'scan.parallelism', 'sink.parallelism'];

export const kafkaOptions = {
  format: option.format({ description: "How values are written, such as 'json'." }),
  'value.format': option.format({ description: "The same as 'format', with its options under 'value.'." }),
  'key.format': option.format({ description: 'How keys are written.' }),
  'key.fields': option.list({ description: 'The columns in the key, with semicolons between them.' }),
  ...startupOptions,
  'sink.partitioner': option.oneOf(
    'default',
    'fixed',
    'round-robin',
  )({
    description:
      "default hashes keys as Java's client does, and spreads the rest by batch. fixed gives a writer one partition.",
    default: 'default',
  }),
  ...commonOptions,
} as const;

export type KafkaOptions = OptionValues<typeof kafkaOptions>;

export function invalid(message: string, hint?: string): MillraceError {
  return new MillraceError('INVALID_OPTION', message, { hint });
}

export function waitsForAll(options: CommonOptions): boolean {
  return options['properties.acks'] === 'all' || options['properties.acks'] === '-1';
}

export function isIdempotent(options: CommonOptions): boolean {
  return options['properties.enable.idempotence'] ?? waitsForAll(options);
}

export function readsCommitted(options: CommonOptions): boolean {
  return options['properties.isolation.level'] === 'read_committed';
}

export function takesTopic({ topic, 'topic-pattern': pattern }: CommonOptions, name: string): boolean {
  return topic?.includes(name) ?? pattern?.test(name) === true;
}
