import { afterAll, expect, test } from 'vitest';
import { Flink, rowText } from '../../services/flink/client.js';
import type { Servers } from '../../services/kafka/use-kafka.js';
import { run } from '../../support/statements.js';
import { kafkaTable, READ_COMMITTED } from './support.js';

const TIMEOUT = 300_000;

/** Each engine writes its own topics with the same SQL. The records must be the same, and so must what both read. */
export function besideFlink(servers: Servers): void {
  const flink = new Flink();
  afterAll(() => flink.stop(), 30_000);
  const onFlink = async (...statements: string[]): Promise<string[]> => (await flink.run(statements)).rows.map(rowText);

  async function compare(name: string, table: (topic: string) => string, insert: string, query: string) {
    const [ours, theirs] = [`${name}-by-millrace`, `${name}-by-flink`];
    for (const topic of [ours, theirs]) await servers.java.createTopic(topic, 3);
    await run(table(ours), insert);
    await onFlink(table(theirs), insert);
    // Partitions are read in any order.
    const readByFlink = (await onFlink(table(ours), query)).sort();
    expect((await run(table(theirs), query)).sort()).toEqual(readByFlink);
    expect(await servers.java.consume(ours)).toEqual(await servers.java.consume(theirs));
    return readByFlink;
  }

  test(
    'kafka, with keys and metadata, in a transaction',
    async () => {
      const definition = `t (k_id BIGINT, name STRING, price DECIMAL(10, 2), k_region STRING,
        ts TIMESTAMP_LTZ(3) METADATA FROM 'timestamp', headers MAP<STRING, BYTES> METADATA,
        p INT METADATA FROM 'partition' VIRTUAL, o BIGINT METADATA FROM 'offset' VIRTUAL,
        e INT METADATA FROM 'leader-epoch' VIRTUAL, tt STRING METADATA FROM 'timestamp-type' VIRTUAL)`;
      const table = (topic: string): string =>
        kafkaTable(servers, definition, {
          topic,
          'key.format': 'json',
          'key.fields': 'k_region;k_id',
          'key.fields-prefix': 'k_',
          'value.fields-include': 'EXCEPT_KEY',
          'properties.compression.type': 'lz4',
          'sink.delivery-guarantee': 'exactly-once',
          'sink.transactional-id-prefix': topic,
          'properties.transaction.timeout.ms': '120000',
          ...READ_COMMITTED,
        });
      const insert = `INSERT INTO t SELECT id, name, price, 'eu', TO_TIMESTAMP_LTZ(CAST(id * 1000 AS BIGINT), 3), MAP['h', ENCODE(name, 'UTF-8')]
        FROM (VALUES (1, 'tea', 1.5), (2, 'café 😀', 20), (3, CAST(NULL AS STRING), 0.01), (4, '"', 7)) v (id, name, price)`;
      expect(await compare('events', table, insert, 'SELECT * FROM t')).toHaveLength(4);
    },
    TIMEOUT,
  );

  test(
    'kafka, with keys and values in Avro',
    async () => {
      const definition = "t (id INT, name STRING, price DECIMAL(10, 2), ts TIMESTAMP_LTZ(3) METADATA FROM 'timestamp')";
      const formats = { 'key.format': 'avro', 'key.fields': 'id', 'value.format': 'avro' };
      const table = (topic: string): string => kafkaTable(servers, definition, { topic, ...formats });
      const insert = `INSERT INTO t SELECT *, TO_TIMESTAMP_LTZ(1000, 3)
        FROM (VALUES (1, 'café', 1.25), (-2, CAST(NULL AS STRING), 20.00))`;
      const rows = await compare('avro', table, insert, 'SELECT id, name, CAST(price AS STRING) FROM t');
      expect(rows).toEqual(['+I[-2, null, 20.00]', '+I[1, café, 1.25]']);
    },
    TIMEOUT,
  );

  test(
    'upsert-kafka, with updates and tombstones',
    async () => {
      const definition = `t (word STRING PRIMARY KEY NOT ENFORCED, total BIGINT, ts TIMESTAMP_LTZ(3) METADATA FROM 'timestamp')`;
      const table = (topic: string): string => kafkaTable(servers, definition, { connector: 'upsert-kafka', topic });
      const insert = `INSERT INTO t SELECT word, COUNT(*), TO_TIMESTAMP_LTZ(1000, 3)
        FROM (VALUES ('a'), ('b'), ('a'), ('c')) v (word) GROUP BY word HAVING COUNT(*) < 2`;
      const rows = await compare('words', table, insert, 'SELECT word, total FROM t');
      expect(rows).toEqual(['+I[a, 1]', '+I[b, 1]', '+I[c, 1]', '-D[a, 1]']);
    },
    TIMEOUT,
  );

  test(
    'a temporal join, where a tombstone has no event time',
    async () => {
      const at = (second: number): string => `1970-01-01 00:00:0${second}`;
      const rate = (value: object | null) => ({ key: '{"currency":"EUR"}', value: value && JSON.stringify(value) });
      await servers.java.produce('ended', [rate({ rate: 10, ts: at(1) }), rate({ rate: 30, ts: at(3) }), rate(null)]);
      await servers.java.produce(
        'ended-orders',
        [2, 5].map((n) => ({ value: JSON.stringify({ n, currency: 'EUR', ts: at(n) }) })),
      );
      const time = 'ts TIMESTAMP(3), WATERMARK FOR ts AS ts';
      const script = [
        kafkaTable(servers, `rates (currency STRING PRIMARY KEY NOT ENFORCED, rate INT, ${time})`, {
          connector: 'upsert-kafka',
          topic: 'ended',
          'value.fields-include': 'EXCEPT_KEY',
        }),
        kafkaTable(servers, `orders (n INT, currency STRING, ${time})`, { topic: 'ended-orders' }),
        'SELECT n, rate FROM orders o LEFT JOIN rates FOR SYSTEM_TIME AS OF o.ts r ON o.currency = r.currency',
      ];
      const expected = ['+I[2, 10]', '+I[5, 30]'];
      expect(await run(...script)).toEqual(expected);
      expect(await onFlink(...script)).toEqual(expected);
    },
    TIMEOUT,
  );
}
