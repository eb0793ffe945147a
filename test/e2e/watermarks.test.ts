import { describe, expect, test } from 'vitest';
import { settle } from '../support/manual-clock.js';
import { TestBed } from '../support/test-bed.js';

const COLUMNS = '(ts TIMESTAMP(3), WATERMARK FOR ts AS ts)';
const countPerWindow = (table) => `SELECT SECOND(window_end), COUNT(*)
  FROM TUMBLE(TABLE ${table}, DESCRIPTOR(ts), INTERVAL '10' SECOND) GROUP BY window_start, window_end`;

describe('idleness', () => {
  const SETTING = 'table.exec.source.idle-timeout';
  const OPTION = 'scan.watermark.idle-timeout';

  test.each([
    [{ [SETTING]: '5 s' }, {}],
    [{}, { [OPTION]: '5 s' }],
    [{ [SETTING]: '1 s' }, { [OPTION]: '5 s' }],
  ])(
    'with the settings %j and the options %j, a split is passed over after five silent seconds',
    async (settings, options) => {
      const bed = new TestBed(settings);
      const [busy, quiet] = await bed.source(`events ${COLUMNS}`, { splits: 2, options });
      const { take } = await bed.query(countPerWindow('events'));
      await bed.clock.advance(4999);
      await busy.insert([1000], [11_000]);
      expect(take()).toEqual([]);
      await bed.clock.advance(1);
      expect(take()).toEqual(['+I[10, 1]']);

      await quiet.insert([12_000]);
      await busy.insert([21_000]);
      expect(take()).toEqual([]);
      await quiet.insert([22_000]);
      expect(take()).toEqual(['+I[20, 2]']);
    },
  );

  test('by default a silent split holds the watermark back until it ends', async () => {
    const bed = new TestBed();
    const [busy, quiet] = await bed.source(`events ${COLUMNS}`, { splits: 2 });
    const { take } = await bed.query(countPerWindow('events'));
    await busy.insert([1000], [11_000]);
    await bed.clock.advance(3_600_000);
    expect(take()).toEqual([]);
    await quiet.end();
    expect(take()).toEqual(['+I[10, 1]']);
  });

  test('an idle table does not hold back a union, and when all are idle no window closes early', async () => {
    const bed = new TestBed({ [SETTING]: '5 s' });
    const [busy] = await bed.source(`busy ${COLUMNS}`);
    await bed.source(`quiet ${COLUMNS}`);
    await bed.env.executeSql('CREATE VIEW events AS SELECT * FROM busy UNION ALL SELECT * FROM quiet');
    const { take } = await bed.query(countPerWindow('events'));
    await bed.clock.advance(3000);
    await busy.insert([1000], [11_000]);
    await bed.clock.advance(2000);
    expect(take()).toEqual(['+I[10, 1]']);
    await bed.clock.advance(60_000);
    await busy.insert([12_000], [21_000]);
    expect(take()).toEqual(['+I[20, 2]']);
  });

  test('a split is not idle while a slow sink keeps the job from reading it', async () => {
    const bed = new TestBed({ [SETTING]: '5 s' });
    const [behind, ahead] = await bed.source(`events ${COLUMNS}`, { splits: 2 });
    const counts = [];
    let resume = null;
    const write = ({ rows }) => {
      counts.push(...rows);
      return resume === null ? new Promise((resolve) => (resume = resolve)) : undefined;
    };
    await bed.table('counts (second_of_end BIGINT, n BIGINT)', { createSink: () => ({ open: () => ({ write }) }) });
    await bed.start(`INSERT INTO counts ${countPerWindow('events')}`);
    await ahead.insert([1000], [31_000]);
    await behind.insert([11_000]);
    await ahead.insert([32_000]);
    await behind.insert([12_000], [21_000]);
    await bed.clock.advance(60_000);
    resume();
    await settle();
    expect(counts).toEqual([
      [10, 1],
      [20, 2],
    ]);
  });
});

describe('scan.watermark.emit.strategy', () => {
  test.each([
    ['on-event', ['+I[10, 1]'], []],
    ['on-periodic', [], ['+I[10, 1]']],
  ])('%s decides when a small gain is sent', async (strategy, atOnce, afterPeriod) => {
    const bed = new TestBed();
    const [events] = await bed.source(`events ${COLUMNS}`, { options: { 'scan.watermark.emit.strategy': strategy } });
    const { take } = await bed.query(countPerWindow('events'));
    await events.insert([9950], [10_000]);
    await bed.clock.advance(199);
    expect(take()).toEqual(atOnce);
    await bed.clock.advance(1);
    expect(take()).toEqual(afterPeriod);
  });
});

describe('alignment', () => {
  const alignedIn = (group) => ({
    'scan.watermark.alignment.group': group,
    'scan.watermark.alignment.max-drift': '10 s',
    'scan.watermark.alignment.update-interval': '1 s',
  });
  const seconds = (...values) => values.map((value) => `+I[${value}]`);

  test.each([
    ['a', seconds(1, 11, 12), seconds(2, 13), seconds(14)],
    ['b', seconds(1, 11, 12, 13, 14), seconds(2), []],
  ])('a table of the group a waits only for its own group, beside one of %s', async (group, first, second, last) => {
    const bed = new TestBed();
    const [fast] = await bed.source(`fast ${COLUMNS}`, { options: alignedIn('a') });
    const [slow] = await bed.source(`slow ${COLUMNS}`, { options: alignedIn(group) });
    const { take } = await bed.query('SELECT SECOND(ts) FROM (SELECT * FROM fast UNION ALL SELECT * FROM slow)');
    await slow.insert([1000]);
    await fast.insert([11_000], [12_000], [13_000], [14_000]);
    expect(take()).toEqual(first);
    await slow.insert([2000]);
    expect(take()).toEqual(second);
    await slow.end();
    expect(take()).toEqual(last);
  });

  test('a split that has sent nothing yet holds no other back', async () => {
    const bed = new TestBed();
    const [fast] = await bed.source(`events ${COLUMNS}`, { splits: 2, options: alignedIn('a') });
    const { take } = await bed.query('SELECT SECOND(ts) FROM events');
    await fast.insert([20_000], [40_000]);
    expect(take()).toEqual(seconds(20, 40));
  });

  test('a split that is held back does not become idle, and goes on when the slow one does', async () => {
    const bed = new TestBed({ 'table.exec.source.idle-timeout': '5 s' });
    const [fast, slow] = await bed.source(`events ${COLUMNS}`, { splits: 2, options: alignedIn('a') });
    const { take } = await bed.query(countPerWindow('events'));
    await slow.insert([1000]);
    await fast.insert([21_000]);
    await fast.insert([22_000]);
    await bed.clock.advance(4000);
    await slow.insert([2000]);
    await bed.clock.advance(4000);
    await slow.insert([31_000]);
    expect(take()).toEqual(['+I[10, 2]']);
    await fast.insert([55_000]);
    await fast.insert([56_000], [61_000]);
    expect(take()).toEqual(['+I[30, 2]']);
    await bed.clock.advance(5000);
    expect(take()).toEqual(['+I[40, 1]', '+I[0, 2]']);
  });
});
