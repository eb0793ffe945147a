import { expect, test } from 'vitest';
import * as api from '../dist/index.js';
import { collected, planning, planOfSql, planOfTable, sqlOf } from './api-support.js';

const { $, DataTypes, Decimal, Duration, Instant, LocalDate, LocalDateTime, LocalTime, Period, Row, lit, sql } = api;
const { env, t } = planning('batch');
const [a, b, s, ok, xs, m, r, ts] = ['a', 'b', 's', 'ok', 'xs', 'm', 'r', 'ts'].map((name) => $(name));
const COLUMNS = { a, b, s, ok, xs, m, ts };

const shouted = (name) => name.replace(/[A-Z]/g, '_$&').toUpperCase();
const argument = (text) => COLUMNS[text] ?? (text.startsWith("'") ? text.slice(1, -1) : Number(text));

/** Those whose SQL is their name in upper case, over these operands. A method's own comes first. */
const METHODS = {
  a: 'abs sign floor ceil sqrt exp ln log log2 log10 sin cos tan cot asin acos atan sinh cosh tanh degrees radians bin hex chr truncate count sum sum0 min max avg firstValue lastValue stddevPop stddevSamp varPop varSamp collect arrayAgg',
  'a, 2': 'mod power round truncate',
  'a, 5e-1': 'percentile',
  'a, s, s': 'elt',
  s: 'unhex charLength reverse ltrim rtrim btrim strToMap ascii toBase64 fromBase64 urlEncode urlDecode md5 sha1 sha224 sha256 sha384 sha512 jsonQuote jsonUnquote',
  's, 2': 'repeat substring substr left right',
  's, 256': 'sha2',
  "s, 'HOST'":
    'concat ltrim locate instr regexp regexpCount regexpInstr regexpSubstr regexpExtract regexpExtractAll split printf parseUrl',
  "s, 'UTF-8'": 'encode',
  "s, 3, '*'": 'lpad rpad',
  "s, 'x', 'y'": 'replace translate regexpReplace strToMap',
  "s, ',', 1": 'splitIndex regexpExtract locate',
  xs: 'cardinality element arrayDistinct arrayReverse arraySort arrayMax arrayMin',
  'xs, 1': 'arrayAppend arrayPrepend arrayRemove arrayContains arrayPosition arraySlice',
  'xs, xs': 'arrayConcat arrayUnion arrayIntersect arrayExcept',
  m: 'mapKeys mapValues mapEntries',
  'm, m': 'mapUnion',
};
const FUNCTIONS = {
  '': 'pi e rand uuid currentDatabase unixTimestamp',
  a: 'log rand randInteger fromUnixtime jsonString',
  'a, b': 'atan2 log coalesce',
  'b, 3': 'toTimestampLtz',
  s: 'toDate toTimestamp unixTimestamp',
  's, s, s': 'concat concatWs convertTz',
  "ts, 'yyyy'": 'dateFormat',
  'xs, xs': 'mapFromArrays',
};

const regular = (table, make) =>
  Object.entries(table).flatMap(([operands, names]) =>
    names
      .split(' ')
      .map((name) => [
        `${shouted(name)}(${operands})`,
        make(name, operands === '' ? [] : operands.split(', ').map(argument)),
      ]),
  );

