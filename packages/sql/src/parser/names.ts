import type { MillraceError } from '@millrace/core';
import type { Identifier } from '../ast/index.js';
import type { Token } from '../lexer/token.js';
import { CLAUSE_WORDS, RESERVED } from '../words.js';
import type { Cursor } from './cursor.js';

export function isName({ kind, key }: Token): boolean {
  return kind === 'quoted-name' || (kind === 'word' && !RESERVED.has(key));
}

/** The error for a next token that is neither a name nor anything else that `what` covers. */
export function nameExpected(c: Cursor, what: string): MillraceError {
  const { key, text } = c.peek();
  const hint = `${key} is a reserved word. To use it as a name, put it in backticks: \`${text}\`.`;
  return c.expected(what, RESERVED.has(key) ? hint : undefined);
}

export function parseIdentifier(c: Cursor): Identifier {
  if (!isName(c.peek())) throw nameExpected(c, 'a name');
  return takeIdentifier(c);
}

/** A reserved word is a name where it touches the dot, so that `SELECT t. FROM t` is still an error. */
export function parseIdentifierAfterDot(c: Cursor): Identifier {
  return c.peek().kind === 'word' && c.gap === '' ? takeIdentifier(c) : parseIdentifier(c);
}

function takeIdentifier(c: Cursor): Identifier {
  const token = c.next();
  return { name: c.foldsNames && token.kind === 'word' ? token.text.toLowerCase() : token.text, span: c.spanOf(token) };
}

/** Stops before `.*`. */
export function parsePath(c: Cursor, { mayBeColumn = false } = {}): Identifier[] {
  const { text } = c.peek();
  const path = [parseIdentifier(c)];
  while (!c.at('.', '*') && c.accept('.')) path.push(parseIdentifierAfterDot(c));
  // A catalog's name keeps its case in any dialect. A column's three parts start with a database or a table instead.
  const isColumn = mayBeColumn && !c.at('(') && !c.at('.', '*');
  return c.foldsNames && path.length === 3 && !isColumn ? path.with(0, { ...path[0], name: text }) : path;
}

export function parseIdentifierList(c: Cursor): Identifier[] {
  return c.bracketedList(parseIdentifier);
}

export function parseOptionalIdentifierList(c: Cursor): Identifier[] | undefined {
  return c.at('(') ? parseIdentifierList(c) : undefined;
}

export function parseOptionalAlias(c: Cursor): Identifier | undefined {
  const isAlias = c.accept('AS') || (isName(c.peek()) && !CLAUSE_WORDS.has(c.peek().key));
  return isAlias ? parseIdentifier(c) : undefined;
}
