import { systemClock, type TableContext, Types } from '@millrace/core';
import { PluginRegistry } from '@millrace/core/internal';
import { expect, onTestFinished, test } from 'vitest';
import type { Servers } from '../../services/kafka/use-kafka.js';
import { eventually, run, sequence, start, type TableOptions } from '../../support/statements.js';
import { EXACTLY_ONCE, kafkaTable, numbered, numberReader, READ_COMMITTED, UNBOUNDED } from './support.js';

export function transactions(servers: Servers): void {
  const numbers = numberReader(servers);

  test('hides aborted rows where transactions overlap and keys look like markers', async () => {
    const { java } = servers;
    const topic = 'mixed';
    const send = (transaction: string, n: number, key = '\0\0\0\0'): Promise<void> =>
      java.produceIn(transaction, topic, numbered([n], { key }));
    await java.createTopic(topic);
    await send('a', -1);
    await send('b', -2, '\0\0\0\x01');
    await send('c', 1);
    await send('a', -3);
    await java.produce(topic, numbered([2]));
    await java.end('a', 'abort');
    await send('a', 3);
    await send('b', -4);
    await java.end('a', 'commit');
    await send('a', -5);
    await java.end('b', 'abort');
    await java.end('a', 'abort');
    await send('b', 4);
    await java.end('b', 'commit');
    await java.end('c', 'commit');
    await eventually(async () => expect(await java.consume(topic)).toHaveLength(4));

    expect(await numbers({ topic, ...READ_COMMITTED })).toEqual([1, 2, 3, 4]);
    expect(await numbers({ topic, ...READ_COMMITTED, 'properties.max.partition.fetch.bytes': '1' })).toEqual([
      1, 2, 3, 4,
    ]);
    const inside = { 'scan.startup.mode': 'specific-offsets', 'scan.startup.specific-offsets': 'partition:0,offset:3' };
    expect(await numbers({ topic, ...READ_COMMITTED, ...inside })).toEqual([2, 3, 4]);
    expect(await numbers({ topic })).toEqual([-5, -4, -3, -2, -1, 1, 2, 3, 4]);
  });

  test('waits for an open transaction, and skips none of it', async () => {
    const { java } = servers;
    const topic = 'pending';
    await java.produce(topic, numbered([1]));
    await java.produceIn('slow', topic, numbered([2]));
    await java.produce(topic, numbered([3]));
    const table = kafkaTable(servers, 't (n INT)', { topic, ...READ_COMMITTED, ...UNBOUNDED });
    const { rows } = await start(table, 'SELECT n FROM t');
    expect(await numbers({ topic, ...READ_COMMITTED })).toEqual([1]);
    await eventually(() => expect(rows).toEqual(['+I[1]']));
    await java.end('slow', 'commit');
    await eventually(() => expect(rows).toEqual(['+I[1]', '+I[2]', '+I[3]']));
  });

  test('shows nothing of a job that is cancelled, and holds no reader back', async () => {
    const { java } = servers;
    const topic = 'cancelled';
    await java.createTopic(topic);
    const table = kafkaTable(servers, 't (n INT)', { topic, ...EXACTLY_ONCE });
    const job = await start(sequence(1_000_000, 100), table, 'INSERT INTO t SELECT n FROM source');
    await eventually(async () => expect(await java.consume(topic, 'read_uncommitted')).not.toEqual([]));
    await job.cancel();
    await java.produce(topic, numbered([-1]));
    await eventually(async () => expect(await java.consume(topic)).toMatchObject([{ value: '{"n":-1}' }]));
  });

  test('aborts what other runs left open, also a transaction that shows only after it has started', async () => {
    const { java, broker } = servers;
    const topic = 'leftovers';
    await java.createTopic(topic);
    const options = { connector: 'kafka', topic, 'properties.bootstrap.servers': broker.address, format: 'json' };
    const table: TableContext = {
      name: 't',
      columns: [{ name: 'n', type: Types.INT }],
      primaryKey: [],
      partitionKeys: [],
      runtimeMode: 'streaming',
      timeZone: 'UTC',
    };
    const sink = await new PluginRegistry().createSink({ ...options, ...EXACTLY_ONCE }, table);
    const job = { signal: new AbortController().signal, clock: systemClock, reportIgnored() {} };

    await java.produceIn('millrace-s-0-3-missed', topic, numbered([-1]));
    const place = { id: 's', writer: 0, writers: 1, nextCheckpoint: 5, isCheckpointing: true, restored: [] };
    const writer = await sink.open({ ...job, ...place });
    onTestFinished(() => writer.close?.());
    await java.produceIn('millrace-s-0-5-late', topic, numbered([-2]));
    await writer.write({ rows: [[1]] });
    const prepared = await writer.prepareCommit?.({ checkpoint: 5, watermark: 0, isLast: true });
    await sink.commit?.(prepared ?? [], job);
    await eventually(async () => expect(await java.consume(topic)).toMatchObject([{ value: '{"n":1}' }]));
  });

  test('says when a transaction has expired', async () => {
    const insert = (condition: string, more?: TableOptions): Promise<string[]> => {
      const options = { topic: 'expired', ...EXACTLY_ONCE, 'properties.transaction.timeout.ms': '300', ...more };
      const table = kafkaTable(servers, 't (n INT)', options);
      return run(sequence(40, 10), table, `INSERT INTO t SELECT n FROM source WHERE ${condition}`);
    };
    await servers.java.createTopic('expired');
    await Promise.all([
      expect(insert('TRUE')).rejects.toThrow(/Cannot write topic 'expired'.*\n.*'properties.transaction.timeout.ms'/),
      expect(insert('n = 0')).rejects.toThrow(/Kafka has aborted transaction 'millrace-.*', so its rows are lost/),
      insert('n = 0', { 'sink.expired-transactions': 'ignore' }),
    ]);
    expect(await servers.java.consume('expired')).toEqual([]);
    await expect(insert('TRUE', { 'properties.transaction.timeout.ms': '3600000' })).rejects.toThrow(
      "the broker's transaction.max.timeout.ms",
    );
  });
}
