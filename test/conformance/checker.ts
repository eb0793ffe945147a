import { isMillraceError } from '@millrace/core';
import { answerText, ERROR_ANSWER, type QueryResult, sameAnswer } from './answers.js';
import type { Case, CaseFile } from './case-file.js';
import { BATCH_MODE, withFixture } from './fixture.js';

const SECONDS_PER_RUN = 30;

export type Engine = (statements: readonly string[]) => Promise<QueryResult>;

/** Says how the engine's answer differs from the recorded one, or gives `undefined` if it does not. */
export async function problemOf(
  engine: Engine,
  file: CaseFile,
  test: Case,
  seconds = SECONDS_PER_RUN,
): Promise<string | undefined> {
  const { kind, statements, answer } = test;
  if (answer === undefined) return 'no answer is recorded';

  const problemOfRun = async (script: readonly string[]): Promise<string | undefined> => {
    try {
      const actual = answerText(kind, await withFixture(file, script, (all) => withDeadline(engine(all), seconds)));
      return sameAnswer(answer, actual) ? undefined : `expected:\n${answer}\nactual:\n${actual}`;
    } catch (error) {
      return answer === ERROR_ANSWER && isRefusal(error) ? undefined : describeFailure(error);
    }
  };

  const problem = await problemOfRun(statements);
  if (problem !== undefined || kind !== 'both') return problem;
  const batchProblem = await problemOfRun([BATCH_MODE, ...statements]);
  return batchProblem && `in batch mode, ${batchProblem}`;
}

/** A crash is no refusal, and neither is a feature that is missing. */
export function isRefusal(error: unknown): boolean {
  return isMillraceError(error) && error.code !== 'UNSUPPORTED' && error.code !== 'INTERNAL';
}

export function describeFailure(error: unknown): string {
  if (!isMillraceError(error)) return (error instanceof Error && error.stack) || String(error);
  const cause = error.code === 'INTERNAL' && error.cause instanceof Error ? `\n${error.cause.stack}` : '';
  return `${error.code}: ${error.message}${cause}`;
}

async function withDeadline<T>(work: Promise<T>, seconds: number): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(reject, seconds * 1000, new Error(`no answer in ${seconds} s`));
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}
