import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { $, call, ScalarFunction, TableAggregateFunction } from '@millrace/table';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BATCH, rowsOf } from '../../support/statements.js';
import { TestBed } from '../../support/test-bed.js';
import { Whereabouts } from './fixtures/functions.js';
import { Joined, run, withFunctions } from './support.js';

const FILE = `./${relative('.', join(import.meta.dirname, 'fixtures/functions.js'))}`;
const constant = (text) => ScalarFunction.of(['STRING'], 'STRING', () => text);
const create = (env, name, location) => env.executeSql(`CREATE FUNCTION ${name} AS '${location}' LANGUAGE JAVASCRIPT`);

describe('names', () => {
  test('a system function hides a built-in one, which hides those of a catalog, but never from the planner', async () => {
    const env = await withFunctions({ UPPER: constant('system'), '=': constant('operator') });
    await env.createFunction('lower', constant('permanent'));
    await env.createFunction('lower', constant('ignored'), true);
    const sql =
      "SELECT Upper('a'), lower('A'), default_database.`LOWER`('a'), `=`('a'), team = 'b' FROM scores WHERE points = 1";
    expect(await run(env, sql)).toEqual(['+I[system, a, permanent, operator, true]']);
    await env.createTemporaryFunction('lower', constant('temporary'));
    await env.dropTemporarySystemFunction('upper');
    expect(await run(env, sql)).toEqual(['+I[A, a, temporary, operator, true]']);
  });

  test('functions of one name stay apart in one query', async () => {
    const env = await withFunctions({ f: constant('old') });
    const old = env.sqlQuery("SELECT f('x') AS a");
    await env.dropTemporarySystemFunction('f');
    await env.createTemporarySystemFunction('f', constant('new'));
    const all = old.select($('a'), call('f', 'x'), call(constant('one'), 'x'), call(constant('two'), 'x'));
    expect(await rowsOf(all.execute())).toEqual(['+I[old, new, one, two]']);
  });

  test('an inline class may have the name of a function of SQL', async () => {
    class Grouping extends Joined {}
    const table = (await withFunctions({}, BATCH)).from('scores').select(call(Grouping, $('points')));
    expect(await rowsOf(table.execute())).toEqual(['+I[3512]']);
  });
});

test.each([
  [(n) => n, 'does not state its SQL types'],
  [undefined, 'is undefined, not a function'],
  [{}, 'neither eval() nor accumulate()'],
  [class extends ScalarFunction {}, 'needs the method eval()'],
  [{ eval() {} }, 'has no resultType'],
  [ScalarFunction.of([], 'INT(', () => 1), 'has no valid resultType'],
  [ScalarFunction.of([7], 'INT', () => 1), 'has no valid argumentTypes'],
  [ScalarFunction.of('INT', 'INT', () => 1), 'must be an array or an object'],
  [ScalarFunction.of([], 'INT', async () => 1), 'Make it an AsyncScalarFunction'],
  [Object.assign(new Joined(), { async accumulate() {} }), 'an aggregate cannot wait'],
  [
    Object.assign(new TableAggregateFunction(), { createAccumulator() {}, accumulate() {} }),
    'needs the method emitValue()',
  ],
])('registering refuses a function at once: %#', async (fn, problem) => {
  await expect(withFunctions({ f: fn })).rejects.toThrow(problem);
});

