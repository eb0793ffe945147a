import fc from 'fast-check';
import { expect, test } from 'vitest';
import { freePort } from '../../services/free-port.js';
import { numbersIn, range, run, sequence, type TableOptions } from '../../support/statements.js';
import { type Answer, type Exchange, rejectSome, relay } from './relay.js';
import { GROUPED, groupedContents, type Store, TOTALS } from './support.js';

const QUICK: TableOptions = { 'sink.bulk-flush.backoff.strategy': 'CONSTANT', 'sink.bulk-flush.backoff.delay': '1 ms' };

export function faults(store: Store): void {
  const fill = (count: number, options: TableOptions): Promise<unknown> =>
    run(sequence(count), store.table('t (n INT)', options), 'INSERT INTO t SELECT n FROM source');
  const read = async (options: TableOptions): Promise<number[]> =>
    numbersIn(await run(store.table('t (n INT)', options), 'SELECT n FROM t'));
  /** Hands the requests whose path holds `part` to `handle`, which is told how many came before. */
  const intercept = (part: string, handle: (exchange: Exchange, before: number) => Promise<Answer | undefined>) => {
    let count = 0;
    return relay(store.server.url, (exchange) =>
      exchange.path.includes(part) ? handle(exchange, count++) : exchange.forward(),
    );
  };

  test("waits out the server's 429s, for as long as it is told to", async () => {
    const index = 'full';
    const block = (isBlocked: boolean): Promise<string> =>
      store.server.request('PUT', `${index}/_settings`, { 'index.blocks.read_only_allow_delete': isBlocked });
    await store.createIndex(index);
    await block(true);
    await expect(fill(1, { index, ...QUICK, 'sink.bulk-flush.backoff.max-retries': '2' })).rejects.toThrow(
      /answered 429 \(cluster_block_exception.*\nThat was attempt 3; 'sink.bulk-flush.backoff.max-retries'/,
    );
    const once = { index, 'sink.bulk-flush.backoff.strategy': 'DISABLED', 'failure-handler': 'ignore' };
    await expect(fill(1, once)).rejects.toThrow('That was attempt 1');

    let attempts = 0;
    const hosts = await intercept('_bulk', async ({ forward }) => {
      if (++attempts === 4) await block(false);
      return forward();
    });
    await fill(10, { ...once, hosts, 'failure-handler': 'retry-rejected' });
    expect([attempts, await store.numbers(index)]).toEqual([4, range(0, 10)]);
  });

  test("keeps each key's order when single actions are rejected", async () => {
    const index = 'ordered';
    const dice = fc.sample(fc.noBias(fc.nat(9)), { seed: 8, numRuns: 997 });
    let thrown = 0;
    const hosts = await intercept('_bulk', (exchange) =>
      rejectSome(exchange, () => dice[thrown++ % dice.length] === 0),
    );
    // With this option no update outdates another, so a request holds several for each key.
    const options = { index, hosts, ...QUICK, 'json.encode.ignore-null-fields': 'true' };
    await run(sequence(1000), store.table(TOTALS, { ...options, 'sink.bulk-flush.max-actions': '100' }), GROUPED);
    expect(thrown).toBeGreaterThan(1200);
    expect(await store.contents(index)).toEqual(groupedContents(index));
  });

  test('appends no row twice when an answer is lost, and outlasts a gateway that fails', async () => {
    const hosts = await intercept('_bulk', async ({ forward }, before) => {
      if (before % 3 === 1) return { status: 503, body: '<html>' };
      return forward().then((answer) => (before % 3 === 0 ? undefined : answer));
    });
    await fill(100, { index: 'lossy', hosts, ...QUICK, 'sink.bulk-flush.max-actions': '30' });
    expect(await store.numbers('lossy')).toEqual(range(0, 100));
  });

  test('takes no answer for a success that does not account for every action', async () => {
    for (const body of ['<html>', '{}', '{"items":[{"create":{"status":201}}]}', '{"items":[null,{}]}']) {
      const hosts = await intercept('_bulk', async () => ({ status: 200, body }));
      await expect(fill(2, { index: 'never', hosts })).rejects.toThrow(
        `the answer of ${hosts} is not one of Elasticsearch`,
      );
    }
  });

  test('reads each row once when a page is lost or partial, or its scroll expires', async () => {
    await fill(100, { index: 'scrolled' });
    const hosts = await intercept('_search/scroll', async ({ body, forward }, before) => {
      if (!body.includes('"scroll":')) return forward();
      if (before % 3 === 0) return forward().then(() => undefined);
      if (before % 3 === 1) return store.server.request('DELETE', '_search/scroll/_all').then(() => forward());
      return { status: 200, body: '{"_shards":{"total":1,"successful":0},"hits":{"hits":[]}}' };
    });
    expect(await read({ index: 'scrolled', hosts, 'scan.fetch-size': '10' })).toEqual(range(0, 100));
  });

  test('fails at once where no server is, and passes over a dead host in a list', async () => {
    const dead = `http://127.0.0.1:${await freePort()}`;
    const silent = await relay(store.server.url, () => new Promise(() => {}));
    const cases: [TableOptions, string][] = [
      [{ hosts: dead }, `${dead} cannot be reached: the connection was refused.`],
      [{ hosts: silent, 'socket.timeout': '100 ms' }, "silent for longer than 'socket.timeout'"],
      [{ hosts: store.server.url.replace('http', 'https'), 'connection.timeout': '300 ms' }, "'http://' or 'https://'"],
    ];
    for (const [options, message] of cases) {
      await expect(fill(1, { index: 'never', ...options })).rejects.toThrow(message);
      await expect(read({ index: 'never', ...options })).rejects.toThrow(message);
    }
    const options = { index: 'listed', hosts: `${dead}; ${store.server.url}`, 'sink.bulk-flush.max-actions': '1' };
    await fill(3, options);
    expect(await read(options)).toEqual([0, 1, 2]);
  });

  test('sends an API key as the server wants it', async () => {
    const sent = new Set<string | undefined>();
    const hosts = await relay(store.server.url, ({ authorization, forward }) => {
      sent.add(authorization);
      return forward();
    });
    for (const key of ['id:key', 'aWQ6a2V5']) await fill(1, { index: 'keyed', hosts, 'api-key': key });
    expect([...sent]).toEqual(['ApiKey aWQ6a2V5']);
  });

  test('puts the path prefix before every request', async () => {
    const hosts = await relay(store.server.url, async ({ path, forward }) =>
      path.startsWith('/my%20search/')
        ? forward({ path: path.slice('/my%20search'.length) })
        : { status: 400, body: '' },
    );
    const options = { index: 'prefixed', hosts, 'connection.path-prefix': '/my search', 'scan.fetch-size': '2' };
    await fill(3, options);
    expect(await read(options)).toEqual([0, 1, 2]);
  });
}