const IRREGULAR = {
  'ok AND ok AND a = 1': ok.and(ok).and(a.isEqual(1)),
  'NOT (ok OR a <> 1)': ok.or(a.isNotEqual(1)).not(),
  'NOT (a > 1 AND (a >= b OR a < 9 OR b <= 3))': api.not(
    api.and(a.isGreater(1), api.or(a.isGreaterOrEqual(b), a.isLess(9), b.isLessOrEqual(3))),
  ),
  'a NOT BETWEEN 1 AND b': a.notBetween(1, b),
  'a IN (1, 2)': a.in(1, 2),
  'ok IS TRUE': ok.isTrue(),
  'ok IS FALSE': ok.isFalse(),
  'ok IS NOT TRUE': ok.isNotTrue(),
  'ok IS NOT FALSE': ok.isNotFalse(),
  'CASE WHEN ok THEN a ELSE 0 END': ok.then(a, 0),
  'CASE WHEN ok THEN CAST(NULL AS INT) ELSE a END': api.ifThenElse(ok, api.nullOf(DataTypes.INT()), a),
  'IFNULL(a, 0)': a.ifNull(0),
  '-((a + 1 - b) * 2 / a)': api.negative(a.plus(1).minus(b).times(2).dividedBy(a)),
  "s || '-' || CAST(a AS STRING)": s.plus('-').plus(a),
  'LOG(2, a)': a.log(2),
  'UPPER(LOWER(INITCAP(s)))': s.initCap().lowerCase().upperCase(),
  "TRIM(TRIM(LEADING 'x' FROM TRIM(TRAILING FROM s)))": s.trimTrailing().trimLeading('x').trim(),
  "POSITION('x' IN s)": lit('x').position(s),
  "OVERLAY(s PLACING 'x' FROM 2 FOR 3)": s.overlay('x', 2, 3),
  "STARTSWITH(s, 'x') OR ENDSWITH(s, 'y')": s.startsWith('x').or(s.endsWith('y')),
  "s LIKE 'x!%' ESCAPE '!'": s.like('x!%', '!'),
  "s SIMILAR TO 'x+'": s.similar('x+'),
  "DECODE(UNHEX(s), 'UTF-8')": s.unhex().decode('UTF-8'),
  "LISTAGG(s, ';')": s.listAgg(';'),
  "ARRAY_JOIN(SPLIT(s, ','), ';')": s.split(',').arrayJoin(';'),
  "xs[1] + m['k']": xs.at(1).plus(m.at('k')),
  'ROW(r.x, r.y)': api.row(r.get('x'), r.get(1)),
  'MAP[s, ARRAY[a, 1]]': api.map(s, api.array(a, 1)),
  'TRY_CAST(s AS INT)': s.tryCast('INT'),
  'CAST(s AS DATE)': s.toDate(),
  'CAST(s AS TIME)': s.toTime(),
  'CAST(s AS TIMESTAMP(3))': s.toTimestamp(),
  'EXTRACT(QUARTER FROM ts)': ts.extract(api.TimeIntervalUnit.QUARTER),
  'FLOOR(CEIL(ts TO HOUR) TO DAY)': ts.ceil('HOUR').floor('DAY'),
  "ts + INTERVAL '2' YEAR + INTERVAL '9' MONTH + INTERVAL '14' DAY": ts
    .plus(lit(2).years())
    .plus(lit(3).quarters())
    .plus(lit(2).weeks()),
  "ts - a * INTERVAL '1' HOUR": ts.minus(a.hours()),
  'TIMESTAMPDIFF(DAY, ts, ts)': api.timestampDiff(api.TimePointUnit.DAY, ts, ts),
  "(ts, INTERVAL '1' DAY) OVERLAPS (ts, ts)": api.temporalOverlaps(ts, lit(1).day(), ts, ts),
  's IS JSON ARRAY': s.isJson(api.JsonType.ARRAY),
  "JSON_EXISTS(s, '$.a' UNKNOWN ON ERROR)": s.jsonExists('$.a', api.JsonExistsOnError.UNKNOWN),
  "JSON_VALUE(s, '$.a')": s.jsonValue('$.a'),
  "JSON_VALUE(s, '$.a' RETURNING INT DEFAULT 7 ON EMPTY DEFAULT 7 ON ERROR)": s.jsonValue('$.a', DataTypes.INT(), 7),
  "JSON_QUERY(s, '$.a' WITH CONDITIONAL ARRAY WRAPPER EMPTY OBJECT ON EMPTY)": s.jsonQuery(
    '$.a',
    api.JsonQueryWrapper.CONDITIONAL_ARRAY,
    api.JsonQueryOnEmptyOrError.EMPTY_OBJECT,
  ),
  "JSON_OBJECT('k' VALUE JSON(s) ABSENT ON NULL)": api.jsonObject(api.JsonOnNull.ABSENT, 'k', api.json(s)),
  'JSON_ARRAY(a, s NULL ON NULL)': api.jsonArray(api.JsonOnNull.NULL, a, s),
  'JSON_OBJECTAGG(s VALUE a)': api.jsonObjectAgg('NULL', s, a),
  'JSON_ARRAYAGG(a)': api.jsonArrayAgg('ABSENT', a),
};

test.each([
  ...regular(METHODS, (name, [self, ...args]) => self[name](...args)),
  ...regular(FUNCTIONS, (name, args) => Reflect.get(api, name)(...args)),
  ...Object.entries(IRREGULAR),
])('%s', async (text, expression) => {
  const table = t.select(expression.as('e'));
  const expected = await planOfSql(env, `SELECT ${text} AS e FROM t`);
  expect(await planOfTable(table)).toEqual(expected);
  expect(await planOfSql(env, await sqlOf(table))).toEqual(expected);
});

