import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PASSWORD, USER } from '../../services/kafka/security.js';
import type { Servers } from '../../services/kafka/use-kafka.js';
import { startUntilKilled } from '../../support/client.js';
import { temporaryDirectory } from '../../support/directories.js';
import { eventually, range, start, type TableOptions } from '../../support/statements.js';
import { EXACTLY_ONCE, kafkaTable, numbered, UNBOUNDED } from './support.js';

const SEED = 7;
const KILLS = 8;
const KEYS = 13;

function checkpointing(directory: string): string[] {
  return [`SET 'execution.checkpointing.interval' = '150 ms'`, `SET 'execution.checkpointing.dir' = '${directory}'`];
}

export function recovery(servers: Servers): void {
  const numbersOf = async (topic: string, isolation?: 'read_uncommitted'): Promise<number[]> =>
    (await servers.java.consume(topic, isolation)).map(({ value }) => JSON.parse(value ?? '').n).sort((a, b) => a - b);

  test('resumes from its checkpoint, reads a new partition whole, and stores no password', async () => {
    const { java, broker } = servers;
    const directory = temporaryDirectory();
    const login: TableOptions = {
      'properties.bootstrap.servers': broker.security?.addresses.SASL_PLAINTEXT,
      'properties.security.protocol': 'SASL_PLAINTEXT',
      'properties.sasl.mechanism': 'PLAIN',
      'properties.sasl.jaas.config': `PlainLoginModule required username="${USER}" password="${PASSWORD}";`,
    };
    const source = { topic: 'latest', 'scan.startup.mode': 'latest-offset', 'properties.group.id': 'resumer' };
    const script = [
      ...checkpointing(directory),
      kafkaTable(servers, 'source (n INT)', { ...source, ...login, ...UNBOUNDED }),
      kafkaTable(servers, 'sink (n INT)', { topic: 'latest-copy', ...login, ...EXACTLY_ONCE }),
      'INSERT INTO sink SELECT n FROM source',
    ];
    const reaches = (offsets: object) =>
      eventually(async () => expect(await java.groupOffsets('resumer')).toEqual(offsets));

    await java.produce('latest', numbered([0]));
    const job = await start(...script);
    await reaches({ 'latest-0': 1 });
    await java.produce('latest', numbered([1]));
    await reaches({ 'latest-0': 2 });
    await job.cancel();
    const files = readdirSync(directory, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const stored = files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'latin1')).join();
    expect(stored).toContain('latest-0');
    expect(stored).not.toContain(PASSWORD);

    await java.growTopic('latest', 2);
    await java.produce('latest', [...numbered([2], { partition: 0 }), ...numbered([3], { partition: 1 })]);
    await start(...script);
    await reaches({ 'latest-0': 3, 'latest-1': 1 });
    await eventually(async () => expect(await numbersOf('latest-copy')).toEqual([1, 2, 3]));
  });

  test('writes each row once, though the job is killed again and again, and the broker once', async () => {
    const { java, broker } = servers;
    const directory = temporaryDirectory();
    for (const topic of ['input', 'copy', 'sums', 'steady']) await java.createTopic(topic, 3);
    const source = kafkaTable(servers, 'source (n INT)', { topic: 'input', ...UNBOUNDED });
    const script = (threads: number): string[] => [
      ...checkpointing(join(directory, 'checkpoints')),
      `SET 'parallelism.default' = '${threads}'`,
      source,
      kafkaTable(servers, 'copies (n INT)', { topic: 'copy', 'sink.partitioner': 'round-robin', ...EXACTLY_ONCE }),
      kafkaTable(servers, 'sums (k INT PRIMARY KEY NOT ENFORCED, total BIGINT)', {
        connector: 'upsert-kafka',
        topic: 'sums',
        ...EXACTLY_ONCE,
      }),
      `EXECUTE STATEMENT SET BEGIN
        INSERT INTO copies SELECT n FROM source;
        INSERT INTO sums SELECT MOD(n, ${KEYS}), SUM(CAST(n AS BIGINT)) FROM source GROUP BY MOD(n, ${KEYS});
      END`,
    ];
    // Without checkpoints this job cannot restart, so it must outlast the broker by its retries alone.
    await start(
      source,
      kafkaTable(servers, 'sink (n INT)', { topic: 'steady' }),
      'INSERT INTO sink SELECT n FROM source',
    );

    let fed = 0;
    let isFeeding = true;
    const feeding = (async () => {
      for (; isFeeding; fed += 30) {
        const records = range(fed, fed + 30).flatMap((n) => numbered([n], { partition: n % 3 }));
        await Promise.all([java.produce('input', records), sleep(50)]);
      }
    })();
    try {
      const moments = fc.sample(fc.noBias(fc.nat(600)), { seed: SEED, numRuns: KILLS });
      // The first kill comes before any checkpoint is likely.
      for (const [round, moment] of [0, ...moments].entries()) {
        const before = await java.totalOffsets('copy');
        const kill = startUntilKilled(script(round % 3 === 2 ? 2 : 1).join(';\n'));
        // More than the markers with which it ends the last run's transactions.
        const hasWritten = async () => expect(await java.totalOffsets('copy')).toBeGreaterThan(before + 20);
        // If the job has failed, the kill says why.
        await eventually(hasWritten).catch((error) => kill().then(() => Promise.reject(error)));
        if (round === KILLS / 2) await broker.restart();
        await sleep(round === KILLS / 2 ? 3000 : moment);
        await kill();
      }
    } finally {
      isFeeding = false;
      await feeding;
    }

    const kill = startUntilKilled(script(1).join(';\n'));
    const all = range(0, fed);
    const sumOf = (k: number): number => all.filter((n) => n % KEYS === k).reduce((sum, n) => sum + n);
    await eventually(async () => {
      expect((await numbersOf('copy')).length).toBeGreaterThanOrEqual(fed);
      const sums = Object.fromEntries((await java.consume('sums')).map(({ key, value }) => [key, value]));
      expect(sums).toEqual(
        Object.fromEntries(range(0, KEYS).map((k) => [`{"k":${k}}`, `{"k":${k},"total":${sumOf(k)}}`])),
      );
    }).finally(kill);
    expect(await numbersOf('copy')).toEqual(all);
    // The kills did cut transactions short.
    expect((await numbersOf('copy', 'read_uncommitted')).length).toBeGreaterThan(fed);
    await eventually(async () => expect(await numbersOf('steady')).toEqual(all));
  }, 300_000);
}
