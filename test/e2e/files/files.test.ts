import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';
import { checkpointsIn } from '../recovery/ledger.js';
import { fileTable, PATIENTLY, putFile, query, run, visibleLines } from './support.js';

const BATCH = { 'execution.runtime-mode': 'batch' };
const TWO_THREADS = { 'parallelism.default': '2' };

it('threads share one large file with quoted line breaks, and overwrite a table together', async () => {
  const directory = temporaryDirectory();
  const rows = 24_000;
  const note = `${'x'.repeat(500)}\n-1,y`;
  const input = putFile(join(directory, 'in.csv'), Array.from({ length: rows }, (_, n) => `${n},"${note}"\n`).join(''));
  putFile(join(directory, 'out/k=0/old'), '-1,0\n');
  const sums = await query(
    { ...BATCH, ...TWO_THREADS },
    fileTable('notes (n INT, note STRING)', input),
    fileTable('sizes (n INT, size INT, k INT) PARTITIONED BY (k)', join(directory, 'out')),
    'INSERT OVERWRITE sizes SELECT n, CHAR_LENGTH(note), MOD(n, 2) FROM notes',
    'SELECT COUNT(*), SUM(n), MIN(size), MAX(size) FROM sizes',
  );
  expect(sums).toEqual([`+I[${rows}, ${(rows * (rows - 1)) / 2}, 505, 505]`]);
});

it('a filter keeps the job out of other partitions', async () => {
  const root = temporaryDirectory();
  putFile(join(root, 'dt=2024-01-01/a'), 'not a number\n');
  putFile(join(root, 'dt=2024-01-02/a'), '2\n');
  const table = fileTable('t (n INT, dt DATE) PARTITIONED BY (dt)', root);
  expect(await query({}, table, "SELECT n FROM t WHERE dt > DATE '2024-01-01'")).toEqual(['+I[2]']);
  await expect(query({}, table, 'SELECT n FROM t')).rejects.toThrow('not a number');
});

it('a static partition is marked complete even when it gets no rows', async () => {
  const root = temporaryDirectory();
  const table = fileTable('t (n INT, k STRING) PARTITIONED BY (k)', root, {
    'sink.partition-commit.policy.kind': 'success-file',
  });
  await (
    await run(BATCH, table, "INSERT INTO t PARTITION (k = '../up') SELECT 1 FROM (VALUES (1)) WHERE FALSE")
  ).await();
  expect(readdirSync(root, { recursive: true }).sort()).toEqual(['k=..%2Fup', join('k=..%2Fup', '_SUCCESS')]);
});

it('a job follows a directory across a stop, and commits each hour when the watermark has passed it', async () => {
  const directory = temporaryDirectory();
  const [input, output] = [join(directory, 'in'), join(directory, 'out')];
  const start = () =>
    run(
      checkpointsIn(join(directory, 'checkpoints')),
      fileTable('events (n INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)', input, {
        'source.monitor-interval': '5 ms',
      }),
      fileTable('hours (n INT, hr STRING) PARTITIONED BY (hr)', output, {
        'sink.partition-commit.policy.kind': 'success-file',
        'sink.partition-commit.trigger': 'partition-time',
        'sink.partition-commit.delay': '1 h',
        'partition.time-extractor.timestamp-formatter': 'yyyyMMddHH',
      }),
      "INSERT INTO hours SELECT n, DATE_FORMAT(ts, 'yyyyMMddHH') FROM events",
    );
  const complete = () => readdirSync(output).filter((hour) => existsSync(join(output, hour, '_SUCCESS')));

  putFile(join(input, 'b'), '1,2024-01-01 09:10:00\n2,2024-01-01 10:10:00\n');
  const first = await start();
  await expect.poll(complete, PATIENTLY).toEqual(['hr=2024010109']);
  await first.getJobClient().stop();
  expect(complete()).toEqual(['hr=2024010109']);

  putFile(join(input, 'a'), '3,2024-01-01 11:10:00\n');
  await start();
  await expect.poll(complete, PATIENTLY).toEqual(['hr=2024010109', 'hr=2024010110']);
  expect(visibleLines(output)).toEqual(['hr=2024010109 1', 'hr=2024010110 2', 'hr=2024010111 3']);
});

it('datagen gives each value of a sequence once, across a stop and a change of parallelism', async () => {
  const directory = temporaryDirectory();
  const output = join(directory, 'out');
  const start = (threads, rate) =>
    run(
      { ...checkpointsIn(join(directory, 'checkpoints')), 'parallelism.default': threads },
      `CREATE TABLE numbers (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '${rate}',
        'fields.n.kind' = 'sequence', 'fields.n.start' = '0', 'fields.n.end' = '4999')`,
      fileTable('kept (n INT)', output),
      'INSERT INTO kept SELECT n FROM numbers',
    );
  const first = await start('3', 100);
  await expect.poll(() => visibleLines(output).length, PATIENTLY).toBeGreaterThan(5);
  await first.getJobClient().stop();
  await (await start('2', 1_000_000)).await();
  expect(visibleLines(output)).toEqual(Array.from({ length: 5000 }, (_, n) => String(n)).sort());
});
