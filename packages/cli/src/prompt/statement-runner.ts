import { once, setMaxListeners } from 'node:events';
import type { Batch } from '@millrace/core';
import { locate, type Span } from '@millrace/core/internal';
import { parseStatementAt } from '@millrace/sql';
import {
  execute,
  type FollowedJob,
  type InsertOutcome,
  isCancellation,
  type Outcome,
  type QueryOutcome,
  type Session,
  send,
} from '@millrace/table/internal';
import type { OutputStyle } from '../arguments.js';
import { render } from '../output/render.js';
import { report, reportError, warn } from '../report.js';
import type { Keyboard } from '../terminal/keyboard.js';
import { ProgressLine } from '../terminal/progress-line.js';
import type { Screen } from '../terminal/screen.js';
import { BackgroundJobs } from './background-jobs.js';
import { showLive } from './results/live-view.js';

export interface Turn {
  /** Aborts at Ctrl-C. */
  readonly signal: AbortSignal;
  /** Whether more statements wait, which may read what this one writes. */
  readonly isFollowed: boolean;
  /** In an init script, a statement prints what it would in any script. */
  readonly isScript: boolean;
}

/** Runs statements for the prompt, and shows what comes of them. */
export class StatementRunner {
  readonly background = new BackgroundJobs();
  /** Whether the reader of stdout has left. */
  isOutputClosed = false;
  readonly #session: Session;
  readonly #style: OutputStyle;
  readonly #screen: Screen;
  readonly #keyboard: Keyboard;

  constructor(session: Session, style: OutputStyle, screen: Screen, keyboard: Keyboard) {
    this.#session = session;
    this.#style = style;
    this.#screen = screen;
    this.#keyboard = keyboard;
  }

  /** Gives false if the statement failed. */
  async run(span: Span, turn: Turn): Promise<boolean> {
    try {
      const outcome = await this.#execute(span, turn.signal);
      if (outcome?.kind === 'insert') return await this.#insert(outcome, span, turn);
      if (outcome?.kind === 'query') await this.#query(outcome, turn);
      else if (outcome?.kind === 'ok') {
        if (!turn.isScript) report('OK');
      } else if (outcome !== undefined) await this.#print(outcome);
      return true;
    } catch (error) {
      reportError(locate(error, span));
      return false;
    }
  }

  /** Shows the jobs' progress until they have ended, and stops them at the signal. Gives false if one fails. */
  async waitFor(jobs: readonly FollowedJob[], signal: AbortSignal): Promise<boolean> {
    const progress = new ProgressLine(this.#screen, () => jobs);
    // The failure of a job is reported as it ends.
    const stop = (): unknown => Promise.allSettled(jobs.map((job) => job.stop()));
    try {
      return await during(this.background.untilEnded(jobs), signal, stop);
    } finally {
      progress.stop();
    }
  }

  /** A statement that waits for a server cannot be cancelled, but it can be left behind. That gives undefined. */
  async #execute(span: Span, signal: AbortSignal): Promise<Outcome | undefined> {
    const session = this.#session;
    const statement = parseStatementAt(span, session.settings.get('table.sql-dialect'));
    setMaxListeners(0, signal);
    const aborted = once(signal, 'abort').then(() => undefined);
    await Promise.race([session.inTurn(async () => {}), aborted]);
    if (signal.aborted) return undefined;
    const executing = execute(statement, session);
    const outcome = await Promise.race([executing, aborted]);
    if (outcome !== undefined) return outcome;
    executing.then(({ job }) => job?.cancel()).catch(() => {});
    if (statement.kind === 'query') report('The query was cancelled.');
    else report('No longer waiting for the statement. It may still take effect.');
    return undefined;
  }

  async #insert(outcome: InsertOutcome, span: Span, { signal, isFollowed }: Turn): Promise<boolean> {
    const { job } = outcome;
    const { settings } = this.#session;
    const waits = settings.get('table.dml-sync') || (isFollowed && (await job.isBounded()));
    if (!waits) report(`Job ${job.client.getJobID()} runs in the background.`);
    this.background.add(outcome, span, settings.isLocal);
    return !waits || this.waitFor([job], signal);
  }

  async #query(query: QueryOutcome, { signal, isScript }: Turn): Promise<void> {
    const { job } = query;
    const { settings } = this.#session;
    const [screen, keyboard] = [this.#screen, this.#keyboard];
    const outcome = { ...query, batches: () => untilCancelled(query.batches()) };
    const mode = settings.get('sql-client.execution.result-mode');
    const canPage = screen.isCapable && screen.stream === process.stdout && this.#style === 'tableau' && !isScript;
    try {
      if (mode === 'tableau' || !canPage) {
        const progress = new ProgressLine(screen, () => [job]);
        await during(this.#print(outcome), signal, () => job.cancel()).finally(() => progress.stop());
      } else {
        const maxRows = settings.get('sql-client.execution.max-table-result.rows');
        await showLive(outcome, { mode, maxRows, screen, keyboard, signal });
      }
      if (job.status === 'CANCELED') report('The query was cancelled.');
    } finally {
      for (const warning of job.warnings()) warn(warning);
    }
  }

  async #print(outcome: Outcome): Promise<void> {
    if (!(await send(process.stdout, render(outcome, this.#style)))) this.isOutputClosed = true;
  }
}

/** Calls `onAbort` if the signal comes before the work has ended. */
async function during<T>(work: Promise<T>, signal: AbortSignal, onAbort: () => unknown): Promise<T> {
  if (signal.aborted) onAbort();
  signal.addEventListener('abort', onAbort);
  return work.finally(() => signal.removeEventListener('abort', onAbort));
}

async function* untilCancelled(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
  try {
    for await (const batch of batches) {
      yield batch;
      // Writing to a terminal blocks, so the keyboard needs a turn of its own.
      await new Promise(setImmediate);
    }
  } catch (error) {
    if (!isCancellation(error)) throw error;
  }
}
