import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import type { Servers } from '../../services/kafka/use-kafka.js';
import { eventually, numbersIn, range, run, start, type TableOptions } from '../../support/statements.js';
import { kafkaTable, numbered, numberReader, UNBOUNDED } from './support.js';

export function reading(servers: Servers): void {
  const numbers = numberReader(servers);

  test('gives keys, values and all metadata, whichever columns are asked for', async () => {
    await servers.java.createTopic('full', 2);
    await servers.java.produce('full', [
      { partition: 1, timestamp: 0, key: '{"b":"é","a":1}', value: '{"a":"x"}', headers: { h: 'A', none: null } },
      { partition: 1, timestamp: 1_700_000_000_123, key: null, value: '{"a":"no key"}' },
      { partition: 1, key: '{"a":2}', value: null },
    ]);
    const table = kafkaTable(
      servers,
      `t (k_a INT, a STRING, k_b STRING, topic STRING METADATA, p INT METADATA FROM 'partition',
        o BIGINT METADATA FROM 'offset', ts TIMESTAMP_LTZ(3) METADATA FROM 'timestamp',
        tt STRING METADATA FROM 'timestamp-type', e INT METADATA FROM 'leader-epoch', headers MAP<STRING, BYTES> METADATA)`,
      {
        topic: 'full',
        'key.format': 'json',
        'key.fields': 'k_b;k_a',
        'key.fields-prefix': 'k_',
        'value.fields-include': 'EXCEPT_KEY',
      },
    );
    const query = `SELECT k_a, a, k_b, topic, p, o, ts, tt, e, CAST(headers['h'] AS STRING), CARDINALITY(headers) FROM t`;
    expect(await run(table, query)).toEqual([
      '+I[1, x, é, full, 1, 0, 1970-01-01T00:00:00Z, CreateTime, 0, A, 2]',
      '+I[null, no key, null, full, 1, 1, 2023-11-14T22:13:20.123Z, CreateTime, 0, null, 0]',
    ]);
    expect(await run(table, 'SELECT o, k_b FROM t')).toEqual(['+I[0, é]', '+I[1, null]']);
    const raw = kafkaTable(servers, 't (v STRING)', { topic: 'full', 'value.format': 'raw' });
    expect(await run(raw, 'SELECT v FROM t')).toEqual(['+I[{"a":"x"}]', '+I[{"a":"no key"}]', '+I[null]']);
  });

  test("gives the broker's time where the topic asks for it", async () => {
    await servers.java.createTopic('stamped', 1, { 'message.timestamp.type': 'LogAppendTime' });
    await servers.java.produce('stamped', [...numbered([1], { timestamp: 5 }), ...numbered([2], { timestamp: 9000 })]);
    const definition = `t (n INT, ts TIMESTAMP_LTZ(3) METADATA FROM 'timestamp', tt STRING METADATA FROM 'timestamp-type')`;
    const rows = await run(kafkaTable(servers, definition, { topic: 'stamped' }), 'SELECT tt, ts FROM t');
    const times = (await servers.java.consume('stamped')).map(({ timestamp }) => new Date(timestamp).toISOString());
    expect(rows).toEqual(times.map((time) => `+I[LogAppendTime, ${time.replace('.000', '')}]`));
  });

  test("gives Debezium's changes with their metadata", async () => {
    const event = (op: string, before: object | null, after: object | null, time: number): { value: string } => ({
      value: JSON.stringify({ op, before, after, source: { ts_ms: time, table: 'items' } }),
    });
    await servers.java.produce('changes', [event('c', null, { n: 1 }, 1000), event('u', { n: 1 }, { n: 2 }, 2000), {}]);
    const definition = `t (origin STRING METADATA FROM 'value.source.table', o BIGINT METADATA FROM 'offset', n INT,
      ts TIMESTAMP_LTZ(3) METADATA FROM 'value.source.timestamp')`;
    const table = kafkaTable(servers, definition, { topic: 'changes', 'value.format': 'debezium-json' });
    expect(await run(table, 'SELECT * FROM t')).toEqual([
      '+I[items, 0, 1, 1970-01-01T00:00:01Z]',
      '-U[items, 1, 1, 1970-01-01T00:00:02Z]',
      '+U[items, 1, 2, 1970-01-01T00:00:02Z]',
    ]);
    expect(await run(table, 'SELECT ts FROM t')).toHaveLength(3);
  });

  test('starts and ends where each mode says, inside a batch too', async () => {
    const topic = 'modes';
    await servers.java.createTopic(topic, 2);
    const records = range(0, 10).flatMap((n) => numbered([n], { partition: n % 2, timestamp: n * 1000 }));
    await servers.java.produce(topic, records, { 'linger.ms': '1000' });
    const from = (mode: string, more?: TableOptions): TableOptions => ({ topic, 'scan.startup.mode': mode, ...more });
    const until = (mode: string, more?: TableOptions): TableOptions => ({ topic, 'scan.bounded.mode': mode, ...more });
    const specific = 'partition:0,offset:4;partition:1,offset:3';

    expect(await numbers(from('latest-offset'))).toEqual([]);
    expect(await numbers(from('timestamp', { 'scan.startup.timestamp-millis': '6500' }))).toEqual([7, 8, 9]);
    expect(await numbers(from('timestamp', { 'scan.startup.timestamp-millis': '9000' }))).toEqual([9]);
    expect(await numbers(from('specific-offsets', { 'scan.startup.specific-offsets': specific }))).toEqual([7, 8, 9]);
    expect(await numbers(until('timestamp', { 'scan.bounded.timestamp-millis': '3000' }))).toEqual([0, 1, 2]);
    expect(await numbers(until('specific-offsets', { 'scan.bounded.specific-offsets': specific }))).toEqual(
      range(0, 7),
    );

    const group = { 'properties.group.id': 'modes-group' };
    await expect(numbers(from('group-offsets', group))).rejects.toThrow(
      /Group 'modes-group' has no offset for topic 'modes', partition 0.\n.*'properties.auto.offset.reset'/,
    );
    const reset = (to: string): TableOptions => ({ 'properties.group.id': to, 'properties.auto.offset.reset': to });
    expect(await numbers(from('group-offsets', reset('earliest')))).toEqual(range(0, 10));
    expect(await numbers(from('group-offsets', reset('latest')))).toEqual([]);

    // A job that ends leaves its offsets in the group.
    await numbers(until('timestamp', { 'scan.bounded.timestamp-millis': '3000', ...group }));
    const reader = { ...group, 'properties.commit.offsets.on.checkpoint': 'false' };
    expect(await numbers(until('group-offsets', reader))).toEqual([0, 1, 2]);
    expect(await numbers(from('group-offsets', reader))).toEqual(range(3, 10));
  });

  test('reads lists and patterns of topics, and finds new topics and partitions', async () => {
    for (const n of [1, 2]) await servers.java.produce(`log-${n}`, numbered([n]));
    await servers.java.produce('log-1-other', numbered([0]));
    expect(await numbers({ topic: 'log-1; log-2' })).toEqual([1, 2]);

    const options = {
      ...UNBOUNDED,
      'topic-pattern': 'log-\\d',
      'scan.startup.mode': 'latest-offset',
      'scan.topic-partition-discovery.interval': '300 ms',
      'properties.group.id': 'finder',
      'properties.enable.auto.commit': 'true',
      'properties.auto.commit.interval.ms': '50',
    };
    const { rows } = await start(kafkaTable(servers, 't (n INT)', options), 'SELECT n FROM t');
    const offsets = (): Promise<object> => servers.java.groupOffsets('finder');
    await eventually(async () => expect(await offsets()).toEqual({ 'log-1-0': 1, 'log-2-0': 1 }));
    await servers.java.produce('log-3', numbered([3]));
    await servers.java.growTopic('log-1', 2);
    await servers.java.produce('log-1', [...numbered([4], { partition: 1 }), ...numbered([5], { partition: 0 })]);
    await eventually(() => expect(numbersIn(rows)).toEqual([3, 4, 5]));
    await eventually(async () => expect(await offsets()).toMatchObject({ 'log-1-0': 2, 'log-1-1': 1, 'log-3-0': 1 }));
  });

  test('keeps a watermark for each partition, and lets an empty one go idle', async () => {
    await servers.java.createTopic('timed', 3);
    const at = (partition: number, ...seconds: number[]) =>
      seconds.flatMap((n) => numbered([n], { partition, timestamp: n * 1000 }));
    await servers.java.produce('timed', [...at(0, 1, 12, 35), ...at(1, 2, 3, 13)]);
    const definition = `t (n INT, ts TIMESTAMP_LTZ(3) METADATA FROM 'timestamp', WATERMARK FOR ts AS ts)`;
    const query = `SELECT SUM(n) FROM TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '10' SECOND) GROUP BY window_start, window_end`;
    const windows = (more?: TableOptions) =>
      start(kafkaTable(servers, definition, { topic: 'timed', ...UNBOUNDED, ...more }), query);
    const [waiting, idling] = [await windows(), await windows({ 'scan.watermark.idle-timeout': '2 s' })];
    await eventually(() => expect(idling.rows[0]).toBe('+I[6]'));
    expect(waiting.rows).toEqual([]);
    await servers.java.produce('timed', at(2, 4, 19));
    await eventually(() => expect(waiting.rows).toEqual(['+I[10]']));
  });

  test('holds a partition back that runs ahead of its alignment group', async () => {
    await servers.java.createTopic('aligned', 2);
    const produce = (partition: number, ...seconds: number[]): Promise<void> =>
      servers.java.produce(
        'aligned',
        seconds.flatMap((n) => numbered([n], { partition, timestamp: n * 1000 })),
      );
    const definition = `t (n INT, ts TIMESTAMP_LTZ(3) METADATA FROM 'timestamp', WATERMARK FOR ts AS ts)`;
    const table = kafkaTable(servers, definition, {
      topic: 'aligned',
      ...UNBOUNDED,
      'scan.watermark.alignment.group': 'all',
      'scan.watermark.alignment.max-drift': '10 s',
      'scan.watermark.alignment.update-interval': '100 ms',
    });
    const { rows } = await start(table, 'SELECT n FROM t');
    const gives = (...seconds: number[]) => eventually(() => expect(rows).toEqual(seconds.map((n) => `+I[${n}]`)));
    await produce(0, 1);
    await gives(1);
    await produce(1, 11, 12, 13, 14);
    await gives(1, 11, 12);
    await produce(0, 2);
    await gives(1, 11, 12, 2, 13);
  });

  test('does not slow a busy partition down to the polls of a quiet one', async () => {
    await servers.java.createTopic('skewed', 2);
    await servers.java.produce('skewed', numbered(range(0, 3000), { partition: 0 }), { 'batch.size': '1000' });
    const options = {
      ...UNBOUNDED,
      topic: 'skewed',
      'properties.fetch.max.wait.ms': '600000',
      'properties.max.partition.fetch.bytes': '1500',
    };
    const { rows } = await start(kafkaTable(servers, 't (n INT)', options), 'SELECT n FROM t');
    await eventually(() => expect(rows.length).toBe(3000));
    expect(rows).toEqual(range(0, 3000).map((n) => `+I[${n}]`));
  });

  test('steps over what compaction has removed, at the end of its range too', async () => {
    const config = { 'cleanup.policy': 'compact', 'segment.ms': '100', 'min.cleanable.dirty.ratio': '0' };
    await servers.java.createTopic('compacted', 1, config);
    await servers.java.produce('compacted', [...numbered([0], { key: 'a' }), ...numbered([1, 2], { key: 'b' })]);
    await servers.java.produce('compacted', numbered([3, 4], { key: 'b' }));
    await sleep(200);
    await servers.java.produce('compacted', numbered([5], { key: 'c' }));
    await eventually(async () => expect(await servers.java.consume('compacted')).toHaveLength(3));
    expect(await numbers({ topic: 'compacted' })).toEqual([0, 4, 5]);
    const until = { 'scan.bounded.mode': 'specific-offsets', 'scan.bounded.specific-offsets': 'partition:0,offset:3' };
    expect(await numbers({ topic: 'compacted', ...until })).toEqual([0]);
  });

  test('passes over deleted records only when it is told to', async () => {
    await servers.java.produce('trimmed', numbered(range(0, 5)));
    await servers.java.deleteBefore('trimmed', 3);
    expect(await numbers({ topic: 'trimmed' })).toEqual([3, 4]);
    const options = {
      topic: 'trimmed',
      'scan.startup.mode': 'specific-offsets',
      'scan.startup.specific-offsets': 'partition:0,offset:1',
    };
    await expect(numbers(options)).rejects.toThrow(
      "Cannot read topic 'trimmed', partition 0 from offset 1: it holds the offsets 3 to 4.",
    );
    expect(await numbers({ ...options, 'properties.auto.offset.reset': 'earliest' })).toEqual([3, 4]);
  });

  test('says where a bad record is, and that a topic is missing', async () => {
    await servers.java.produce('bad', [{ key: '{', value: '{"n":1}' }, { value: '{"n":"two"}' }, ...numbered([3])]);
    await expect(numbers({ topic: 'bad' })).rejects.toThrow("topic 'bad', partition 0, offset 1, column 'n'");
    await expect(numbers({ topic: 'bad', 'key.format': 'json', 'key.fields': 'n' })).rejects.toThrow(
      "the key at topic 'bad', partition 0, offset 0",
    );
    await expect(numbers({ topic: 'absent' })).rejects.toMatchObject({
      code: 'NOT_FOUND',
      message: expect.stringContaining(`Kafka at ${servers.broker.address} has no topic 'absent'.`),
    });
  });
}
