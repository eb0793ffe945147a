import { $, call, DataTypes, Decimal, LocalDate, Row, ScalarFunction, TableFunction } from '@millrace/table';
import { describe, expect, test } from 'vitest';
import { rowsOf } from '../../support/statements.js';
import { run, withFunctions } from './support.js';

describe('a scalar function', () => {
  test('sees one JavaScript type for each SQL type, and gives each value back whole', async () => {
    const seen = [];
    class Same extends ScalarFunction {
      resultType = ([type]) => type;
      eval(value) {
        seen.push(value?.constructor.name ?? null);
        return value;
      }
    }
    const env = await withFunctions({ same: Same });
    const values = {
      TRUE: 'Boolean',
      '-7': 'Number',
      'CAST(7 AS BIGINT)': 'BigInt',
      '9223372036854775807': 'BigInt',
      'CAST(0.1 AS FLOAT)': 'Number',
      '12345678901234567890.50': 'Decimal',
      "'é'": 'String',
      "x'00ff'": 'Uint8Array',
      "DATE '1969-12-31'": 'LocalDate',
      "TIME '07:08:09'": 'LocalTime',
      "TIMESTAMP '2024-02-29 07:08:09.123456789'": 'LocalDateTime',
      'TO_TIMESTAMP_LTZ(-1, 3)': 'Instant',
      "INTERVAL '2' HOUR": 'Duration',
      "INTERVAL '2' YEAR": 'Period',
      'ARRAY[1, NULL]': 'Array',
      "MAP['a', 1.5]": 'Map',
      "ROW(1, 'a')": 'Row',
      'CAST(NULL AS INT)': null,
    };
    const texts = Object.keys(values);
    expect(await run(env, `SELECT ${texts.map((text) => `same(${text})`)}`)).toEqual(await run(env, `SELECT ${texts}`));
    expect(seen).toEqual(Object.values(values));
  });

  test('has its arguments converted to the declared types, and is refused others while planning', async () => {
    const show = ScalarFunction.of(
      ['BIGINT', 'DECIMAL(5, 2)', 'CHAR(2)'],
      'STRING',
      (a, b, c) => `${typeof a} ${b} ${c}`,
    );
    const env = await withFunctions({ shown: show });
    expect(await run(env, "SELECT shown(1, 2, 'abc')")).toEqual(['+I[bigint 2.00 abc]']);
    for (const args of ["'1', 2, 'c'", '1, 2', "1.5, 2, 'c'"]) {
      await expect(env.executeSql(`SELECT shown(${args})`)).rejects.toThrow(
        /The function 'shown' cannot be applied to.*It takes \(BIGINT, DECIMAL\(5, 2\), CHAR\(2\)\)/s,
      );
    }
  });

  test('sees NULL, unless its argument is NOT NULL', async () => {
    const env = await withFunctions({
      lenient: ScalarFunction.of(['INT'], 'STRING', (n) => `got ${n}`),
      guarded: ScalarFunction.of(['INT NOT NULL'], 'STRING NOT NULL', (n) => `got ${n}`),
    });
    expect(await run(env, 'SELECT lenient(NULL), guarded(NULL), guarded(NULL) IS NULL, guarded(1)')).toEqual([
      '+I[got null, null, true, got 1]',
    ]);
  });

  test('takes arguments by name', async () => {
    class Minus extends ScalarFunction {
      argumentTypes = { a: 'INT', b: 'INT' };
      resultType = 'INT';
      eval = (a, b) => a - b;
    }
    const env = await withFunctions({ less: Minus });
    expect(await run(env, 'SELECT less(b => 1, a => 5), less(1, 5)')).toEqual(['+I[4, -4]']);
    await expect(env.executeSql('SELECT less(a => 1, c => 5)')).rejects.toThrow("these arguments once: 'a', 'b'");
  });

  test('that is not deterministic runs once for each row, wherever its column is read', async () => {
    class Next extends ScalarFunction {
      resultType = 'INT';
      n = 0;
      isDeterministic = () => false;
      eval = () => ++this.n;
    }
    const env = await withFunctions({ tick: Next });
    expect(await run(env, 'SELECT n, n FROM (SELECT tick() AS n FROM scores) WHERE n > 2')).toEqual([
      '+I[3, 3]',
      '+I[4, 4]',
    ]);
  });

  test('that throws is reported with its name, the row and the cause', async () => {
    const cause = new RangeError('too \u001b[31mmany');
    const check = ScalarFunction.of(['STRING', 'BIGINT'], 'INT', (_, points) => {
      if (points > 4n) throw cause;
      return 0;
    });
    await expect(
      run(await withFunctions({ Verify: check }), 'SELECT verify(team, points) FROM scores'),
    ).rejects.toMatchObject({
      code: 'EVALUATION',
      message: "The function 'Verify' failed on the row ('a', 5): too \\u001b[31mmany",
      cause,
    });
  });

  test.each([
    ['INT', 1.5, 'must be a whole number'],
    ['INT', 2 ** 31, 'must be a whole number'],
    ['INT', '1', "but is '1'"],
    ['BIGINT', 2n ** 63n, 'must be a bigint of 64 bits'],
    ['STRING', 1, 'must be a string, but is 1'],
    ['BOOLEAN', 0, 'must be a boolean'],
    ['DOUBLE', '1', 'must be a number'],
    ['STRING NOT NULL', undefined, 'but is undefined'],
    ['ROW<a INT>', { a: 'x' }, "The value of 'a'"],
    ['ROW<a INT>', Promise.resolve({ a: 1 }), 'It is a promise'],
  ])('of type %s cannot give %s', async (type, result, problem) => {
    const env = await withFunctions({ f: ScalarFunction.of(['INT'], type, () => result) });
    const { message } = await run(env, 'SELECT f(7)').catch((error) => error);
    expect(message).toContain("The function 'f' gave a wrong result on the row (7).");
    expect(message).toContain(problem);
  });

  test('may give any form that its type takes, and has no negative zero for an integer', async () => {
    const row = () => ({ n: 5, price: '1.005', day: new Date(0), tags: { a: Decimal.of(1) } });
    const env = await withFunctions({
      f: ScalarFunction.of([], 'ROW<n BIGINT, price DECIMAL(4, 2), `day` DATE, tags MAP<STRING, DECIMAL(2, 1)>>', row),
      zero: ScalarFunction.of([], 'INT', () => -0),
    });
    expect(await run(env, 'SELECT f(), CAST(zero() AS DOUBLE)')).toEqual(['+I[+I[5, 1.01, 1970-01-01, {a=1.0}], 0.0]']);
  });

  test('serves in a computed column, a join, a grouping key and map()', async () => {
    const half = ScalarFunction.of(['INT'], 'INT', (n) => n >> 1);
    const env = await withFunctions({ half }, { 'execution.runtime-mode': 'batch' });
    await env.executeSql(`CREATE TABLE numbers (n INT, h AS half(n)) WITH ('connector' = 'datagen',
      'fields.n.kind' = 'sequence', 'fields.n.start' = '2', 'fields.n.end' = '5', 'number-of-rows' = '4')`);
    const sql = 'SELECT half(points), COUNT(*) FROM scores JOIN numbers ON half(points) = h GROUP BY half(points)';
    expect((await run(env, sql)).sort()).toEqual(['+I[1, 4]', '+I[2, 2]']);
    const dated = ScalarFunction.of(['INT'], 'ROW<n INT, d DATE>', (n) => [n, LocalDate.ofEpochDay(n)]);
    const mapped = env
      .from('scores')
      .where($('team').isEqual('b'))
      .map(call(dated, $('points')));
    expect(await rowsOf(mapped.select($('d')).execute())).toEqual(['+I[1970-01-02]']);
  });
});

