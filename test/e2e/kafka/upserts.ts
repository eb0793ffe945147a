import { expect, test } from 'vitest';
import { applyChanges } from '../../conformance/answers.js';
import type { Servers } from '../../services/kafka/use-kafka.js';
import { range, run, sequence, type TableOptions } from '../../support/statements.js';
import { kafkaTable } from './support.js';

export function upserts(servers: Servers): void {
  const upsertTable = (definition: string, options: TableOptions): string =>
    kafkaTable(servers, definition, { connector: 'upsert-kafka', ...options });
  const TOTALS = 'totals (k INT PRIMARY KEY NOT ENFORCED, total INT)';
  // A key's row comes, changes, and for the keys from 5 on goes again.
  const GROUPED = 'INSERT INTO totals SELECT MOD(n, 10), SUM(n) FROM source GROUP BY MOD(n, 10) HAVING SUM(n) < 50000';
  const FINAL = range(0, 5).map((k) => `+I[${k}, ${49_500 + 100 * k}]`);

  test('takes a grouped query, and gives its result back', async () => {
    await servers.java.createTopic('grouped', 3);
    const table = upsertTable(TOTALS, { topic: 'grouped' });
    await run(sequence(1000), table, GROUPED);
    const records = await servers.java.consume('grouped');
    expect(records.findLast(({ key }) => key === '{"k":4}')?.value).toBe('{"k":4,"total":49900}');
    expect(records.findLast(({ key }) => key === '{"k":5}')?.value).toBeNull();
    expect(applyChanges(await run(table, 'SELECT * FROM totals'))).toEqual(applyChanges(FINAL));
    const batch = "SET 'execution.runtime-mode' = 'batch'";
    expect(await run(batch, table, 'SELECT * FROM totals ORDER BY k')).toEqual(FINAL);
    expect(await run(batch, table, 'SELECT COUNT(*) FROM totals WHERE total > 49600')).toEqual(['+I[3]']);
  });

  test('sends only the last change of each buffered key', async () => {
    const sent = async (maxRows: number): Promise<number> => {
      const topic = `buffered-${maxRows}`;
      const buffer = { 'sink.buffer-flush.max-rows': String(maxRows), 'sink.buffer-flush.interval': '1 h' };
      const table = upsertTable(TOTALS, { topic, ...buffer, 'value.fields-include': 'EXCEPT_KEY' });
      await run(sequence(1000), table, GROUPED);
      expect(applyChanges(await run(table, 'SELECT * FROM totals'))).toEqual(applyChanges(FINAL));
      return (await servers.java.consume(topic)).length;
    };
    expect(await sent(11)).toBe(10);
    expect(await sent(10)).toBe(1000);
  });

  const version = (timestamp: number, rate: number | null) => ({
    timestamp,
    key: '{"currency":"EUR"}',
    value: rate === null ? null : JSON.stringify({ rate, since: `1970-01-01 00:00:0${timestamp / 1000}Z` }),
  });
  const convert = async (since: string, topic: string): Promise<string[]> => {
    const orders = [500, 2000, 3000, 5500, 8000].map((timestamp) => ({ timestamp, value: '{"currency":"EUR"}' }));
    await servers.java.produce(`${topic}-orders`, orders);
    return run(
      upsertTable(
        `rates (currency STRING PRIMARY KEY NOT ENFORCED, rate INT, ${since}, WATERMARK FOR since AS since)`,
        {
          topic,
          'value.fields-include': 'EXCEPT_KEY',
        },
      ),
      kafkaTable(
        servers,
        `orders (currency STRING, ts TIMESTAMP_LTZ(3) METADATA FROM 'timestamp', WATERMARK FOR ts AS ts)`,
        {
          topic: `${topic}-orders`,
        },
      ),
      'SELECT rate FROM orders o LEFT JOIN rates FOR SYSTEM_TIME AS OF o.ts r ON o.currency = r.currency',
    );
  };

  test('is a versioned table, in which a tombstone ends a version', async () => {
    await servers.java.produce('rates', [version(1000, 10), version(3000, 30), version(5000, null), version(7000, 70)]);
    const rows = await convert("since TIMESTAMP_LTZ(3) METADATA FROM 'timestamp'", 'rates');
    expect(rows).toEqual(['+I[null]', '+I[10]', '+I[30]', '+I[null]', '+I[70]']);
  });

  test('takes a tombstone where event time is a column of the value', async () => {
    await servers.java.produce('prices', [version(1000, 10), version(5000, null), version(7000, 70)]);
    const definition =
      't (currency STRING PRIMARY KEY NOT ENFORCED, rate INT, since TIMESTAMP_LTZ(3), WATERMARK FOR since AS since)';
    const table = upsertTable(definition, { topic: 'prices', 'value.fields-include': 'EXCEPT_KEY' });
    expect(await run(table, 'SELECT rate, since FROM t')).toEqual([
      '+I[10, 1970-01-01T00:00:01Z]',
      '-D[10, 1970-01-01T00:00:01Z]',
      '+I[70, 1970-01-01T00:00:07Z]',
    ]);
  });

  test('refuses a record without a key', async () => {
    await servers.java.produce('keyless', [{ value: '{"total":1}' }]);
    const table = upsertTable(TOTALS, { topic: 'keyless', 'value.fields-include': 'EXCEPT_KEY' });
    await expect(run(table, 'SELECT * FROM totals')).rejects.toThrow(
      "topic 'keyless', partition 0, offset 0: the record has no key",
    );
  });
}
