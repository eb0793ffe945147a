import { $, AggregateFunction, call, lit, TableAggregateFunction, Tumble } from '@millrace/table';
import { describe, expect, test } from 'vitest';
import { BATCH, rowsOf } from '../../support/statements.js';
import { TestBed } from '../../support/test-bed.js';
import { FullJoined, Joined, run, withFunctions } from './support.js';

/** Feeds `events (v, ts)` the letters a, b, c and d at 0, 1, 5 and 3 seconds, and gives the query's changes. */
async function overEvents(fn, query) {
  const bed = new TestBed();
  await bed.env.createTemporarySystemFunction('f', fn);
  const [events] = await bed.source("events (v STRING, ts TIMESTAMP(3), WATERMARK FOR ts AS ts - INTERVAL '1' MINUTE)");
  const result = typeof query === 'string' ? await bed.env.executeSql(query) : query(bed.env.from('events')).execute();
  const changes = rowsOf(result);
  await events.insert(['a', 0], ['b', 1000], ['c', 5000], ['d', 3000]);
  await events.end();
  return changes;
}

const inWindows = (window) => `SELECT f(v) FROM TABLE(${window}) GROUP BY window_start, window_end`;
const seconds = (...lengths) => `TABLE events, DESCRIPTOR(ts), ${lengths.map((n) => `INTERVAL '${n}' SECOND`)}`;
const inserts = (...values) => values.map((value) => `+I[${value}]`);

