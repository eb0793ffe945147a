import type { CaseBranch, Expression, Query } from '../ast/index.js';
import { isConstantName, NILADIC_FUNCTIONS } from '../words.js';
import { parseCall } from './call.js';
import type { Cursor } from './cursor.js';
import { parseType } from './data-type.js';
import { parseOptionalLiteral } from './literals.js';
import { isName, nameExpected, parsePath } from './names.js';
import { operatorFrom } from './operator.js';
import { continuesQuery, startsQuery } from './query-words.js';
import { continueQuery, parseExpression, parseQuery } from './recursion.js';
import { countsMonths, isIntervalUnit, parseIntervalQualifier } from './time-units.js';

/** An expression that no operator outside brackets holds together. */
export function parsePrimary(c: Cursor): Expression {
  return parseOptionalLiteral(c) ?? parseOptionalKeywordForm(c) ?? parseNameOrCall(c);
}

/**
 * Brackets that hold a query or expressions. Text such as `((SELECT 1) …` may be either, so it is read as an
 * expression, and becomes the start of a query if a set operator, ORDER BY or the closing bracket follows.
 */
export function parseQueryOrList(c: Cursor): Query | Expression[] {
  return c.bracketed(() => {
    if (startsQuery(c.peek())) return parseQuery(c);
    const { start } = c;
    const list = c.list(parseExpression);
    const [first] = list;
    const isQuery = list.length === 1 && first.kind === 'scalar-query' && (c.at(')') || continuesQuery(c));
    return isQuery ? continueQuery(c, start, first.query) : list;
  });
}

function parseOptionalKeywordForm(c: Cursor): Expression | undefined {
  const { key, start } = c.peek();
  switch (key) {
    case '(':
      return withOptionalIntervalUnit(c, start, parseBracketed(c));
    case '?':
      c.next();
      throw c.unsupported(start, 'parameters written as ?');
    case 'CASE':
      c.next();
      return c.nested(() => parseCase(c, start));
    case 'CAST':
    case 'TRY_CAST':
      return c.at(key, '(') ? parseCast(c) : undefined;
    case 'EXISTS':
      if (!c.at(key, '(')) return undefined;
      c.next();
      return c.node(start, { kind: 'exists', query: c.bracketed(parseQuery) });
    case 'ROW':
    case 'PERIOD':
      if (!c.at(key, '(')) return undefined;
      c.next();
      return operatorFrom(c, start, 'ROW', c.bracketedList(parseExpression, { mayBeEmpty: true }));
    case 'ARRAY':
    case 'MAP':
    case 'MULTISET':
      return parseOptionalCollection(c, key);
    case 'INTERVAL':
      return parseOptionalComputedInterval(c);
    case 'FINAL':
    case 'RUNNING': {
      if (!isName(c.peek(1)) || !['(', '.'].includes(c.peek(2).key)) return undefined;
      const name = [{ name: key, span: c.spanOf(c.next()) }];
      return c.node(start, { kind: 'call', name, args: [c.nested(parsePrimary)] });
    }
    default:
      if (!NILADIC_FUNCTIONS.has(key) || c.at(key, '(')) return undefined;
      return c.node(start, { kind: 'call', name: [{ name: key, span: c.spanOf(c.next()) }], args: [] });
  }
}

function parseNameOrCall(c: Cursor): Expression {
  const { start, kind } = c.peek();
  if (!isName(c.peek())) throw nameExpected(c, 'an expression');
  const path = parsePath(c, { mayBeColumn: true });
  if (c.at('(')) return parseCall(c, start, path);
  if (c.accept('.', '*')) return c.node(start, { kind: 'star', qualifier: path });
  return c.node(start, { kind: 'name', path, unquoted: (kind === 'word' && isConstantName(path)) || undefined });
}

function parseBracketed(c: Cursor): Expression {
  const { start } = c;
  const content = parseQueryOrList(c);
  if (!Array.isArray(content)) return c.node(start, { kind: 'scalar-query', query: content });
  return content.length === 1 ? content[0] : operatorFrom(c, start, 'ROW', content);
}

/** `(a - b) DAY TO SECOND` is the interval from b to a. Only the kind of the interval counts, not its fields. */
function withOptionalIntervalUnit(c: Cursor, start: number, value: Expression): Expression {
  // A plural is left to be an alias: `(a - b) days`.
  const isDifference = value.kind === 'operator' && value.operator === '-';
  if (!isDifference || !isIntervalUnit(c.peek()) || c.peek().key.endsWith('S')) return value;
  const unitStart = c.start;
  const word = countsMonths(parseIntervalQualifier(c).unit) ? 'MONTH' : 'DAY';
  const args = [c.node(unitStart, { kind: 'keyword', word }), ...value.operands];
  return c.node(start, { kind: 'call', name: [c.node(start, { name: 'DATETIME_DIFFERENCE' })], args });
}

function parseCase(c: Cursor, start: number): Expression {
  const operand = c.at('WHEN') ? undefined : parseExpression(c);
  const branches: CaseBranch[] = [];
  do {
    c.expect('WHEN');
    const when = operand === undefined ? [parseExpression(c)] : c.list(parseExpression);
    c.expect('THEN');
    branches.push({ when, result: parseExpression(c) });
  } while (c.at('WHEN'));
  const otherwise = c.accept('ELSE') ? parseExpression(c) : undefined;
  c.expect('END');
  return c.node(start, { kind: 'case', operand, branches, otherwise });
}

function parseCast(c: Cursor): Expression {
  const { start, key } = c.next();
  const parts = c.bracketed(() => {
    const operand = parseExpression(c);
    c.expect('AS');
    return { operand, type: parseType(c) };
  });
  return c.node(start, { kind: 'cast', ...parts, safe: key === 'TRY_CAST' });
}

function parseOptionalCollection(c: Cursor, word: 'ARRAY' | 'MAP' | 'MULTISET'): Expression | undefined {
  const { start } = c;
  if (c.at(word, '(') && startsQuery(c.peek(2))) {
    c.next();
    throw c.unsupported(start, `${word} over a query`, 'Use ARRAY_AGG or COLLECT.');
  }
  if (c.dialect === 'hive' && word !== 'MULTISET' && c.at(word, '(')) {
    c.next();
    return operatorFrom(c, start, word, c.bracketedList(parseExpression, { mayBeEmpty: true }));
  }
  if (!c.accept(word, '[')) return undefined;
  if (word === 'MULTISET') throw c.unsupported(start, 'MULTISET[…]', 'Use COLLECT.');
  const operands = c.at(']') ? [] : c.nested(() => c.list(parseExpression));
  c.expectOneOf(',', ']');
  return operatorFrom(c, start, word, operands);
}

/** `INTERVAL n DAY` and `INTERVAL (n + 1) DAY` multiply one day. */
function parseOptionalComputedInterval(c: Cursor): Expression | undefined {
  const { start } = c;
  const countsByName = isName(c.peek(1)) && (isIntervalUnit(c.peek(2)) || c.peek(2).key === '.');
  if (!c.at('INTERVAL', '(') && !countsByName) return undefined;
  c.next();
  const count = countsByName
    ? c.node(c.start, { kind: 'name', path: parsePath(c, { mayBeColumn: true }) })
    : parseBracketed(c);
  const one = c.node(c.start, { kind: 'interval', text: '1', negative: false, ...parseIntervalQualifier(c) });
  return operatorFrom(c, start, '*', [count, one]);
}
