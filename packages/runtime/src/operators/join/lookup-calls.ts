import {
  isMillraceError,
  type JobContext,
  type LookupReader,
  MillraceError,
  messageOf,
  quote,
  type RowData,
} from '@millrace/core';
import type { NodeOf } from '@millrace/planner';
import type { Key } from '../../state/state.js';
import { OpenCalls } from '../open-calls.js';

export interface Question {
  readonly key: Key;
}

export interface Answer<Q extends Question> {
  readonly question: Q;
  readonly rows: readonly RowData[];
}

/**
 * Asks a source for some keys, within the join's capacity and time-out, and asks again for those that miss. Gives
 * answers in groups, as they come.
 */
export async function* lookUp<Q extends Question>(
  questions: readonly Q[],
  reader: LookupReader,
  node: NodeOf<'lookup-join'>,
  job: JobContext,
): AsyncGenerator<Answer<Q>[]> {
  const callSize = Math.max(reader.maxBatchSize ?? 1, 1);
  const calls = new OpenCalls(job);
  const answers: Answer<Q>[] = [];
  let asked = 0;
  let unanswered = questions.length;

  /** Gives the questions that are to be asked again. */
  async function attempt(open: readonly Q[], isLast: boolean): Promise<Q[]> {
    const found = await call(reader, open, node);
    const missed: Q[] = [];
    for (const [i, question] of open.entries()) {
      if (isLast || found[i].length > 0) answers.push({ question, rows: found[i] });
      else missed.push(question);
    }
    calls.wake();
    return missed;
  }

  /** Makes one call at a time. A call keeps its place while it waits to be repeated. */
  async function work(): Promise<void> {
    const { delay, maxAttempts } = node.retryOnMiss ?? { delay: 0, maxAttempts: 0 };
    while (asked < questions.length && !calls.isOver) {
      let open = questions.slice(asked, asked + callSize);
      asked += open.length;
      const cancelTimeout = calls.after(node.timeout, () => calls.fail(timeoutError(node)));
      // As in Flink, the first call is not one of the attempts.
      for (let retries = 0; ; retries++) {
        open = await attempt(open, retries >= maxAttempts);
        if (open.length === 0 || calls.isOver) break;
        await calls.sleep(delay);
      }
      cancelTimeout();
    }
  }

  try {
    for (let workers = 0; workers < node.capacity && asked < questions.length; workers++)
      work().catch((error) => calls.fail(error));
    while (unanswered > 0) {
      await calls.until(() => answers.length > 0);
      unanswered -= answers.length;
      yield answers.splice(0);
    }
  } finally {
    calls.close();
  }
}

async function call(
  reader: LookupReader,
  questions: readonly Question[],
  { table }: NodeOf<'lookup-join'>,
): ReturnType<LookupReader['lookup']> {
  try {
    const found = await reader.lookup(questions.map(({ key }) => key));
    if (Array.isArray(found) && found.length === questions.length && found.every(Array.isArray)) return found;
  } catch (cause) {
    if (isMillraceError(cause)) throw cause;
    throw new MillraceError('IO', `A look-up in ${quote(table.name)} failed: ${messageOf(cause)}`, { cause });
  }
  throw new MillraceError('PLUGIN', `The connector of ${quote(table.name)} did not give a list of rows for each key.`);
}

function timeoutError({ table, timeout, retryOnMiss }: NodeOf<'lookup-join'>): MillraceError {
  const retries = retryOnMiss === undefined ? '' : ', retries included';
  return new MillraceError('IO', `A look-up in ${quote(table.name)} took more than ${timeout} ms${retries}.`, {
    hint: "Raise 'timeout' in the LOOKUP hint, or 'table.exec.async-lookup.timeout'.",
  });
}
