import type { Span } from '@millrace/core/internal';
import type { SqlDialect } from './dialect.js';
import { Lexer } from './lexer/lexer.js';
import type { Token } from './lexer/token.js';

// The key and the `=` of a SET whose value has no quotes.
const BARE_SETTING = /\s*(?:'[^']*'|`[^`]*`|[^\s=;'"`]+)\s*=(?!\s*')/y;

const SET_DIALECT = /^SET\s*['"`]?table\.sql-dialect['"`]?\s*=\s*['"]?\s*(default|hive)\s*['"]?$/i;
const RESET_DIALECT = /^RESET\s*(?:['"`]?table\.sql-dialect['"`]?)?$/i;

interface ScannedStatement {
  readonly start: number;
  readonly end: number;
  readonly terminated: boolean;
}

/**
 * The statements of a script, without their semicolons or the comments between them. A statement set is one
 * statement. This never throws, so the statements before a bad one can run. The dialects differ in their strings,
 * so it follows a SET of the dialect, and a RESET to the `initial` one.
 */
export function splitScript(text: string, name?: string, dialect?: SqlDialect, initial?: SqlDialect): Span[] {
  const source = { text, name };
  return scan(text, dialect, initial)
    .filter(({ start, end }) => end > start)
    .map(({ start, end }) => ({ source, start, end }));
}

/** Whether a prompt has read enough: the text ends in a semicolon that is in no string, comment or statement set. */
export function isCompleteStatement(text: string, dialect?: SqlDialect): boolean {
  return scan(text, dialect).at(-1)?.terminated ?? false;
}

function scan(text: string, dialect: SqlDialect = 'default', initial: SqlDialect = 'default'): ScannedStatement[] {
  const lexer = new Lexer({ source: { text }, start: 0, end: text.length }, dialect);
  const statements: ScannedStatement[] = [];
  for (let first = lexer.next(); first.kind !== 'end'; first = lexer.next()) {
    const statement = scanStatement(lexer, first);
    statements.push(statement);
    if (first.key !== 'SET' && first.key !== 'RESET') continue;
    const written = text.slice(statement.start, statement.end);
    const chosen = RESET_DIALECT.test(written) ? initial : SET_DIALECT.exec(written)?.[1].toLowerCase();
    if (chosen !== undefined) lexer.dialect = chosen as SqlDialect;
  }
  return statements;
}

function scanStatement(lexer: Lexer, first: Token): ScannedStatement {
  let end = first.start;
  let [beforeLast, last] = ['', ''];
  let inSet = false;
  for (let token = first; token.kind !== 'end'; token = lexer.next()) {
    const { key } = token;
    if (key === ';' && !inSet) return { start: first.start, end, terminated: true };
    end = token === first && key === 'SET' ? skipBareSetting(lexer, token) : token.end;
    if (key === 'SET' && last === 'STATEMENT' && beforeLast === 'BEGIN') inSet = true;
    else if (key === 'BEGIN' && last === 'SET' && beforeLast === 'STATEMENT') inSet = true;
    else if (key === 'END' && (last === ';' || (last === 'BEGIN' && beforeLast === 'SET'))) inSet = false;
    [beforeLast, last] = [last, key];
  }
  return { start: first.start, end, terminated: false };
}

/** A bare value may hold `'` or `/*`, which would otherwise swallow the statements after it. */
function skipBareSetting(lexer: Lexer, set: Token): number {
  const { text, end } = lexer.rawAt(set.end, BARE_SETTING);
  return text === '' ? end : lexer.bareValueAt(end).end;
}
