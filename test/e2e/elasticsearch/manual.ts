import { expect, test } from 'vitest';
import { exampleOf } from '../../docs/manual.js';
import { runInClient } from '../../support/client.js';
import { withOptions } from '../../support/statements.js';
import type { Store } from './support.js';

export function manual(store: Store): void {
  test('the example keeps a document for each key', async () => {
    // This server also wants a login.
    const options = withOptions(store.server.options).slice('WITH ('.length, -1);
    const example = exampleOf('connectors/elasticsearch/README.md', 'sql', {
      "'hosts' = 'http://localhost:9200'": options,
    });
    await runInClient(`CREATE VIEW bids (auction) AS VALUES (7), (8), (7); ${example}`);
    expect(await store.contents('totals')).toEqual({
      'totals/7': { auction: 7, bids: 2 },
      'totals/8': { auction: 8, bids: 1 },
    });
  });
}
