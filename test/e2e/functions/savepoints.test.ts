import { defineConnector, sleepUntil } from '@millrace/core';
import {
  $,
  AggregateFunction,
  Decimal,
  Duration,
  Instant,
  LocalDate,
  LocalDateTime,
  LocalTime,
  Period,
  Row,
  TableAggregateFunction,
} from '@millrace/table';
import { expect, onTestFinished, test, vi } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';
import { rowsOf } from '../../support/statements.js';
import { FullJoined, Joined, withFunctions } from './support.js';

/** Runs `sql` over `events (n, ts)` for n = 1 and 2, stops with a savepoint, and resumes with `after` for 3 and 4. */
async function acrossSavepoint(sql, before, after = before, prepare = async (_env) => {}) {
  const folder = temporaryDirectory();
  let isWaiting = false;
  async function start(fn, last, settings) {
    const env = await withFunctions({ f: fn }, settings);
    async function* read(_split, from, context) {
      for (let n = (from ?? 0) + 1; n <= last; n++) yield { rows: [[n, n * 1000]], position: n };
      isWaiting = true;
      if (last === 2) await sleepUntil(Number.MAX_SAFE_INTEGER, context);
    }
    env.registerFactory(
      defineConnector({ identifier: 'events', options: {}, createSource: () => ({ scan: { bounded: false, read } }) }),
    );
    await env.executeSql(`CREATE TABLE events (n INT, ts TIMESTAMP(3), arrived AS PROCTIME(), WATERMARK FOR ts AS ts)
      WITH ('connector' = 'events')`);
    await prepare(env);
    const result = await env.executeSql(sql);
    onTestFinished(() => result.getJobClient().cancel());
    return result;
  }
  const first = await start(before, 2, {});
  const early = rowsOf(first);
  early.catch(() => {});
  await vi.waitUntil(() => isWaiting, { interval: 2, timeout: 20_000 });
  const path = await first.getJobClient().stopWithSavepoint(false, folder);
  return [...(await early), ...(await rowsOf(start(after, 4, { 'execution.state-recovery.path': path })))];
}

/** Puts `make()` into its accumulator at the first row, and hands the accumulator to `inspect` at the last. */
function holding(make, inspect = (_) => {}, accumulatorClasses = []) {
  class State {
    rows = 0;
    add() {
      return ++this.rows;
    }
  }
  return class extends AggregateFunction {
    resultType = 'INT';
    accumulatorClasses = accumulatorClasses;
    createAccumulator = () => new State();
    getValue = (state) => state.rows;
    accumulate(state) {
      if (state.add() === 1) state.held = make();
      if (state.rows === 4) inspect(state.held);
    }
  };
}

const COUNTING = 'SELECT f(n) FROM events';

test('an accumulator comes back with its classes, its SQL values, and its shared and circular references', async () => {
  class Link {
    constructor(next) {
      this.next = next;
    }
  }
  class Tally extends Map {
    unit = 'votes';
    set(key) {
      return super.set(key, (this.get(key) ?? 0) + 1);
    }
  }
  const make = () => {
    const shared = new Link(null);
    shared.next = shared;
    let list = null;
    for (let i = 0; i < 50_000; i++) list = new Link(list);
    const values = [
      ...[Decimal.of('1.50'), Decimal.of('1e3'), LocalDate.of(-5, 1, 2), LocalTime.of(1, 2, 3, 4), Period.of(-1, -2)],
      ...[
        LocalDateTime.of(12345, 1, 2, 0, 0),
        Instant.ofEpochSecond(-1, 5),
        Duration.ofMillis(-1500),
        new Date(5),
        /a/g,
      ],
      ...[
        2n ** 70n,
        -0,
        Number.NaN,
        undefined,
        [[0]],
        new Float64Array([1.5]),
        Buffer.from('ab'),
        new Set([LocalDate.of(1, 1, 1)]),
      ],
      ...[Row.ofKind('-U', 1, Decimal.of(2)), Row.withNames({ a: [1] }), new Tally().set('a').set('a')],
      ...[JSON.parse('{"__proto__": 1}'), Object.assign(Object.create(null), { a: 1 })],
    ];
    return { values, list, keyed: new Map([[shared, shared]]) };
  };
  let held: ReturnType<typeof make>;
  const changes = await acrossSavepoint(
    COUNTING,
    holding(make, (value) => (held = value), [Link, Tally]),
  );
  expect(changes.at(-1)).toBe('+U[4]');
  expect(held.values).toStrictEqual(make().values);
  expect(held.values.filter((value) => value instanceof Row).map(String)).toEqual(['-U[1, 2]', '+I{a=[1]}']);
  const [[key, value]] = held.keyed;
  expect([key instanceof Link, value === key, key.next === key]).toEqual([true, true, true]);
  let length = 0;
  for (let link = held.list; link instanceof Link; link = link.next) length++;
  expect(length).toBe(50_000);
});

