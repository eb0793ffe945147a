import { expect, test } from 'vitest';
import { exampleOf } from '../../docs/manual.js';
import { runInClient } from '../../support/client.js';
import type { Servers } from './support.js';

export function manual(servers: Servers): void {
  test('the example looks up the rate of each order', async () => {
    await servers.java.createTable('shop:rates', ['quote']);
    await servers.java.put('shop:rates', [{ key: 'string EUR', 'quote:rate': 'double 1.25' }]);
    const orders = `CREATE VIEW orders AS SELECT *, PROCTIME() AS proc_time
      FROM (VALUES (1, 10, 'EUR'), (2, 20, 'XXX')) AS o (id, amount, currency);`;
    const example = exampleOf('connectors/hbase/README.md', 'sql', { 'localhost:2181': servers.hbase.quorum });
    expect(await runInClient(orders + example)).toEqual(['+I[1, 12.5]']);
  });
}
