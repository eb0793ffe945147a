import type { KafkaRecord } from '../../services/kafka/java-client.js';
import type { Servers } from '../../services/kafka/use-kafka.js';
import { createTable, numbersIn, run, type TableOptions } from '../../support/statements.js';

/** A JSON table that is read from the start of its topic to the present end, unless `options` say otherwise. */
export function kafkaTable({ broker }: Servers, definition: string, options: TableOptions): string {
  const defaults =
    options.connector === 'upsert-kafka'
      ? { 'key.format': 'json', 'value.format': 'json' }
      : { connector: 'kafka', 'value.format': 'json', 'scan.startup.mode': 'earliest-offset' };
  const all = { 'properties.bootstrap.servers': broker.address, 'scan.bounded.mode': 'latest-offset', ...defaults };
  return createTable(definition, { ...all, ...options });
}

export const UNBOUNDED: TableOptions = { 'scan.bounded.mode': undefined };
export const EXACTLY_ONCE: TableOptions = { 'sink.delivery-guarantee': 'exactly-once' };
export const READ_COMMITTED: TableOptions = { 'properties.isolation.level': 'read_committed' };

/** Records whose values are `{"n": …}`. */
export function numbered(numbers: readonly number[], fields: Partial<KafkaRecord> = {}): Partial<KafkaRecord>[] {
  return numbers.map((n) => ({ value: JSON.stringify({ n }), ...fields }));
}

/** Gives a function that reads the column `n` of a table with these options, in ascending order. */
export function numberReader(servers: Servers): (options: TableOptions) => Promise<number[]> {
  return async (options) => numbersIn(await run(kafkaTable(servers, 't (n INT)', options), 'SELECT n FROM t'));
}
