import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Types, timeZoneOf } from '@millrace/core';
import { describe, expect, test } from 'vitest';
import { fileSink, partitionsSource, tableLayout } from '../src/internal.js';
import { context, directory, filesIn, rowsOf, sinkContext, THE_END, table } from './tables.js';

const n = { n: Types.INT };
const LONG_FILES = { 'sink.rolling-policy.rollover-interval': '1 h' };

/** One run of a job with one writer. It is killed by being dropped. */
async function run(target, more = {}) {
  const sink = await target.sink();
  const setup = sinkContext({ id: 'job', ...more });
  const writer = await sink.open(setup);
  let next = setup.nextCheckpoint;
  return {
    async write(...rows) {
      await writer.write({ rows });
      await writer.flush();
    },
    async checkpoint(point = {}) {
      const committables = await writer.prepareCommit({ checkpoint: next++, watermark: -Infinity, ...point });
      await sink.commit(committables, context);
      return { committables, nextCheckpoint: next, restored: [JSON.parse(JSON.stringify(writer.snapshot()))] };
    },
    close: () => writer.close(),
  };
}

describe('after a crash', () => {
  test.each([
    [{}, [[1]]],
    [LONG_FILES, []],
  ])('with %j, only what the checkpoint holds is kept', async (options, visible) => {
    const root = directory();
    const target = table(root, n, options);
    const other = await run(target, { id: 'other' });
    await other.write([9]);
    const first = await run(target);
    await first.write([1]);
    const saved = await first.checkpoint();
    await first.write([2]);
    expect(await target.rows()).toEqual(visible);

    const second = await run(target, saved);
    await second.write([3]);
    await second.checkpoint({ isLast: true });
    await other.checkpoint({ isLast: true });
    expect(await target.rows()).toEqual([[9], [1], [3]]);
    expect(filesIn(root)).toHaveLength(3);
  });

  test('each writer removes its share of what more writers left in the partitions', async () => {
    const root = directory();
    const target = table(root, { ...n, k: Types.INT }, { partitionBy: ['k'] });
    for (const writer of [0, 1, 2]) await (await run(target, { writer, writers: 3 })).write([1, writer]);
    await run(target, { writer: 0, writers: 2 });
    expect(filesIn(root).map(dirname)).toEqual(['k=1']);
    await run(target, { writer: 1, writers: 2 });
    expect(filesIn(root)).toEqual([]);
  });

  test('a file that a checkpoint holds outlives a failure, and its loss is an error', async () => {
    const root = directory();
    const target = table(root, n, LONG_FILES);
    const first = await run(target);
    await first.write([1]);
    const saved = await first.checkpoint();
    await first.close();
    rmSync(join(root, filesIn(root)[0]));
    await expect(run(target, saved)).rejects.toThrow('was removed or cut short');
  });

  test('a reader may have taken the committed files away', async () => {
    const root = directory();
    const first = await run(table(root, n));
    await first.write([1]);
    const [committable] = (await first.checkpoint()).committables;
    rmSync(join(root, filesIn(root)[0]));
    const sink = await table(root, n).sink();
    await expect(sink.commit([{ ...committable, preparedAt: 0 }], context)).resolves.toBeUndefined();
  });
});

