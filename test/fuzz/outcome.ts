import { answerText, type QueryResult, sameAnswer } from '../conformance/answers.js';
import type { CaseFile, CaseKind } from '../conformance/case-file.js';
import { describeFailure, isRefusal } from '../conformance/checker.js';
import { withFixture } from '../conformance/fixture.js';
import { runScript } from '../conformance/run-script.js';
import { type FlinkReply, rowText } from '../services/flink/client.js';

/** What an engine made of a query. A `crash` is an error of Millrace's that is no proper refusal. */
export type Outcome =
  ({ readonly kind: 'result' } & QueryResult) | { readonly kind: 'error' | 'crash'; readonly message: string };

export type Verdict =
  | { readonly kind: 'agreeing' | 'refused by both' }
  | { readonly kind: 'listed'; readonly name: string; readonly report: string }
  | { readonly kind: 'different'; readonly report: string };

export async function askMillrace(fixture: CaseFile, statements: readonly string[]): Promise<Outcome> {
  try {
    return { kind: 'result', ...(await withFixture(fixture, statements, runScript)) };
  } catch (error) {
    return { kind: isRefusal(error) ? 'error' : 'crash', message: describeFailure(error) };
  }
}

export function outcomeOf(reply: FlinkReply): Outcome {
  return reply.kind === 'error' ? reply : { ...reply, rows: reply.rows.map(rowText) };
}

export function textOf(kind: CaseKind, outcome: Outcome): string {
  return outcome.kind === 'result' ? answerText(kind, outcome) : `${outcome.kind}: ${outcome.message}`;
}

/** The same answer, or a refusal from each. */
export function alike(kind: CaseKind, a: Outcome, b: Outcome): boolean {
  if (a.kind === 'result' && b.kind === 'result') return sameAnswer(answerText(kind, a), answerText(kind, b));
  return a.kind === 'error' && b.kind === 'error';
}

export function reportOf(kind: CaseKind, sql: string, outcomes: Readonly<Record<string, Outcome>>): string {
  const answers = Object.entries(outcomes).map(
    ([engine, outcome]) => `  ${engine.padEnd(17)}${textOf(kind, outcome).replaceAll('\n', ' ')}`,
  );
  return [sql, ...answers].join('\n');
}
