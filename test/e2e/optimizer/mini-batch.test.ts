import { ChangelogMode } from '@millrace/core';
import { expect, it } from 'vitest';
import { TestBed } from '../../support/test-bed.js';

const SECOND = 1000;
const miniBatch = (size = 100) => ({
  'table.exec.mini-batch.enabled': 'true',
  'table.exec.mini-batch.allow-latency': '1 s',
  'table.exec.mini-batch.size': String(size),
});

async function over(sql, settings = miniBatch()) {
  const bed = new TestBed(settings);
  const [l] = await bed.source('l (k STRING, v INT, pt AS PROCTIME())');
  const [changes] = await bed.source('changes (k STRING, w INT)', { changelogMode: ChangelogMode.ALL });
  return { clock: bed.clock, l, changes, job: await bed.query(sql) };
}

it('a group sends one change when the first row has waited for the latency, and not before', async () => {
  const { clock, l, job } = await over('SELECT k, SUM(v) FROM l GROUP BY k');
  await l.insert(['a', 1], ['b', 1]);
  await clock.advance(SECOND - 1);
  await l.insert(['a', 2]);
  expect(job.take()).toEqual([]);
  await clock.advance(1);
  expect(job.take()).toEqual(['+I[a, 3]', '+I[b, 1]']);
  await l.insert(['a', 1], ['a', 1], ['b', 0]);
  await clock.advance(SECOND);
  expect(job.take()).toEqual(['-U[a, 3]', '+U[a, 5]']);
});

it('a full mini-batch goes at once, and the end sends the rest', async () => {
  const { l, job } = await over('SELECT COUNT(*) FROM l', miniBatch(2));
  await l.insert(...[1, 2, 3, 4, 5].map((v) => ['a', v]));
  expect(job.take()).toEqual(['+I[2]', '-U[2]', '+U[4]']);
  await l.end();
  await job.done;
  expect(job.take()).toEqual(['-U[4]', '+U[5]']);
});

it('the waits of operators in a row do not add up', async () => {
  const { clock, l, job } = await over('SELECT n, COUNT(*) FROM (SELECT COUNT(*) AS n FROM l GROUP BY k) GROUP BY n');
  await l.insert(['a', 1], ['b', 1]);
  await clock.advance(SECOND);
  expect(job.take()).toEqual(['+I[1, 2]']);
});

it('a group that comes and goes within a mini-batch sends nothing, and one that goes is deleted', async () => {
  const { clock, changes, job } = await over('SELECT k, SUM(w) FROM changes GROUP BY k');
  await changes.change(['+I', 'a', 1], ['+I', 'b', 2], ['-D', 'a', 1], ['-D', 'c', 1]);
  await clock.advance(SECOND);
  await changes.change(['+I', 'b', 5], ['-D', 'b', 2], ['-D', 'b', 5]);
  await clock.advance(SECOND);
  expect(job.take()).toEqual(['+I[b, 2]', '-D[b, 2]']);
});

it('deduplication sends only the last row of a key', async () => {
  const { clock, l, job } = await over(
    'SELECT k, v FROM l QUALIFY ROW_NUMBER() OVER (PARTITION BY k ORDER BY pt DESC) = 1',
  );
  for (const v of [1, 3]) {
    await l.insert(['a', v], ['a', v + 1]);
    await clock.advance(SECOND);
  }
  expect(job.take()).toEqual(['+I[a, 2]', '-U[a, 2]', '+U[a, 4]']);
});

it.each([
  ['v, place', ['+I[4, 1]', '+I[3, 2]']],
  ['v', ['+I[3]', '+I[4]']],
])('a Top-N of %s sends only the rows that stay', async (columns, expected) => {
  const { clock, l, job } = await over(
    `SELECT ${columns} FROM (SELECT v, ROW_NUMBER() OVER (ORDER BY v DESC) AS place FROM l) WHERE place <= 2`,
  );
  await l.insert(...[1, 2, 3, 4].map((v) => ['a', v]));
  await clock.advance(SECOND);
  expect(job.take()).toEqual(expected);
});

it("a join sees a chain of its input's changes as one", async () => {
  const { clock, l, changes, job } = await over('SELECT v, w FROM l JOIN changes ON l.k = changes.k');
  const update = (w) => [
    ['-U', 'a', w],
    ['+U', 'a', w + 1],
  ];
  await l.insert(['a', 0]);
  for (const [chain, expected] of [
    [[['+I', 'a', 1], ...update(1), ...update(2)], ['+I[0, 3]']],
    [
      [...update(3), ...update(4)],
      ['-U[0, 3]', '+U[0, 5]'],
    ],
    [[...update(5), ...update(6), ['-D', 'a', 7]], ['-D[0, 5]']],
  ]) {
    await changes.change(...chain);
    await clock.advance(SECOND);
    expect(job.take()).toEqual(expected);
  }
});

it('mini-batch without a latency is refused', async () => {
  await expect(over('SELECT COUNT(*) FROM l', { 'table.exec.mini-batch.enabled': 'true' })).rejects.toThrow(
    'how long a change may wait',
  );
});

async function explained(settings, sql) {
  const bed = new TestBed(settings);
  await bed.source('l (k STRING, v INT)');
  return bed.env.explainSql(sql);
}

it('an aggregate has two phases with mini-batch, unless the strategy says one', async () => {
  const sql = 'SELECT k, SUM(v) FROM l GROUP BY k';
  expect(await explained(miniBatch(), sql)).toContain('twoPhase');
  expect(await explained({}, sql)).not.toContain('twoPhase');
  const onePhase = { ...miniBatch(), 'table.optimizer.agg-phase-strategy': 'ONE_PHASE' };
  expect(await explained(onePhase, sql)).not.toContain('twoPhase');
});

const SPLIT = { 'table.optimizer.distinct-agg.split.enabled': 'true' };
const FILTERED = `SELECT COUNT(DISTINCT w), COUNT(DISTINCT w) FILTER (WHERE k = 'a'),
  SUM(DISTINCT w) FILTER (WHERE k = 'b'), COUNT(DISTINCT k), COUNT(*) FROM changes`;

it('a split DISTINCT aggregates by buckets first', async () => {
  expect(await explained(SPLIT, 'SELECT k, COUNT(DISTINCT v) FROM l GROUP BY k')).toContain('groupBy=[k, $bucket]');
});

it.each([
  ['shared', {}],
  ['split', SPLIT],
])('%s DISTINCT values count for each filter until its last copy goes', async (_, settings) => {
  const { clock, changes, job } = await over(FILTERED, { ...miniBatch(), ...settings });
  const after = async (...some) => {
    await changes.change(...some);
    await clock.advance(SECOND);
    return job.take().at(-1).slice(2);
  };
  expect(await after(['+I', 'a', 1], ['+I', 'a', 1], ['+I', 'b', 1], ['+I', 'b', -2], ['+I', 'a', null])).toBe(
    '[2, 1, -1, 2, 5]',
  );
  expect(await after(['-D', 'a', 1], ['-D', 'b', 1])).toBe('[2, 1, -2, 2, 3]');
  expect(await after(['-D', 'a', 1])).toBe('[1, 0, -2, 2, 2]');
});
