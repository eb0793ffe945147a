// Reads and writes case files. README.md describes their format.

import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TEST_ROOT } from '../paths.js';

export const CASES = join(TEST_ROOT, 'conformance/cases');

const QUERY_KINDS = ['changelog', 'unordered', 'final', 'both', 'error'] as const;

type QueryKind = (typeof QUERY_KINDS)[number];
export type CaseKind = QueryKind | 'expression';

export interface Case {
  readonly kind: CaseKind;
  readonly name: string;
  /** The question as it is written in the file, with its comments. */
  readonly sql: string;
  readonly statements: readonly string[];
  /** The answer is worked out, not recorded from Flink. */
  readonly reasoned: boolean;
  /** The recorder fills this in. */
  answer: string | undefined;
}

export interface Block {
  readonly kind: QueryKind | 'expressions' | 'file' | 'setup';
  readonly title: string;
  readonly body: string;
  readonly cases: readonly Case[];
}

export interface CaseFile {
  readonly path: string;
  readonly comment: string;
  readonly blocks: readonly Block[];
}

/** The path itself if it is a file, or else every case file below it. */
export function findCaseFiles(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.case'));
  return names.sort().map((name) => join(path, name));
}

export function readCaseFile(path: string): CaseFile {
  const [comment, ...blocks] = readFileSync(path, 'utf8').split(/^=== /m);
  return { path, comment, blocks: blocks.map((text) => parseBlock(text, path)) };
}

export function writeCaseFile({ path, comment, blocks }: CaseFile): void {
  writeFileSync(path, comment + blocks.map(blockText).join('\n'));
}

export function casesOf(file: CaseFile): Case[] {
  return file.blocks.flatMap(({ cases }) => cases);
}

export function statementsOf(sql: string): string[] {
  const statements = sql.replace(/^#.*$/gm, '').split(/;[ \t]*$/m);
  return statements.map((statement) => statement.trim()).filter(Boolean);
}

function parseBlock(text: string, path: string): Block {
  const [, kind, title = '', rest = ''] = /^(\S+) ?(.*)\n?([\s\S]*)$/.exec(text) ?? [];
  const body = rest.replace(/\n+$/, '');
  if (kind === 'file' || kind === 'setup') return { kind, title, body, cases: [] };
  if (kind === 'expressions') return { kind, title, body, cases: parseExpressions(title, body) };
  const queryKind = QUERY_KINDS.find((known) => known === kind);
  if (queryKind === undefined) throw new Error(`${path}: unknown block '=== ${text.split('\n')[0]}'`);
  return { kind: queryKind, title, body, cases: [parseQuery(queryKind, title, body)] };
}

function parseQuery(kind: QueryKind, name: string, body: string): Case {
  const [sql, separator, answer] = body.split(/\n(---(?: reasoned)?)(?:\n|$)/);
  return { kind, name, sql, statements: statementsOf(sql), answer, reasoned: separator === '--- reasoned' };
}

function parseExpressions(from: string, body: string): Case[] {
  const matches = body.matchAll(/^((?:#.*\n+)*)(?!-->|==>|#)(.+)(?:\n(-->|==>) (.*))?/gm);
  return [...matches].map(([, comments, expression, arrow, answer]) => ({
    kind: 'expression',
    name: `${expression} ${from}`.trim(),
    sql: comments + expression,
    statements: [`SELECT ${expression} AS v ${from}`],
    answer,
    reasoned: arrow === '==>',
  }));
}

function blockText({ kind, title, body, cases }: Block): string {
  return `=== ${`${kind} ${title}`.trim()}\n${cases.length > 0 ? cases.map(caseText).join('\n') : body}\n`;
}

function caseText({ kind, sql, answer, reasoned }: Case): string {
  if (answer === undefined) return sql;
  if (kind === 'expression') return `${sql}\n${reasoned ? '==>' : '-->'} ${answer}`;
  return `${sql}\n${reasoned ? '--- reasoned' : '---'}\n${answer}`;
}
