import { parseStatement, quoteIdentifier } from '@millrace/sql';
import { execute, type Session } from '@millrace/table/internal';
import { AFTER_SHOW, FIRST_WORDS, KEYWORDS, TYPE_NAMES } from '../keywords.js';
import type { Token } from '../tokens.js';
import type { Surroundings } from './complete.js';

const BEFORE_TABLE = new Set(['FROM', 'JOIN', 'INTO', 'OVERWRITE', 'TABLE', 'VIEW', 'DESCRIBE', 'DESC']);

/** The names and keywords that start with `typed`. Keywords come in the case in which it was typed. */
export async function nameChoices(typed: string, { before, after }: Surroundings, session: Session): Promise<string[]> {
  const start = typed.replace(/^`/, '').toLowerCase();
  const isQuoted = typed.startsWith('`');
  const fits = (word: string): boolean => word.toLowerCase().startsWith(start);
  const keywords = (words: Iterable<string>): string[] =>
    [...words]
      .filter((word) => !isQuoted && fits(word))
      .map((word) => (/^\p{Ll}/u.test(typed) ? word.toLowerCase() : word.toUpperCase()))
      .sort();
  const names = async (...statements: string[]): Promise<string[]> =>
    (await Promise.all(statements.map((sql) => firstColumnOf(sql, session))))
      .flat()
      .filter(fits)
      .map((name) => (isQuoted || needsQuotes(name) ? quoteIdentifier(name) : name));

  const last = before.at(-1)?.text.toUpperCase();
  if (last === undefined) return keywords(FIRST_WORDS);
  if (last === 'SHOW') return keywords(AFTER_SHOW);
  if (last === 'CATALOG') return names('SHOW CATALOGS');
  if (last === 'DATABASE') return names('SHOW DATABASES');
  if (last === 'USE') return [...(await names('SHOW DATABASES')), ...keywords(['CATALOG', 'MODULES'])];

  const tables = tablesOf([...before, ...after]);
  if (last === '.') {
    const path = pathEndingAt(before, before.length - 2);
    const table = tables.find(({ alias }) => alias === path)?.path ?? path;
    return names(`DESCRIBE ${table}`, `SHOW TABLES FROM ${path}`, `SHOW DATABASES FROM ${path}`);
  }
  const own = BEFORE_TABLE.has(last)
    ? [...(await names('SHOW TABLES')), ...(start === '' ? [] : await names('SHOW DATABASES', 'SHOW CATALOGS'))]
    : await names(...tables.map(({ path }) => `DESCRIBE ${path}`));
  if (start === '' || (BEFORE_TABLE.has(last) && own.length > 0)) return own;
  const general = keywords([...KEYWORDS, ...TYPE_NAMES]);
  const functions = await firstColumnOf('SHOW FUNCTIONS', session);
  return [...own, ...general, ...keywords(functions.filter((name) => /^\w+$/.test(name)))];
}

/** None where the statement fails, as it does for a name that is half typed. */
async function firstColumnOf(sql: string, session: Session): Promise<string[]> {
  try {
    const outcome = await execute(parseStatement(sql), session);
    return outcome.kind === 'listing' ? outcome.rows.map(([name]) => String(name)) : [];
  } catch {
    return [];
  }
}

/** The tables that a statement names. Paths and aliases are in backticks. */
function tablesOf(tokens: readonly Token[]): { path: string; alias: string | undefined }[] {
  let isInFrom = false;
  return tokens.flatMap(({ text }, i) => {
    const word = text.toUpperCase();
    if (['FROM', 'SELECT', 'WHERE', 'BY'].includes(word)) isInFrom = word === 'FROM';
    if (!(BEFORE_TABLE.has(word) || (word === ',' && isInFrom)) || !isName(tokens[i + 1])) return [];
    let end = i + 1;
    while (tokens[end + 1]?.text === '.' && isName(tokens[end + 2])) end += 2;
    const alias = tokens[tokens[end + 1]?.text.toUpperCase() === 'AS' ? end + 2 : end + 1];
    return { path: pathEndingAt(tokens, end), alias: isName(alias) ? quoted(alias) : undefined };
  });
}

function pathEndingAt(tokens: readonly Token[], end: number): string {
  const parts: string[] = [];
  for (let i = end; isName(tokens[i]); i -= 2) {
    parts.unshift(quoted(tokens[i]));
    if (tokens[i - 1]?.text !== '.') break;
  }
  return parts.join('.');
}

function isName(token: Token | undefined): boolean {
  return token?.kind === 'word' || token?.kind === 'quoted-name';
}

function quoted({ kind, text }: Token): string {
  return kind === 'word' ? quoteIdentifier(text) : text;
}

function needsQuotes(name: string): boolean {
  return !/^[\p{L}_][\p{L}\d_]*$/u.test(name) || KEYWORDS.has(name.toUpperCase()) || TYPE_NAMES.has(name.toUpperCase());
}
