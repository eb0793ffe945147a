import { expect, test } from 'vitest';
import { exampleOf } from '../../docs/manual.js';
import type { Servers } from '../../services/kafka/use-kafka.js';
import { runInClient } from '../../support/client.js';

export function manual(servers: Servers): void {
  test("kafka's example reads a topic, with its timestamps", async () => {
    await servers.java.createTopic('bids');
    await servers.java.produce('bids', [{ value: '{"auction": 7, "price": 12.5}', timestamp: Date.UTC(2025, 0, 2) }]);
    const table = exampleOf('connectors/kafka/README.md', 'sql', { 'localhost:9092': servers.broker.address });
    const query =
      "SELECT auction, price, CAST(sent AS STRING) FROM bids /*+ OPTIONS('scan.bounded.mode' = 'latest-offset') */";
    expect(await runInClient(table + query)).toEqual(['+I[7, 12.50, 2025-01-02 00:00:00.000]']);
  });

  test("upsert-kafka's example writes a count for each key", async () => {
    await servers.java.createTopic('totals');
    const example = exampleOf('connectors/upsert-kafka/README.md', 'sql', { 'localhost:9092': servers.broker.address });
    await runInClient(`CREATE VIEW bids (auction) AS VALUES (7), (8), (7); ${example}`);
    const latest = Object.fromEntries((await servers.java.consume('totals')).map(({ key, value }) => [key, value]));
    expect(latest).toEqual({ '{"auction":7}': '{"auction":7,"bids":2}', '{"auction":8}': '{"auction":8,"bids":1}' });
  });
}