describe('a table function', () => {
  class Steps extends TableFunction {
    resultType = 'ROW<step INT, rest INT>';
    eval(points) {
      const row = { step: 0, rest: points };
      while (row.rest > 2) {
        row.step++;
        row.rest -= 2;
        this.collect(row);
      }
    }
  }

  test('joins what it collects, and a LEFT join keeps the rows without any', async () => {
    const env = await withFunctions({ steps: Steps });
    const inner = ['+I[a, 3, 1, 1]', '+I[a, 5, 1, 3]', '+I[a, 5, 2, 1]'];
    expect(await run(env, 'SELECT team, points, step, rest FROM scores, LATERAL TABLE(steps(points))')).toEqual(inner);
    expect(
      await rowsOf(
        env
          .from('scores')
          .joinLateral(call(Steps, $('points')))
          .execute(),
      ),
    ).toEqual(inner);
    expect(
      await run(env, 'SELECT points, s FROM scores LEFT JOIN LATERAL TABLE(steps(points)) AS t(s, r) ON r = 1'),
    ).toEqual(['+I[3, 1]', '+I[5, 2]', '+I[1, null]', '+I[2, null]']);
  });

  test("gives Flink's rows for NULL: a NULL column, but nothing for a whole ROW", async () => {
    const env = await withFunctions({
      lone: TableFunction.of([], 'STRING', () => ['a', null]),
      pair: TableFunction.of([], DataTypes.ROW(DataTypes.STRING(), DataTypes.INT()), () => [Row.of('a', 1), null]),
    });
    expect(await run(env, 'SELECT EXPR$0 FROM TABLE(lone())')).toEqual(['+I[a]', '+I[null]']);
    expect(await run(env, 'SELECT f0, f1 FROM TABLE(pair())')).toEqual(['+I[a, 1]']);
  });

  test('that is an endless generator is read only as far as needed', async () => {
    const naturals = TableFunction.of([], 'INT', function* () {
      for (let n = 0; ; n++) yield n;
    });
    expect(await run(await withFunctions({ naturals }), 'SELECT * FROM TABLE(naturals()) LIMIT 2')).toEqual([
      '+I[0]',
      '+I[1]',
    ]);
  });

  test.each([
    [() => [['x', 1]], /gave a wrong result on the row \(3\)\. The value of 'a'/],
    [() => 'text', /gave a wrong result on the row \(3\)\. It must be an array/],
    [
      function* () {
        yield [1, 1];
        throw new Error('late');
      },
      /^The function 'f' failed on the row \(3\): late$/,
    ],
  ])('is reported with its row: %#', async (evaluate, message) => {
    const env = await withFunctions({ f: TableFunction.of(['INT'], 'ROW<a INT, b INT>', evaluate) });
    await expect(run(env, 'SELECT * FROM scores, LATERAL TABLE(f(points))')).rejects.toThrow(message);
  });

  test('reports a wrong row that it collects once, and refuses to collect in a generator', async () => {
    class Wrong extends TableFunction {
      resultType = 'INT';
      eval = () => this.collect('x');
    }
    class Late extends TableFunction {
      resultType = 'INT';
      *eval() {
        yield 1;
        this.collect(2);
      }
    }
    const env = await withFunctions({ wrong: Wrong, late: Late });
    await expect(run(env, 'SELECT * FROM TABLE(wrong(1))')).rejects.toThrow(
      /^The function 'wrong' gave a wrong result on the row \(1\)/,
    );
    await expect(run(env, 'SELECT * FROM TABLE(late())')).rejects.toThrow('not in a generator');
  });
});