class Secret {
  #n = 1;
  get n() {
    return this.#n;
  }
}
class Stranger {}

test.each([
  [() => () => 1, [], 'holds a function'],
  [() => new Stranger(), [], /holds an instance of 'Stranger'.*accumulatorClasses/s],
  [() => new Secret(), [Secret], "'Secret', which has #private members"],
  [() => new WeakMap(), [WeakMap], "holds an instance of 'WeakMap'"],
  [() => 1, [class State {}], "two classes called 'State'"],
])('a savepoint refuses what it could not bring back: %#', async (make, classes, problem) => {
  const error = await acrossSavepoint(COUNTING, holding(make, undefined, classes)).catch((thrown) => thrown);
  expect(error.message).toContain("The accumulator of the function 'f' cannot be stored");
  expect(error.message).toMatch(problem);
});

test('a restore names a class that is gone', async () => {
  const make = () => new Stranger();
  await expect(acrossSavepoint(COUNTING, holding(make, undefined, [Stranger]), holding(make))).rejects.toThrow(
    "holds an instance of 'Stranger', which the function no longer has",
  );
});

test.each([
  [FullJoined, "SELECT f(n) FROM events GROUP BY HOP(ts, INTERVAL '2' SECOND, INTERVAL '4' SECOND)", [1, 123, 234, 4]],
  [FullJoined, "SELECT f(n) FROM events GROUP BY SESSION(ts, INTERVAL '2' SECOND)", [1234]],
  [FullJoined, 'SELECT f(n) OVER (ORDER BY ts ROWS 2 PRECEDING) FROM events', [1, 12, 123, 234]],
  [Joined, "SELECT f(DISTINCT MOD(n, 3)) FROM events GROUP BY TUMBLE(ts, INTERVAL '1' DAY)", [120]],
])('windows go on: %#', async (fn, sql, expected) => {
  expect(await acrossSavepoint(sql, fn)).toEqual(expected.map((value) => `+I[${value}]`));
});

test('a table aggregate takes back the rows that it sent before the savepoint', async () => {
  class Sum extends TableAggregateFunction {
    resultType = 'INT';
    createAccumulator = () => [0];
    accumulate = (sum, n) => sum.push(sum.pop() + n);
    emitValue = ([sum], out) => out.collect(sum);
  }
  const changes = await acrossSavepoint('SELECT r.f0 FROM (SELECT f(n) AS r FROM events)', Sum);
  expect(changes.join(' ')).toBe('+I[1] -D[1] +I[3] -D[3] +I[6] -D[6] +I[10]');
});

test.each(['ts', 'arrived'])('a temporal table function by %s keeps its versions', async (time) => {
  const register = (env) =>
    env.createTemporaryFunction('earlier', env.from('events').createTemporalTableFunction($(time), $('n')));
  const sql = `SELECT e.n, v.n FROM events e, LATERAL TABLE(earlier(e.${time})) v WHERE v.n = e.n - 2`;
  expect(await acrossSavepoint(sql, Joined, Joined, register)).toEqual(['+I[3, 1]', '+I[4, 2]']);
});
