import { expect, test } from 'vitest';
import { START_TIMEOUT } from '../../services/elasticsearch/server.js';
import { temporaryDirectory } from '../../support/directories.js';
import { eventually, range, run, sequence, start } from '../../support/statements.js';
import { type Store, TOTALS } from './support.js';

const PATIENT = {
  'sink.bulk-flush.backoff.max-retries': '100',
  'scan.max-retries': '100',
  'lookup.max-retries': '100',
};

export function recovery(store: Store): void {
  test('sends a row within the interval, though no request fills', async () => {
    await store.createIndex('timely');
    const table = store.table('t (n INT)', { index: 'timely', 'sink.bulk-flush.interval': '100 ms' });
    await start(sequence(1_000_000, 100), table, 'INSERT INTO t SELECT n FROM source WHERE n = 0');
    await eventually(async () => expect(await store.numbers('timely')).toEqual([0]));
  });

  test('has stored every row that a checkpoint covers', async () => {
    const directory = temporaryDirectory();
    await store.createIndex('checkpointed');
    const script = (rate: number): string[] => [
      "SET 'execution.checkpointing.interval' = '50 ms'",
      `SET 'execution.checkpointing.dir' = '${directory}'`,
      sequence(5000, rate),
      store.table('t (n INT PRIMARY KEY NOT ENFORCED)', {
        index: 'checkpointed',
        'sink.bulk-flush.interval': '0',
        'sink.bulk-flush.max-actions': '0',
      }),
      'INSERT INTO t SELECT n FROM source',
    ];
    const job = await start(...script(50));
    // Only checkpoints send rows, so the second lot shows that the first one's checkpoint is complete.
    let count = 0;
    for (const _ of [1, 2]) {
      await eventually(async () => expect((await store.numbers('checkpointed')).length).toBeGreaterThan(count));
      count = (await store.numbers('checkpointed')).length;
    }
    await job.cancel();
    await store.server.request('DELETE', 'checkpointed/_doc/0');
    await run(...script(1_000_000));
    // A job that had started anew would have written 0 again.
    expect(await store.numbers('checkpointed')).toEqual(range(1, 5000));
  });

  test(
    'loses and repeats nothing when the server is killed in mid-job',
    async () => {
      const COUNT = 4000;
      for (const index of ['input', 'copy', 'sums']) await store.createIndex(index, {}, 2);
      const input = (name: string): string =>
        store.table(`${name} (n INT, p AS PROCTIME())`, { index: 'input', 'scan.fetch-size': '20', ...PATIENT });
      await run(sequence(COUNT), input('t'), 'INSERT INTO t SELECT n FROM source');

      // Without checkpoints this job cannot restart, so its scan, look-ups and sinks must outlast the server.
      const slow = { 'sink.bulk-flush.max-actions': '10', ...PATIENT };
      const job = run(
        input('scanned'),
        input('looked_up'),
        store.table('copies (n INT)', { index: 'copy', ...slow }),
        store.table(TOTALS, { index: 'sums', ...slow }),
        `EXECUTE STATEMENT SET BEGIN
          INSERT INTO copies SELECT l.n FROM scanned s JOIN looked_up FOR SYSTEM_TIME AS OF s.p l ON s.n = l.n;
          INSERT INTO totals SELECT MOD(n, 40), SUM(n) FROM scanned GROUP BY MOD(n, 40);
        END`,
      );
      let hasEnded = false;
      const noteEnd = (): boolean => (hasEnded = true);
      job.then(noteEnd, noteEnd);
      await eventually(async () => expect((await store.numbers('copy')).length).toBeGreaterThan(100));
      await store.server.kill();
      expect(hasEnded).toBe(false);
      await store.server.restart();
      await job;

      expect(await store.numbers('copy')).toEqual(range(0, COUNT));
      const sums = range(0, 40).map((k) => [`sums/${k}`, { k, total: 198_000 + 100 * k }]);
      expect(await store.contents('sums')).toEqual(Object.fromEntries(sums));
    },
    START_TIMEOUT,
  );
}
