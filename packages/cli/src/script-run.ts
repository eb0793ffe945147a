import { fstatSync } from 'node:fs';
import { locate, type SourceText, type Span } from '@millrace/core/internal';
import { parseStatementAt, splitScript } from '@millrace/sql';
import { execute, type FollowedJob, isCancellation, type Outcome, type Session, send } from '@millrace/table/internal';
import type { OutputStyle } from './arguments.js';
import { ExitCode } from './exit-code.js';
import { render } from './output/render.js';
import { reportError, warn } from './report.js';
import { onStopSignal } from './signals.js';
import { isCapable } from './terminal/style.js';

/**
 * Runs a script's statements in order. Each waits for the job before it, except that an INSERT with no end goes on in
 * the background. A failure, a signal or a closed stdout stops every job, and the script.
 */
export class ScriptRun {
  readonly #style: OutputStyle;
  readonly #session: Session;
  readonly #jobs = new Set<FollowedJob>();
  readonly #background: Promise<void>[] = [];
  /** The exit code of whatever stopped the script first. */
  #stoppedBy: number | undefined;
  #hasFailed = false;
  #isIncomplete = false;

  constructor(session: Session, style: OutputStyle) {
    this.#session = session;
    this.#style = style;
  }

  /** Gives the exit code. */
  async run(scripts: readonly SourceText[]): Promise<number> {
    const endProgress = await this.#showProgress();
    const ignoreSignals = onStopSignal((exitCode) => this.#stop(exitCode));
    try {
      for (const { text, name } of scripts) {
        for (const span of splitScript(text, name, ...this.#session.settings.dialects)) {
          if (this.#stoppedBy === undefined) await this.#runStatement(span).catch((error) => this.#fail(error, span));
          else this.#isIncomplete = true;
        }
      }
      await Promise.all(this.#background);
    } finally {
      ignoreSignals();
      endProgress?.();
      await this.#session.catalogs.close();
    }
    if (this.#hasFailed) return ExitCode.FAILURE;
    return this.#isIncomplete ? (this.#stoppedBy ?? ExitCode.FAILURE) : ExitCode.SUCCESS;
  }

  /** Whatever reads a piped stdout may write to the same terminal, so a pipe gets no progress line beside it. */
  async #showProgress(): Promise<(() => void) | undefined> {
    if (!isCapable(process.stderr) || fstatSync(process.stdout.fd).isFIFO()) return undefined;
    return (await import('./terminal/script-progress.js')).showScriptProgress(() => [...this.#jobs]);
  }

  async #runStatement(span: Span): Promise<void> {
    const outcome = await execute(
      parseStatementAt(span, this.#session.settings.get('table.sql-dialect')),
      this.#session,
    );
    if (outcome.kind === 'ok') return;
    if (outcome.job === undefined) return this.#print(outcome);
    const ended = this.#follow(outcome, outcome.job).catch((error) => this.#fail(error, span));
    const mayGoOn = outcome.kind === 'insert' && !this.#session.settings.get('table.dml-sync');
    if (mayGoOn && !(await outcome.job.isBounded())) this.#background.push(ended);
    else await ended;
  }

  async #follow(outcome: Outcome, job: FollowedJob): Promise<void> {
    this.#jobs.add(job);
    if (this.#stoppedBy !== undefined) this.#stop(this.#stoppedBy);
    try {
      await (outcome.kind === 'insert' ? outcome.ready() : this.#print(outcome));
      if (job.status === 'CANCELED' && this.#stoppedBy !== undefined && (await job.isBounded()))
        this.#isIncomplete = true;
    } finally {
      this.#jobs.delete(job);
      for (const warning of job.warnings()) warn(warning);
    }
  }

  async #print(outcome: Outcome): Promise<void> {
    if (!(await send(process.stdout, render(outcome, this.#style)))) this.#stop(ExitCode.SIGPIPE);
  }

  #stop(exitCode: number): void {
    this.#stoppedBy ??= exitCode;
    // Whoever follows a job reports its failure.
    for (const job of this.#jobs) job.stop().catch(() => {});
  }

  #fail(error: unknown, span: Span): void {
    const isCancelled = isCancellation(error);
    // A sink that prints ends its job in this way when its reader leaves.
    const isClosedPipe = isCancelled && ((error as Error).cause as NodeJS.ErrnoException | undefined)?.code === 'EPIPE';
    if (!isClosedPipe) reportError(locate(error, span));
    if (isClosedPipe || (isCancelled && this.#stoppedBy !== undefined)) this.#isIncomplete = true;
    else this.#hasFailed = true;
    this.#stop(isClosedPipe ? ExitCode.SIGPIPE : ExitCode.FAILURE);
  }
}