test('the functions of the clock have their types', async () => {
  const { currentDate, currentTime, currentTimestamp, localTime, localTimestamp } = api;
  const [row] = await collected(
    env.fromValues(1).select(currentDate(), currentTime(), currentTimestamp(), localTime(), localTimestamp()),
  );
  expect(row.toArray().map((value) => value.constructor)).toEqual([
    LocalDate,
    LocalTime,
    Instant,
    LocalTime,
    LocalDateTime,
  ]);
});

const VALUES = [
  true,
  0,
  [0.5, -0],
  -(2 ** 31),
  2 ** 31,
  0.1,
  1e300,
  Number.NaN,
  Number.NEGATIVE_INFINITY,
  5n,
  -(2n ** 63n),
  '',
  "'; DROP TABLE t; -- `x` /* \\ \n \u0000 😀",
  Decimal.of('-0.050'),
  Decimal.of('12'),
  new Uint8Array([0, 255]),
  new Uint8Array(),
  LocalDate.parse('2024-02-29'),
  LocalTime.parse('07:08:00'),
  LocalTime.parse('07:08:09.5'),
  LocalDateTime.parse('2024-02-29T07:08'),
  LocalDateTime.parse('1969-12-31T23:59:59.000000001'),
  Instant.parse('2024-02-29T07:08:09.123456Z'),
  Duration.ofMillis(-1500),
  Duration.ofDays(400),
  Period.ofMonths(-14),
  [1, null],
  ['a', 'bcd'],
  [[1.5], []],
  new Map([['k', 1n]]),
];

test.each(VALUES.map((value) => [value]))('%o comes back from a literal, a template and a table', async (value) => {
  const zoned = api.TableEnvironment.create({ 'table.local-time-zone': 'Asia/Tokyo' });
  const first = async (table) => (await collected(table))[0].getField(0);
  expect(await first(zoned.fromValues(1).select(lit(value)))).toEqual(value);
  expect(await first(zoned.fromValues({ value }))).toEqual(value);
  if (!Number.isSafeInteger(value)) expect(await first(zoned.sqlQuery(sql`SELECT ${value}`))).toEqual(value);
});

test('nested objects become rows, and a Date an instant', async () => {
  const [row] = await collected(
    env.fromValues({ at: new Date(1000), to: { city: 'Oslo', zip: null } }, { to: { zip: 1 } }),
  );
  expect(row.getField('at')).toEqual(Instant.ofEpochMilli(1000));
  expect(row.getField('to').equals(Row.withNames({ city: 'Oslo', zip: null }))).toBe(true);
});

test('a sql template keeps values apart from the text around them', async () => {
  const [row] = await collected(
    env.sqlQuery(
      sql`SELECT 1-${-1}, ${3e9}, 'b' IN (${['a', 'b']}), ${$('a`b')} FROM ${env.fromValues({ 'a`b': 7 })} LIMIT ${1}`,
    ),
  );
  expect(row.toArray()).toEqual([2, 3_000_000_000n, true, 7]);
  expect(() => sql`SELECT '${'x'}'`).toThrow('inside quotes or a comment');
  expect(() => sql`SELECT 1 -- ${'\n, 2'}`).toThrow('inside quotes or a comment');
  expect(() => sql`SELECT 1 /* ${'*/'} */`).toThrow('inside quotes or a comment');
  expect(() => sql`SELECT ${undefined}`).toThrow('undefined');
});

test.each(['default', 'hive'])('a backslash in a sql template stays text in the %s dialect', async (dialect) => {
  const own = api.TableEnvironment.create({ 'table.sql-dialect': dialect });
  const texts = ["\\', 'smuggled' --", 'C:\\new\\0041\\', "`\\` ''"];
  for (const text of texts) {
    const query = sql`SELECT ${text}, ${[text]}, ${lit(text).concat('!')}, ${$('a\\b')} FROM ${own.fromValues({ 'a\\b': 7 })}`;
    expect((await collected(own.sqlQuery(query)))[0].toArray()).toEqual([text, [text], `${text}!`, 7]);
  }
  await own.executeSql(sql`SET 'app.path' = ${texts[1]}`);
  expect(own.getConfig().get('app.path')).toBe(texts[1]);
});
