import type { JoinedTable, Query, TableAlias, TableReference } from '../ast/index.js';
import { parseLateralView } from '../hive/lateral-view.js';
import type { Cursor } from './cursor.js';
import { parseExpression } from './expression.js';
import { parseFunctionTable } from './function-table.js';
import { parseMatchRecognize } from './match-recognize.js';
import {
  isName,
  nameExpected,
  parseIdentifierList,
  parseOptionalAlias,
  parseOptionalIdentifierList,
  parsePath,
} from './names.js';
import { parseHints } from './properties.js';
import { continuesQuery, startsQuery } from './query-words.js';
import { continueQuery, parseQuery } from './recursion.js';

type SingleTable = Exclude<TableReference, JoinedTable>;

const JOIN_STARTS = [',', 'JOIN', 'INNER', 'LEFT', 'RIGHT', 'FULL', 'CROSS', 'NATURAL', 'OUTER'];

/** As in Flink, a comma binds as tightly as JOIN, so that `a, b JOIN c ON a.x = c.x` sees `a`. */
export function parseTableReference(c: Cursor): TableReference {
  const { start } = c;
  let table = parseJoinOperand(c);
  for (let links = 1; JOIN_STARTS.includes(c.peek().key) || c.at('LATERAL', 'VIEW'); links++) {
    c.checkChain(links);
    table = (c.at('LATERAL') ? parseLateralView : parseJoin)(c, start, table);
  }
  return table;
}

function parseJoin(c: Cursor, start: number, left: TableReference): JoinedTable {
  if (c.accept(','))
    return c.node(start, { kind: 'join', type: 'CROSS', left, right: parseJoinOperand(c), natural: false });
  if (c.at('OUTER') || c.at('CROSS', 'APPLY')) return parseApply(c, start, left);
  const natural = c.accept('NATURAL');
  const type = c.acceptOneOf('INNER', 'LEFT', 'RIGHT', 'FULL', 'CROSS') ?? 'INNER';
  if (type !== 'INNER' && type !== 'CROSS') c.accept('OUTER');
  if (c.at('SEMI') || c.at('ANTI'))
    throw c.expected('JOIN', 'Write a semi join with EXISTS, and an anti join with NOT EXISTS.');
  c.expect('JOIN');
  const right = parseJoinOperand(c);
  const conditionStart = c.start;
  const on = c.accept('ON') ? parseExpression(c) : undefined;
  const using = on === undefined && c.accept('USING') ? parseIdentifierList(c) : undefined;
  if ((natural || type === 'CROSS') && (on ?? using) !== undefined) {
    throw c.errorFrom(conditionStart, 'VALIDATION', `A ${natural ? 'NATURAL' : 'CROSS'} JOIN takes no condition.`);
  }
  return c.node(start, { kind: 'join', type, left, right, natural, on, using });
}

function parseApply(c: Cursor, start: number, left: TableReference): JoinedTable {
  const { key, start: wordStart } = c.next();
  c.expect('APPLY');
  const on = key === 'OUTER' ? c.node(wordStart, { kind: 'boolean', value: true }) : undefined;
  const operand = parseJoinOperand(c);
  const right = 'lateral' in operand ? { ...operand, lateral: true } : operand;
  return c.node(start, { kind: 'join', type: on === undefined ? 'CROSS' : 'LEFT', left, right, natural: false, on });
}

function parseJoinOperand(c: Cursor): TableReference {
  const { start } = c;
  const primary = parseTablePrimary(c);
  if (primary.kind === 'join') {
    const aliasStart = c.start;
    if (parseOptionalAlias(c) === undefined) return primary;
    throw c.unsupported(aliasStart, 'an alias for a join', 'Put the join in a sub-query: (SELECT … FROM …) AS name.');
  }
  const table = withAlias(c, start, withSystemTime(c, start, primary));
  return c.at('MATCH_RECOGNIZE') ? withAlias(c, start, parseMatchRecognize(c, start, table)) : table;
}

function parseTablePrimary(c: Cursor): TableReference {
  const { start } = c;
  const lateral = c.accept('LATERAL');
  if (c.at('(')) {
    if (!lateral) return parseBracketedTable(c);
    return c.node(start, { kind: 'derived-table', query: c.bracketed(parseQuery), lateral });
  }
  if (c.at('UNNEST', '(')) {
    c.next();
    const args = c.bracketedList(parseExpression);
    return c.node(start, { kind: 'unnest', args, withOrdinality: c.accept('WITH', 'ORDINALITY') });
  }
  if (c.at('TABLE', '(')) {
    c.next();
    return c.node(start, { ...c.bracketed(() => parseFunctionTable(c, parsePath(c))), lateral });
  }
  if (!isName(c.peek())) throw nameExpected(c, 'a table');
  const name = parsePath(c);
  if (lateral || c.at('(')) return c.node(start, { ...parseFunctionTable(c, name), lateral });
  return c.node(start, { kind: 'table', name, hints: parseHints(c) });
}

/** `((SELECT 1) …` is read as a table, and becomes the start of a query if a set operator or ORDER BY follows. */
function parseBracketedTable(c: Cursor): TableReference {
  const { start } = c;
  const content = c.bracketed((): { query: Query } | { table: TableReference } => {
    if (startsQuery(c.peek()) && !c.at('TABLE', '(')) return { query: parseQuery(c) };
    const innerStart = c.start;
    const table = parseTableReference(c);
    const isPlainQuery = table.kind === 'derived-table' && !table.lateral && (table.alias ?? table.asOf) === undefined;
    return isPlainQuery && continuesQuery(c) ? { query: continueQuery(c, innerStart, table.query) } : { table };
  });
  return 'table' in content ? content.table : c.node(start, { kind: 'derived-table', ...content, lateral: false });
}

function withSystemTime(c: Cursor, start: number, table: SingleTable): SingleTable {
  if ((table.kind !== 'table' && table.kind !== 'derived-table') || !c.accept('FOR')) return table;
  c.expect('SYSTEM_TIME', 'AS', 'OF');
  return c.node(start, { ...table, asOf: parseExpression(c) });
}

function withAlias(c: Cursor, start: number, table: SingleTable): SingleTable {
  const aliasStart = c.start;
  refuseTableOperator(c);
  const name = parseOptionalAlias(c);
  if (name === undefined) return table;
  const alias: TableAlias = c.node(aliasStart, { name, columns: parseOptionalIdentifierList(c) });
  refuseTableOperator(c);
  if (c.at('FOR', 'SYSTEM_TIME')) throw c.expected('ON', "FOR SYSTEM_TIME AS OF goes before the table's alias.");
  return c.node(start, { ...table, alias });
}

function refuseTableOperator(c: Cursor): void {
  const { start, key } = c.peek();
  const isOperator = key === 'TABLESAMPLE' || ((key === 'PIVOT' || key === 'UNPIVOT') && c.at(key, '('));
  if (!isOperator) return;
  c.next();
  throw c.unsupported(start, key);
}
