import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';
import type { SourceText } from '@millrace/core/internal';
import { isCompleteStatement, splitScript } from '@millrace/sql';
import type { Session } from '@millrace/table/internal';
import type { OutputStyle } from '../arguments.js';
import { ExitCode } from '../exit-code.js';
import { counted } from '../output/words.js';
import { ownVersion } from '../own-version.js';
import { report } from '../report.js';
import { Keyboard } from '../terminal/keyboard.js';
import { Screen } from '../terminal/screen.js';
import { paletteOf } from '../terminal/style.js';
import { historyPath } from '../user-files.js';
import { complete } from './completion/complete.js';
import { Editor } from './editor/editor.js';
import { helpText } from './help.js';
import { History } from './history.js';
import { StatementRunner } from './statement-runner.js';

const COMMAND = /^\s*(HELP|CLEAR|QUIT|EXIT)\s*$/i;
const STUCK_MILLIS = 5000;

/** The interactive client. Its terminal is stdout, or stderr where results are redirected. */
export class Prompt {
  readonly #session: Session;
  readonly #screen = new Screen(process.stdout.isTTY ? process.stdout : process.stderr);
  readonly #keyboard = new Keyboard(this.#screen);
  readonly #runner: StatementRunner;
  #interruption = new AbortController();
  /** Set once the client is to end. */
  #exitCode: number | undefined;

  constructor(session: Session, style: OutputStyle) {
    this.#session = session;
    this.#runner = new StatementRunner(session, style, this.#screen, this.#keyboard);
  }

  /** Ends the process, which a job on a cluster or a statement that was left behind would keep alive. */
  async run(initScripts: readonly SourceText[]): Promise<never> {
    process.on('exit', () => {
      this.#screen.close();
      this.#keyboard.close();
      // Node aborts if it fails to put a terminal back as it was.
      for (const descriptor of lostTerminals()) closeSync(descriptor);
    });
    for (const signal of ['SIGTERM', 'SIGHUP'] as const) process.on(signal, () => this.#terminate(ExitCode[signal]));
    for (const script of initScripts) {
      if (this.#exitCode === undefined && !(await this.#runAll(script, true))) this.#exitCode ??= ExitCode.FAILURE;
    }
    if (this.#exitCode === undefined) await this.#converse();
    if (lostTerminals().length > 0) this.#exitCode ??= ExitCode.SIGHUP;
    const hasEndedWell = await this.#endJobs();
    await this.#session.catalogs.close();
    process.exit(this.#exitCode || (hasEndedWell ? ExitCode.SUCCESS : ExitCode.FAILURE));
  }

  async #converse(): Promise<void> {
    const session = this.#session;
    const { stream } = this.#screen;
    const { bold, dim } = paletteOf(stream);
    stream.write(`${bold(`Millrace ${ownVersion()}`)} ${dim('End a statement with ; or type HELP or QUIT.')}\n\n`);
    const history = new History(historyPath());
    const editor = new Editor(this.#screen, this.#keyboard, {
      isFinished: (text) =>
        text.trim() === '' ||
        COMMAND.test(text) ||
        isCompleteStatement(text, session.settings.get('table.sql-dialect')),
      complete: (text, cursor) => complete(text, cursor, session),
    });
    while (this.#exitCode === undefined) {
      const text = await editor.read(history.entries);
      if (text === undefined) return;
      if (text.trim() === '') continue;
      history.add(text);
      await this.#runAll({ text }, false);
      if (this.#exitCode === undefined) stream.write('\n');
    }
  }

  /** Gives false if a failure or Ctrl-C cut the statements short. */
  #runAll({ text, name }: SourceText, isScript: boolean): Promise<boolean> {
    const spans = splitScript(text, name, ...this.#session.settings.dialects);
    return this.#interruptibly(async (signal) => {
      for (const [i, span] of spans.entries()) {
        const left = spans.length - i - 1;
        const command = COMMAND.exec(text.slice(span.start, span.end))?.[1].toUpperCase();
        const turn = { signal, isScript, isFollowed: isScript || left > 0 };
        if (command !== undefined) this.#obey(command);
        else if (!(await this.#runner.run(span, turn)) || signal.aborted) {
          if (left > 0) report(`Skipped ${counted(left, 'later statement')}.`);
          return false;
        }
        if (this.#runner.isOutputClosed) this.#exitCode ??= ExitCode.SIGPIPE;
        if (this.#exitCode !== undefined) break;
      }
      return true;
    });
  }

  #obey(command: string): void {
    const { stream } = this.#screen;
    if (command === 'HELP') stream.write(helpText(paletteOf(stream)));
    else if (command === 'CLEAR') this.#screen.clear();
    else this.#exitCode = ExitCode.SUCCESS;
  }

  /** A job with an end is left to reach it, and any other is stopped, so that it commits what it has written. */
  #endJobs(): Promise<boolean> {
    const { local, remote } = this.#runner.background;
    for (const { client } of remote) report(`Job ${client.getJobID()} goes on in its cluster.`);
    return this.#interruptibly(async (signal) => {
      const ended = this.#runner.waitFor(local, signal);
      for (const job of local) {
        const mayFinish = !this.#exitCode && (await job.isBounded());
        if (mayFinish) report(`Waiting for job ${job.client.getJobID()} to end. Ctrl-C stops it.`);
        else job.stop().catch(() => {});
      }
      return ended;
    });
  }

  /** Ctrl-C aborts the signal. Work that has not ended long after that can be given up, with the client. */
  async #interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const interruption = new AbortController();
    this.#interruption = interruption;
    let isStuck = false;
    let timer: NodeJS.Timeout | undefined;
    const release = this.#keyboard.intercept(({ name }) => {
      if (name !== 'ctrl-c') return false;
      if (isStuck) process.exit(ExitCode.SIGINT);
      this.#keyboard.dropTypedAhead();
      interruption.abort();
      timer ??= setTimeout(() => {
        isStuck = true;
        report('Still stopping. Another Ctrl-C ends the client at once.');
      }, STUCK_MILLIS);
      return true;
    });
    try {
      return await work(interruption.signal);
    } finally {
      clearTimeout(timer);
      release();
    }
  }

  #terminate(exitCode: number): void {
    // A terminal that is closed sends SIGHUP more than once.
    if (this.#exitCode === ExitCode.SIGTERM) process.exit(exitCode);
    this.#exitCode = exitCode;
    this.#keyboard.dropTypedAhead();
    this.#keyboard.close();
    this.#interruption.abort();
  }
}

/** The descriptors of a terminal whose window has been closed. */
function lostTerminals(): number[] {
  return [process.stdin, process.stdout, process.stderr]
    .filter(({ isTTY, fd }) => isTTY && !isatty(fd))
    .map(({ fd }) => fd);
}