describe('an aggregate function', () => {
  test('updates its groups on a stream, and takes DISTINCT and FILTER', async () => {
    const env = await withFunctions({ joined: Joined });
    expect(await run(env, 'SELECT team, joined(points) FROM scores GROUP BY team')).toEqual([
      ...['+I[a, 3]', '-U[a, 3]', '+U[a, 35]', '+I[b, 1]', '-U[a, 35]', '+U[a, 352]'],
    ]);
    const sql =
      "SELECT joined(DISTINCT team), joined(points) FILTER (WHERE team = 'a'), joined(NULLIF(points, 5)) FROM scores";
    expect((await run(env, sql)).at(-1)).toBe('+U[ab, 352, 3null12]');
  });

  test('gives the value of a new accumulator for no rows, and skips NULL for a NOT NULL argument', async () => {
    class Present extends Joined {
      argumentTypes = ['INT NOT NULL'];
    }
    const env = await withFunctions({ present: Present }, BATCH);
    expect(await run(env, 'SELECT present(points) FROM scores WHERE points > 9')).toEqual(['+I[]']);
    expect(await run(env, 'SELECT present(NULLIF(points, 5)) FROM scores')).toEqual(['+I[312]']);
  });

  test('needs retract() over updates, but not in batch mode', async () => {
    const sql = 'SELECT f(total) FROM (SELECT SUM(points) AS total FROM scores GROUP BY team)';
    await expect((await withFunctions({ f: Joined })).executeSql(sql)).rejects.toThrow(
      /The function 'f' needs the method retract\(\), since its input takes rows back.*GROUP BY sends it updates/s,
    );
    expect((await run(await withFunctions({ f: FullJoined }), sql)).at(-1)).toBe('+U[110]');
    expect(await run(await withFunctions({ f: Joined }, BATCH), sql)).toEqual(['+I[101]']);
  });

  test.each([
    [`TUMBLE(${seconds(2)})`, inserts('ab', 'd', 'c')],
    [`HOP(${seconds(2, 4)})`, inserts('ab', 'abd', 'cd', 'c')],
    [`CUMULATE(${seconds(2, 4)})`, inserts('ab', 'abd', 'c', 'c')],
  ])('works with and without merge() in %s', async (window, expected) => {
    const sorted = (changes) => changes.map((change) => `+I[${[...change.slice(3, -1)].sort().join('')}]`);
    expect(sorted(await overEvents(FullJoined, inWindows(window)))).toEqual(expected);
    expect(sorted(await overEvents(Joined, inWindows(window)))).toEqual(expected);
  });

  test('needs merge() in a session', async () => {
    const sql = inWindows(`SESSION(${seconds(2)})`);
    expect(await overEvents(FullJoined, sql)).toEqual(inserts('abdc'));
    await expect(overEvents(Joined, sql)).rejects.toThrow(
      "'f' needs the method merge(), since a row can join two sessions",
    );
  });

  test('needs retract() only in a streaming OVER frame that rows leave', async () => {
    const sliding = 'SELECT f(v) OVER (ORDER BY ts ROWS 1 PRECEDING) FROM events';
    expect(await overEvents(Joined, 'SELECT f(v) OVER (ORDER BY ts) FROM events')).toEqual(
      inserts('a', 'ab', 'abd', 'abdc'),
    );
    expect(await overEvents(FullJoined, sliding)).toEqual(inserts('a', 'ab', 'bd', 'dc'));
    await expect(overEvents(Joined, sliding)).rejects.toThrow(
      "'f' needs the method retract(), since rows leave its frame",
    );
    const env = await withFunctions({ f: Joined }, BATCH);
    expect(await run(env, 'SELECT f(points) OVER (ORDER BY points ROWS 1 PRECEDING) FROM scores')).toEqual(
      inserts(1, 12, 23, 35),
    );
  });

  test('needs no retract() in an unbounded OVER frame whose rows change, or in a pattern', async () => {
    const sql = 'SELECT points, f(points) OVER (ORDER BY points) FROM scores';
    expect((await run(await withFunctions({ f: Joined }), sql)).at(-1)).toBe('+U[5, 1235]');
    const match = `SELECT * FROM events MATCH_RECOGNIZE (ORDER BY ts MEASURES f(A.v) AS letters
      PATTERN (A+ B) DEFINE A AS v <> 'c', B AS v = 'c')`;
    expect(await overEvents(Joined, match)).toEqual(inserts('abd', 'bd', 'd'));
  });

  test.each([
    [{ accumulate: (_, n) => n.no.such }, /^The function 'f' failed in accumulate\(\) on the row \(3\): Cannot read/],
    [
      { getValue: (values) => values.no.such },
      /^The function 'f' failed in getValue\(\) on the accumulator \[ 3 \]: Cannot read/,
    ],
    [
      { getValue: () => 1 },
      /^The function 'f' gave a wrong result on the accumulator \[ 3 \]\. A value of type STRING must be a string/,
    ],
    [{ createAccumulator: () => 0 }, /createAccumulator\(\) must give an object/],
  ])('is reported by method: %#', async (members, message) => {
    const env = await withFunctions({ f: Object.assign(new Joined(), members) });
    await expect(run(env, 'SELECT f(points) FROM scores')).rejects.toThrow(message);
  });

  test('of a ROW type gives several columns to aggregate()', async () => {
    class Range extends AggregateFunction {
      resultType = 'ROW<low INT, high INT>';
      createAccumulator = () => ({ low: Number.POSITIVE_INFINITY, high: 0 });
      accumulate = (range, n) => Object.assign(range, { low: Math.min(range.low, n), high: Math.max(range.high, n) });
      getValue = (range) => range;
    }
    const groups = (await withFunctions({}, BATCH)).from('scores').groupBy($('team'));
    const ranges = groups.aggregate(call(Range, $('points'))).select($('team'), $('low'), $('high'));
    expect(await rowsOf(ranges.execute())).toEqual(['+I[a, 2, 5]', '+I[b, 1, 1]']);
  });
});