describe('open and close', () => {
  function logging(log, faults = {}) {
    return class Logging extends ScalarFunction {
      resultType = 'STRING';
      async open(context) {
        await new Promise(setImmediate);
        log.push('open');
        if (faults.open) throw new Error('no key');
        this.text = ['a', 'b', 'own.key', 'constructor'].map((key) => context.getJobParameter(key, '-')).join('|');
      }
      eval() {
        log.push('eval');
        return faults.eval ? 1 : this.text;
      }
      close() {
        log.push('close');
        if (faults.close) throw new Error('stuck');
      }
    };
  }

  test('surround the rows of a job, which has its parameters; planning calls none', async () => {
    const log = [];
    const env = await withFunctions(
      { f: logging(log) },
      { 'pipeline.global-job-parameters': '{a: x:1}', 'own.key': 'own' },
    );
    env.getConfig().addJobParameter('b', "it's, {2}");
    await run(env, 'EXPLAIN SELECT f()');
    await run(env, 'SELECT team FROM (SELECT team, f() FROM scores)');
    expect(await run(env, "SELECT f() WHERE f() <> ''")).toEqual(["+I[x:1|it's, {2}|own|-]"]);
    // The function is deterministic, so its two equal calls are one.
    expect(log).toEqual(['open', 'eval', 'close']);
    expect(() => env.getConfig().set('pipeline.global-job-parameters', 'a:1,b')).toThrow(
      "must be pairs such as 'a:1,b:2'",
    );
  });

  test.each([
    [{ open: true }, "'f' failed in open(): no key", ['open', 'close']],
    [{ eval: true, close: true }, "'f' gave a wrong result", ['open', 'eval', 'close']],
    [{ close: true }, "'f' failed in close(): stuck", ['open', 'eval', 'close']],
  ])('under the faults %o', async (faults, message, expected) => {
    const log = [];
    await expect(run(await withFunctions({ f: logging(log, faults) }), 'SELECT f()')).rejects.toThrow(message);
    expect(log).toEqual(expected);
  });

  test.each([
    ['a class has an instance for each job', (type) => type, ['open', 'open', 'close', 'eval', 'close']],
    ['an instance stays open until its last job ends', (Type) => new Type(), ['open', 'eval', 'close']],
  ])('%s', async (_, make, expected) => {
    const log = [];
    const bed = new TestBed();
    await bed.env.createTemporarySystemFunction('f', make(logging(log)));
    const [[first], [second]] = [await bed.source('t1 (n INT)'), await bed.source('t2 (n INT)')];
    await bed.query('SELECT f() FROM t1');
    await bed.query('SELECT f() FROM t2');
    await first.end();
    await second.insert([1]);
    await second.end();
    expect(log).toEqual(expected);
  });
});

describe('from a file', () => {
  test('loads a default export, a plain object and a CommonJS module', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'millrace functions #'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(
      join(folder, 'old.cjs'),
      "module.exports = { ['si' + 'ze']: { resultType: 'INT', eval: async (s) => s.length } };",
    );
    const env = await withFunctions({ shout: FILE });
    await create(env, 'letters', `${FILE}#letters`);
    await create(env, 'size', `${join(folder, 'old.cjs')}#size`);
    expect(await run(env, "SELECT shout(l), size(shout(l)) FROM TABLE(letters('ab')) AS t(l)")).toEqual([
      '+I[a!, 2]',
      '+I[b!, 2]',
    ]);
  });

  test.each([
    ['./nowhere.js#f', 'NOT_FOUND', 'nowhere.js, which does not exist'],
    [`${FILE}#leters`, 'NOT_FOUND', "Did you mean 'letters'?"],
    [`${FILE}#untyped`, 'VALIDATION', 'does not state its SQL types'],
    ['functions.js#f', 'NOT_FOUND', "The path of a file starts with './'"],
    ['./LICENSE#f', 'PLUGIN', 'does not load from'],
    ['data:text/javascript,1#f', 'VALIDATION', 'names no JavaScript function'],
  ])('refuses %s', async (location, code, problem) => {
    const env = await withFunctions();
    const calling = create(env, 'f', location).then(() => env.executeSql('SELECT f(1)'));
    await expect(calling).rejects.toMatchObject({ code, message: expect.stringContaining(problem) });
  });

  test.each([
    ['runs on every thread', `${FILE}#Whereabouts`, 2],
    ['unlike a class from code, which stays on the main one', Whereabouts, 1],
  ])('%s', async (_, fn, threads) => {
    const env = await withFunctions({ f: fn }, { ...BATCH, 'parallelism.default': 2, label: 'here' });
    await env.executeSql(`CREATE TABLE numbers (n INT) WITH ('connector' = 'datagen',
      'fields.n.kind' = 'sequence', 'fields.n.start' = '1', 'fields.n.end' = '1000', 'number-of-rows' = '1000')`);
    const sql = `SELECT COUNT(DISTINCT r.thread), COUNT(r.label), MIN(r.label), SUM(r.total)
      FROM (SELECT f(n) AS r FROM numbers GROUP BY MOD(n, 50))`;
    expect(await run(env, sql)).toEqual([`+I[${threads}, 50, here, 500500]`]);
  });
});
