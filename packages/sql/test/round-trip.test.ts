import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  formatExpression,
  formatStatement,
  parseExpression,
  parseStatement,
  parseStatementAt,
  quoteIdentifier,
  quoteString,
  splitScript,
} from '../src/index.js';
import { outcomeOf, shapeOf } from './support.js';

const seeded = (numRuns) => ({ seed: 20240229, numRuns });
const script = readFileSync(new URL('statements.sql', import.meta.url), 'utf8');

function expectRoundTrip(statement) {
  const text = formatStatement(statement);
  expect(shapeOf(parseStatement(text)), text).toEqual(shapeOf(statement));
}

/** A template's `$e` becomes an expression, `$q` a query, `$t` a table and `$n` a name. */
const { q: queries } = fc.letrec((tie) => {
  const fill = (template) =>
    fc
      .tuple(...template.split(/(\$[eqtn])/).map((part) => (part.startsWith('$') ? tie(part[1]) : fc.constant(part))))
      .map((parts) => parts.join(''));
  const choice = (leaves, templates) =>
    fc.oneof({ maxDepth: 5, depthIdentifier: 'sql' }, leaves, ...Array(3).fill(fc.oneof(...templates.map(fill))));
  const text = fc.string({ unit: fc.constantFrom(..."a'`\\ \n;-/*é😀"), minLength: 1, maxLength: 4 });
  const binary = 'OR,AND,=,<>,<,+,-,*,/,%,||,IS DISTINCT FROM,LIKE,NOT SIMILAR TO'.split(',');
  return {
    n: fc.oneof(fc.constantFrom('a', 'B', '`select`', 'user', '`day`', '`left`', '`row`'), text.map(quoteIdentifier)),
    e: choice(
      fc.oneof(
        tie('n'),
        text.map(quoteString),
        fc.constantFrom('1', '-1', '.5', '2e-3', 'NULL', 'UNKNOWN', "x'0A'", "INTERVAL '1' DAY", 'CURRENT_DATE'),
      ),
      [
        ...binary.map((operator) => `($e) ${operator} ($e)`),
        ...['NOT ($e)', '-($e)', '($e) IS NOT NULL', '($e) IS NOT JSON', '($e)[$e]', '($e).$n', '($e, $e)'],
        ...['($e) NOT BETWEEN ($e) AND ($e)', '($e) NOT IN ($e, $e)', '($e) IN ($q)', '($e) > ALL ($q)'],
        ...['EXISTS ($q)', '($q)', 'CASE $e WHEN $e THEN $e END', 'CAST($e AS ROW<$n INT NOT NULL> ARRAY)'],
        ...['$n($e, $e)', 'FLOOR(($e) TO DAY)', 'POSITION(($e) IN $e)', 'TRIM(LEADING $e FROM $e)', 'MAP[$e, $e]'],
        'SUM(DISTINCT $e) FILTER (WHERE $e) OVER (PARTITION BY $e ORDER BY $e DESC ROWS ($e) PRECEDING)',
      ],
    ),
    t: choice(tie('n'), [
      ...['($q) AS $n', '$t, $n', '$t LEFT JOIN ($n JOIN $n USING ($n)) ON $e', '$t CROSS JOIN UNNEST($e) AS $n ($n)'],
      ...['$n FOR SYSTEM_TIME AS OF $n AS $n', 'TABLE(f(TABLE $n, DESCRIPTOR($n), $e))'],
    ]),
    q: choice(fc.constant('SELECT 1'), [
      ...['SELECT $e', 'SELECT DISTINCT $e AS $n, * FROM $t WHERE $e', 'VALUES ($e, $e)', 'VALUES (($e, $e))'],
      ...['SELECT $e FROM $t GROUP BY $e, ROLLUP ($e, ($e, $e)) HAVING $e', 'WITH $n AS ($q) ($q)'],
      ...['UNION', 'UNION ALL', 'INTERSECT', 'EXCEPT'].map((operator) => `($q) ${operator} ($q)`),
      '($q) ORDER BY $e LIMIT 3 OFFSET 1',
    ]),
  };
});

it('writes every form of statement as text that parses to the same tree', () => {
  const spans = splitScript(script);
  expect(spans).toHaveLength(script.match(/;$/gm).length);
  for (const span of spans) expectRoundTrip(parseStatementAt(span));
});

it('writes generated queries as text that parses to the same tree', () => {
  fc.assert(
    fc.property(queries, (query) => expectRoundTrip(parseStatement(query))),
    seeded(1000),
  );
});

it('gives a tree or a located error for a statement with words dropped or repeated', () => {
  const statements = splitScript(script).map(({ start, end }) => script.slice(start, end).split(/(?=[ (),])/));
  fc.assert(
    fc.property(fc.constantFrom(...statements), fc.nat(), fc.nat(), (words, i, j) => {
      const damaged = [...words.slice(0, i % words.length), ...words.slice(j % words.length)].join('');
      const outcome = outcomeOf(() => parseStatement(damaged));
      if (outcome instanceof Error) expect(outcome.message).toMatch(/at line \d+, column \d+/);
      else expectRoundTrip(outcome);
    }),
    seeded(3000),
  );
});

it.each([
  ['1 + 2 * 3 - 4', '(1 + (2 * 3)) - 4'],
  ['NOT a = b AND c OR d', '((NOT (a = b)) AND c) OR d'],
  ['a = b IS NULL', '(a = b) IS NULL'],
  ['a BETWEEN 1 AND 2 AND b', '(a BETWEEN 1 AND 2) AND b'],
  ['-a[1].b', '-((a[1]).b)'],
  ['a NOT IN (1)', 'NOT (a IN (1))'],
  ["U&'\\00e9' || 'a'\n'b'", "'é' || 'ab'"],
  ["{ts '2024-02-29 01:02:03'}", "TIMESTAMP '2024-02-29 01:02:03'"],
  ["DECIMAL '-1.50'", '-1.50'],
])('reads %s as %s', (text, meaning) => {
  expect(shapeOf(parseExpression(text))).toEqual(shapeOf(parseExpression(meaning)));
});

it('keeps only the brackets that matter', () => {
  expect(formatExpression(parseExpression('((1 - 2)) - (3 - (4 * 5))'))).toBe('1 - 2 - (3 - 4 * 5)');
});

it('keeps PI out of backticks, where Flink would take it for a column', () => {
  expect(formatExpression(parseExpression('2 * Pi + `pi` + t.pi'))).toBe('2 * Pi + `pi` + `t`.`pi`');
});
