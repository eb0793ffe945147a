import { join } from 'node:path';
import { expect, it } from 'vitest';
import { startClient } from '../../support/client.js';
import { temporaryDirectory } from '../../support/directories.js';
import { committedLines } from './auction-job.js';

const ROWS = 40_000;
/** Lets no file grow past some 100 KiB. A write then fails as it does on a full disk, with part of it done. */
const WITH_LITTLE_ROOM = ['sh', '-c', 'ulimit -f 200 && exec "$@"', 'sh'];

const settings = (directory) => `
    SET 'execution.checkpointing.dir' = '${directory}/checkpoints';
    SET 'execution.checkpointing.interval' = '20 ms';
    SET 'restart-strategy.type' = 'none';`;

it('a checkpoint that finds no room fails the job, and no row is lost or repeated', async () => {
  const directory = temporaryDirectory();
  // The state grows by a kilobyte a row, and the output by a few bytes.
  const script = `${settings(directory)}
    CREATE TABLE numbers (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '${ROWS}',
      'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '${ROWS}');
    CREATE TABLE kept (n INT) WITH ('connector' = 'filesystem', 'path' = '${directory}/kept', 'format' = 'csv');
    INSERT INTO kept SELECT CAST(TRIM(padded) AS INT)
      FROM (SELECT DISTINCT LPAD(CAST(MOD(n, ${ROWS / 4}) AS STRING), 1000, ' ') AS padded FROM numbers);`;
  const { code, stderr } = await startClient(script, WITH_LITTLE_ROOM).ended;
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/Error \[IO\]: Cannot write .*checkpoints.*\.state: EFBIG/),
  ]);
  expect(await startClient(script).ended).toMatchObject({ code: 0 });
  expect(committedLines(join(directory, 'kept'))).toEqual(Array.from({ length: ROWS / 4 }, (_, n) => String(n)).sort());
});

it('a part file that finds no room fails the job, and no torn row is ever seen', async () => {
  const directory = temporaryDirectory();
  const script = `${settings(directory)}
    CREATE TABLE numbers (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '${ROWS}',
      'fields.n.kind' = 'sequence', 'fields.n.start' = '1000000', 'fields.n.end' = '${1_000_000 + ROWS - 1}');
    CREATE TABLE kept (n INT) WITH ('connector' = 'filesystem', 'path' = '${directory}/kept', 'format' = 'csv',
      'sink.rolling-policy.rollover-interval' = '1 h');
    INSERT INTO kept SELECT n FROM numbers;`;
  expect(await startClient(script, WITH_LITTLE_ROOM).ended).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Error \[IO\]: Cannot write .*\.inprogress': file too large/),
  });
  expect(committedLines(join(directory, 'kept'))).toEqual([]);
  expect(await startClient(script).ended).toMatchObject({ code: 0 });
  expect(committedLines(join(directory, 'kept'))).toEqual(Array.from({ length: ROWS }, (_, n) => `${1_000_000 + n}`));
});