describe('a table aggregate function', () => {
  class TopTwo extends TableAggregateFunction {
    resultType = ([type]) => `ROW<best ${type}, place INT>`;
    createAccumulator = () => [];
    accumulate = (values, value) => values.push(value);
    emitValue(values, out) {
      const sorted = values.toSorted((a, b) => (a < b ? 1 : -1));
      for (const [i, value] of sorted.slice(0, 2).entries()) out.collect([value, i + 1]);
    }
  }
  class RetractingTopTwo extends TopTwo {
    retract = FullJoined.prototype.retract;
  }
  class Highest extends TableAggregateFunction {
    resultType = 'INT';
    createAccumulator = () => ({});
    accumulate = (state, n) => Object.assign(state, { max: Math.max(state.max ?? n, n) });
    emitUpdateWithRetract(state, out) {
      if (state.sent === state.max) return;
      if (state.sent !== undefined) out.retract(state.sent);
      state.sent = state.max;
      out.collect(state.max);
    }
  }
  const byTeam = (env, fn) =>
    env
      .from('scores')
      .groupBy($('team'))
      .flatAggregate(call(fn, $('points')));

  // The first two changelogs are those of Flink 2.2.1.
  test("deletes and inserts all of a group's rows for each input row", async () => {
    const top = byTeam(await withFunctions(), TopTwo).select($('team'), $('best'), $('place'));
    expect((await rowsOf(top.execute())).join(' ')).toBe(
      '+I[a, 3, 1] -D[a, 3, 1] +I[a, 5, 1] +I[a, 3, 2] +I[b, 1, 1] -D[a, 5, 1] -D[a, 3, 2] +I[a, 5, 1] +I[a, 3, 2]',
    );
  });

  test('follows updates, for which it needs retract()', async () => {
    const totals = (await withFunctions()).sqlQuery('SELECT team, SUM(points) AS total FROM scores GROUP BY team');
    const top = (fn) =>
      rowsOf(
        totals
          .flatAggregate(call(fn, $('total')))
          .select($('best'), $('place'))
          .execute(),
      );
    expect((await top(RetractingTopTwo)).join(' ')).toBe(
      '+I[3, 1] -D[3, 1] +I[8, 1] -D[8, 1] +I[8, 1] +I[1, 2] -D[8, 1] -D[1, 2] +I[1, 1] -D[1, 1] +I[10, 1] +I[1, 2]',
    );
    await expect(top(TopTwo)).rejects.toThrow("The function 'TopTwo' needs the method retract()");
  });

  test('sends only what changed with emitUpdateWithRetract(), which a batch job cannot use', async () => {
    const highest = async (settings) =>
      rowsOf(
        byTeam(await withFunctions({}, settings), Highest)
          .select($('team'), $('f0'))
          .execute(),
      );
    expect(await highest()).toEqual(['+I[a, 3]', '-D[a, 3]', '+I[a, 5]', '+I[b, 1]']);
    await expect(highest(BATCH)).rejects.toThrow(
      "needs the method emitValue(), since a batch job sends each group's rows once",
    );
  });

  test('sends final rows in batch mode and in windows, whichever columns are read', async () => {
    const env = await withFunctions({}, BATCH);
    expect(await rowsOf(byTeam(env, TopTwo).select($('team')).execute())).toEqual(inserts('a', 'a', 'b'));
    const windowed = (events) =>
      events
        .window(Tumble.over(lit(4).seconds()).on($('ts')).as('w'))
        .groupBy($('w'))
        .flatAggregate(call('f', $('v')))
        .select($('best'), $('w').end());
    expect(await overEvents(TopTwo, windowed)).toEqual(
      inserts('d, 1970-01-01T00:00:04', 'b, 1970-01-01T00:00:04', 'c, 1970-01-01T00:00:08'),
    );
  });

  test('gives a ROW in SQL, alone among aggregates, and its key is no unique key', async () => {
    const env = await withFunctions({ top2: TopTwo, joined: Joined }, BATCH);
    const top = 'SELECT team, top2(points) AS r FROM scores GROUP BY team';
    expect(await run(env, `SELECT team, COUNT(*), SUM(r.best) FROM (${top}) GROUP BY team`)).toEqual([
      '+I[a, 2, 8]',
      '+I[b, 1, 1]',
    ]);
    await expect(env.executeSql('SELECT COUNT(*), top2(points) FROM scores')).rejects.toThrow(
      'beside another aggregate',
    );
    await expect(env.executeSql('SELECT top2(points) OVER () FROM scores')).rejects.toThrow('works only on groups');
    await expect(rowsOf(byTeam(env, 'joined').select($('team')).execute())).rejects.toThrow("and 'joined' is none");
  });
});