describe('committing partitions', () => {
  const HOUR = 3_600_000;
  const hourly = (root, options) =>
    table(
      root,
      { ...n, dt: Types.STRING, hr: Types.STRING },
      {
        partitionBy: ['dt', 'hr'],
        'sink.partition-commit.policy.kind': 'success-file',
        'sink.partition-commit.delay': '1 h',
        ...options,
      },
    );
  const BY_TIME = {
    'sink.partition-commit.trigger': 'partition-time',
    'partition.time-extractor.timestamp-pattern': '$dt $hr:00:00',
  };
  const marked = (root) =>
    filesIn(root)
      .filter((file) => file.endsWith('_SUCCESS'))
      .map(dirname);

  test.each([
    [{}, '2024-03-10', '2024-03-10T09:00Z'],
    [{ 'sink.partition-commit.watermark-time-zone': 'GMT+08:00' }, '2024-03-10', '2024-03-10T01:00Z'],
    [{ 'sink.partition-commit.watermark-time-zone': 'America/New_York' }, '2024-03-10', '2024-03-10T13:00Z'],
    [{ 'partition.time-extractor.timestamp-formatter': 'yyyyMMdd HH:mm:ss' }, '20240310', '2024-03-10T09:00Z'],
    [{ 'partition.time-extractor.timestamp-pattern': '$dt' }, '2024-3-10', '2024-03-10T00:00Z'],
  ])('with %j, hour 09 of %s waits until the watermark is an hour past %s', async (options, day, start) => {
    const root = directory();
    const target = hourly(root, { ...BY_TIME, ...LONG_FILES, ...options });
    const first = await run(target);
    await first.write([1, day, '09']);
    const saved = await first.checkpoint({ watermark: Date.parse(start) + HOUR });
    expect([marked(root), await target.rows()]).toEqual([[], []]);
    const second = await run(target, saved);
    await second.write([2, day, '09']);
    await second.checkpoint({ watermark: Date.parse(start) + HOUR + 1 });
    expect([marked(root), (await target.rows()).length]).toEqual([[join(`dt=${day}`, 'hr=09')], 2]);
  });

  test('by the clock, the delay counts from the first row, and the end of the input commits all', async () => {
    const root = directory();
    let now = 0;
    const job = await run(hourly(root), { clock: { now: () => now } });
    await job.write([1, 'a', '1']);
    now = HOUR;
    await job.write([1, 'a', '1'], [1, 'b', '1']);
    await job.checkpoint();
    expect(marked(root)).toEqual([]);
    now++;
    await job.checkpoint();
    expect(marked(root)).toEqual([join('dt=a', 'hr=1')]);
    await job.checkpoint(THE_END);
    expect(marked(root)).toHaveLength(2);
  });

  test.each([
    [{ 'sink.partition-commit.policy.kind': 'metastore' }, "It has 'success-file'"],
    [{ 'sink.partition-commit.success-file.name': '../done' }, 'no directory'],
    [{ 'sink.partition-commit.watermark-time-zone': 'Mars' }, 'time zone'],
    [{ 'partition.time-extractor.timestamp-formatter': 'yyyy-ww' }, 'a pattern of'],
    [{ ...BY_TIME, 'partition.time-extractor.timestamp-pattern': '$day' }, "'$day' names no partition key"],
    [BY_TIME, "gives 'soon 09:00:00', which is no time"],
  ])('%j is refused', async (options, message) => {
    await expect(hourly(directory(), options).insert([[1, 'soon', '09']])).rejects.toThrow(message);
  });
});

describe('for a sibling', () => {
  const columns = [
    { name: 'n', type: Types.INT },
    { name: 'k', type: Types.STRING },
  ];
  const layoutAt = (path) => tableLayout({ path, 'partition.default-name': 'none' }, { columns, partitionKeys: [1] });

  test('a stream with a footer ends at each checkpoint, and a policy hears of its partition', async () => {
    const root = directory();
    const openStream = () => ({ encode: ({ rows }) => Buffer.from(rows.join()), end: () => Buffer.from('.') });
    const options = {
      'sink.rolling-policy.rollover-interval': Infinity,
      'sink.partition-commit.policy.kind': ['metastore'],
      'sink.partition-commit.trigger': 'partition-time',
      'sink.partition-commit.delay': 0,
      'sink.partition-commit.watermark-time-zone': timeZoneOf('UTC'),
    };
    const heard = [];
    const policies = { metastore: async (partitions) => heard.push(...partitions) };
    const job = await run({
      sink: () => fileSink(layoutAt(root), { createEncoder: () => ({ openStream }) }, options, policies),
    });
    await job.write([1, '2024-01-01 00:00']);
    await job.checkpoint();
    expect([filesIn(root).map((file) => readFileSync(join(root, file), 'utf8')), heard]).toEqual([['1.'], []]);
    await job.checkpoint(THE_END);
    expect(heard).toEqual([{ path: join(root, 'k=2024-01-01 00%3A00'), values: ['2024-01-01 00:00'] }]);
  });

  test('partitions are read wherever they are, with the values that are given', async () => {
    const root = directory({ 'x/f': 'ab', 'y/f': 'c' });
    const openStream = () => ({
      position: { offset: 0, line: 1 },
      decode: (chunk, out) => out.add([chunk.length]),
      end() {},
    });
    const partitions = async () =>
      [
        ['x', 'a'],
        ['y', 'none'],
        ['gone', 'b'],
      ].map(([name, value]) => ({ path: join(root, name), values: [value] }));
    const source = partitionsSource(
      layoutAt(join(root, 'table')),
      { createDecoder: () => ({ openStream }) },
      { partitions },
    );
    expect(await rowsOf(source)).toEqual([
      [2, 'a'],
      [1, null],
    ]);
    expect(await rowsOf(source.withFilters([{ kind: 'is-null', column: 1 }]))).toEqual([[1, null]]);
  });
});
