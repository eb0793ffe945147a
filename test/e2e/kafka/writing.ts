import { expect, test } from 'vitest';
import type { Servers } from '../../services/kafka/use-kafka.js';
import { numbersIn, range, run, sequence, type TableOptions } from '../../support/statements.js';
import { kafkaTable } from './support.js';

export function writing(servers: Servers): void {
  const copy = (count: number, options: TableOptions): Promise<string[]> =>
    run(sequence(count), kafkaTable(servers, 't (n INT)', options), 'INSERT INTO t SELECT n FROM source');

  test('writes keys, headers, timestamps and topics', async () => {
    const table = kafkaTable(
      servers,
      `t (ts TIMESTAMP_LTZ(3) METADATA FROM 'timestamp', k_id INT, id STRING, topic STRING METADATA,
        headers MAP<STRING, BYTES> METADATA, o BIGINT METADATA FROM 'offset' VIRTUAL)`,
      {
        'topic-pattern': 'out-.',
        'key.format': 'csv',
        'key.fields': 'k_id',
        'key.fields-prefix': 'k_',
        'value.fields-include': 'EXCEPT_KEY',
      },
    );
    const before = Date.now();
    await run(
      table,
      `INSERT INTO t VALUES (TO_TIMESTAMP_LTZ(1700000000123, 3), 1, 'é', 'out-a', MAP['h', x'41', 'none', NULL]),
        (TO_TIMESTAMP_LTZ(0, 3), 2, NULL, 'out-a', NULL), (NULL, 3, 'c', 'out-b', NULL)`,
    );
    expect(await servers.java.consume('out-a')).toEqual([
      { partition: 0, timestamp: 1_700_000_000_123, key: '1', value: '{"id":"é"}', headers: { h: 'A' } },
      { partition: 0, timestamp: 0, key: '2', value: '{"id":null}', headers: {} },
    ]);
    const [{ timestamp }] = await servers.java.consume('out-b');
    expect(timestamp).toBeGreaterThanOrEqual(before);
    await expect(run(table, "INSERT INTO t (k_id, topic) VALUES (1, 'elsewhere')")).rejects.toThrow(
      "its topic 'elsewhere' is not among those of 'topic-pattern'",
    );
  });

  test.each(['none', 'gzip', 'snappy', 'lz4', 'zstd'])('exchanges %s batches with Java', async (codec) => {
    const values = range(0, 20_000).map((n) => `{"n":${n}}`);
    const topic = `codec-${codec}`;
    await copy(values.length, { topic, 'properties.compression.type': codec });
    expect((await servers.java.consume(topic)).map(({ value }) => value)).toEqual(values);
    const records = values.map((value) => ({ value }));
    await servers.java.produce(topic, records, {
      'compression.type': codec,
      'batch.size': '500000',
      'linger.ms': '500',
    });
    const rows = await run(kafkaTable(servers, 't (n INT)', { topic }), 'SELECT n FROM t');
    expect(rows).toEqual([...range(0, values.length), ...range(0, values.length)].map((n) => `+I[${n}]`));

    // Only a compressed batch of this many rows fits.
    await servers.java.createTopic(`${topic}-tight`, 1, { 'max.message.bytes': '25000' });
    const squeezed = copy(2000, {
      topic: `${topic}-tight`,
      'properties.compression.type': codec,
      'properties.linger.ms': '9000',
    });
    if (codec === 'none') await expect(squeezed).rejects.toThrow(/MESSAGE_TOO_LARGE.*\n.*'properties.batch.size'/);
    else await squeezed;
  });

  test("sends a key to the partition that Java's client would", async () => {
    const keys = range(0, 200).map((n) => `${'é😀x'.repeat(n % 5)}${n}`);
    for (const topic of ['hashed', 'hashed-by-java']) await servers.java.createTopic(topic, 7);
    await servers.java.produce(
      'hashed-by-java',
      keys.map((key) => ({ key })),
    );
    const table = kafkaTable(servers, 't (k STRING)', { topic: 'hashed', 'key.format': 'raw', 'key.fields': 'k' });
    await run(sequence(200), table, "INSERT INTO t SELECT REPEAT('é😀x', MOD(n, 5)) || CAST(n AS STRING) FROM source");
    const placesIn = async (topic: string): Promise<string[]> =>
      (await servers.java.consume(topic)).map(({ key, partition }) => `${partition} ${key}`);
    expect(await placesIn('hashed')).toEqual(await placesIn('hashed-by-java'));
  });

  test('spreads rows without keys as the partitioner says', async () => {
    const counts = async (partitioner: string): Promise<number[]> => {
      const topic = `spread-${partitioner}`;
      await servers.java.createTopic(topic, 3);
      await copy(900, { topic, 'sink.partitioner': partitioner, 'properties.batch.size': '1000' });
      const records = await servers.java.consume(topic);
      return range(0, 3).map((index) => records.filter(({ partition }) => partition === index).length);
    };
    expect(await counts('fixed')).toEqual([900, 0, 0]);
    expect(await counts('round-robin')).toEqual([300, 300, 300]);
    expect(Math.min(...(await counts('default')))).toBeGreaterThan(150);
  });

  test('keeps every row when its buffer is small, with and without idempotence', async () => {
    for (const acks of ['all', '1']) {
      const options = { topic: `small-${acks}`, 'properties.acks': acks, 'properties.buffer.memory': '2000' };
      await copy(5000, { ...options, 'properties.batch.size': '3000' });
      expect(numbersIn(await run(kafkaTable(servers, 't (n INT)', options), 'SELECT n FROM t'))).toEqual(
        range(0, 5000),
      );
    }
  });

  test('says why a row cannot be written', async () => {
    const insert = (options: TableOptions, value: string): Promise<unknown> =>
      run(kafkaTable(servers, 't (s STRING)', options), `INSERT INTO t VALUES (${value})`);
    await expect(insert({ topic: 'large' }, "REPEAT('x', 2000000)")).rejects.toThrow(/'properties.max.request.size'/);
    await expect(insert({ topic: 'a;b' }, "'x'")).rejects.toThrow('each row must name its own');
    await servers.java.createTopic('keyed', 1, { 'cleanup.policy': 'compact' });
    await expect(insert({ topic: 'keyed' }, "'x'")).rejects.toThrow(
      /Cannot write topic 'keyed', partition 0.*\n.*keys/,
    );
    const never = { topic: 'unmade', 'properties.allow.auto.create.topics': 'false', 'properties.max.block.ms': '0' };
    await expect(insert(never, "'x'")).rejects.toThrow("has no topic 'unmade'");
  });
}
