import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useKafka } from '../../services/kafka/use-kafka.js';
import type { MetastoreServer } from '../../services/metastore/server.js';
import { startUntilKilled } from '../../support/client.js';
import { temporaryDirectory } from '../../support/directories.js';
import { eventually } from '../../support/statements.js';
import { HiveSession } from './support.js';

const FIRST_HOUR = Date.parse('2024-02-29T22:00:00Z');
const HOURS = ['dt=2024-02-29/hr=22', 'dt=2024-02-29/hr=23', 'dt=2024-03-01/hr=00', 'dt=2024-03-01/hr=01'];
const PER_HOUR = 1200;

/** Payment n is made 3n seconds after the first hour begins, and is for n / 4. */
function payments(start: number, end: number): { value: string }[] {
  return Array.from({ length: end - start }, (_, i) => {
    const n = start + i;
    const time = new Date(FIRST_HOUR + 3000 * n).toISOString().slice(0, 19).replace('T', ' ');
    return { value: JSON.stringify({ payer: `p${n}`, amount: n / 4, paid_at: time }) };
  });
}

function rowsOf(hours: number): string[] {
  const rowOf = (n: number): string =>
    `p${n}, ${n}, ${HOURS[Math.floor(n / PER_HOUR)].replace(/dt=(.*)\/hr=/, '$1, ')}`;
  return Array.from({ length: hours * PER_HOUR }, (_, n) => rowOf(n)).sort();
}

export function fromKafka(metastore: () => MetastoreServer): void {
  const kafka = useKafka();

  /** A script that archives a topic by the hour, and the means to run it in a process of its own and to watch it. */
  async function archiver(topic: string) {
    const hive = await HiveSession.open(() => `'hive-conf-dir' = '${metastore().confDirectory}'`);
    const directory = temporaryDirectory();
    const root = join(metastore().warehouse, `${hive.database}.db/archive`);
    await kafka.java.createTopic(topic);
    const script = (interval: string): string => `${hive.preamble}
      SET execution.checkpointing.interval = ${interval};
      SET execution.checkpointing.dir = ${directory}/checkpoints;
      SET restart-strategy.type = none;

      SET table.sql-dialect=hive;
      CREATE TABLE IF NOT EXISTS archive (payer STRING, amount DOUBLE)
      PARTITIONED BY (dt STRING, hr STRING) STORED AS parquet TBLPROPERTIES (
        'partition.time-extractor.timestamp-pattern' = '$dt $hr:00:00',
        'sink.partition-commit.trigger' = 'partition-time',
        'sink.partition-commit.delay' = '1 h',
        'sink.partition-commit.policy.kind' = 'metastore,success-file'
      );

      SET table.sql-dialect=default;
      CREATE TABLE IF NOT EXISTS payments (
        payer STRING, amount DOUBLE, paid_at TIMESTAMP(3), WATERMARK FOR paid_at AS paid_at - INTERVAL '5' SECOND
      ) WITH (
        'connector' = 'kafka', 'topic' = '${topic}', 'properties.bootstrap.servers' = '${kafka.broker.address}',
        'properties.group.id' = '${topic}', 'scan.startup.mode' = 'earliest-offset', 'format' = 'json'
      );

      INSERT INTO TABLE archive
      SELECT payer, amount, DATE_FORMAT(paid_at, 'yyyy-MM-dd'), DATE_FORMAT(paid_at, 'HH') FROM payments;`;
    const filesOf = (hour: number): string[] =>
      existsSync(join(root, HOURS[hour])) ? readdirSync(join(root, HOURS[hour])) : [];
    return {
      filesOf,
      launch: (interval = '200 ms') => startUntilKilled(script(interval)),
      /** Kafka is told of an offset once a checkpoint with it has been committed. */
      reaches: (offset: number) =>
        eventually(async () => expect(await kafka.java.groupOffsets(topic)).toEqual({ [`${topic}-0`]: offset })),
      async expectCommitted(hours: number): Promise<void> {
        await eventually(() =>
          expect(HOURS.filter((_, hour) => filesOf(hour).includes('_SUCCESS'))).toEqual(HOURS.slice(0, hours)),
        );
        expect(await hive.run('SHOW PARTITIONS archive')).toEqual(HOURS.slice(0, hours));
        expect(await hive.run('SELECT payer, CAST(amount * 4 AS INT), dt, hr FROM archive')).toEqual(rowsOf(hours));
      },
    };
  }

  test('commits each hour when the watermark passes it, with every row once across kills', {
    timeout: 300_000,
  }, async () => {
    const job = await archiver('killed');
    // The second hour has begun, but the watermark is 5 seconds behind.
    await kafka.java.produce('killed', payments(0, PER_HOUR + 2));
    let kill = job.launch();
    await job.reaches(PER_HOUR + 2);
    await job.expectCommitted(0);
    await kafka.java.produce('killed', payments(PER_HOUR + 2, PER_HOUR + 3));
    await job.expectCommitted(1);
    await kill();

    // This run dies with rows in files that no checkpoint knows.
    await kafka.java.produce('killed', payments(PER_HOUR + 3, 2.5 * PER_HOUR));
    kill = job.launch('1 h');
    await eventually(() => expect(job.filesOf(2)).not.toEqual([]));
    await kill();
    await job.expectCommitted(1);

    kill = job.launch();
    await kafka.java.produce('killed', payments(2.5 * PER_HOUR, 3.5 * PER_HOUR));
    await job.expectCommitted(3);
    await job.reaches(3.5 * PER_HOUR);
    await kill();
    expect([0, 1, 2].flatMap(job.filesOf).filter((name) => name.startsWith('.'))).toEqual([]);
  });

  test('loses nothing while the metastore is killed and started again', { timeout: 300_000 }, async () => {
    const job = await archiver('outage');
    await kafka.java.produce('outage', payments(0, 1.5 * PER_HOUR));
    const kill = job.launch();
    await job.expectCommitted(1);

    await metastore().kill();
    await kafka.java.produce('outage', payments(1.5 * PER_HOUR, 3.5 * PER_HOUR));
    await eventually(() => expect(job.filesOf(2)).not.toEqual([]));
    expect(job.filesOf(1)).not.toContain('_SUCCESS');
    await metastore().restart();
    await job.expectCommitted(3);
    await kill();
  });
}
