import { setTimeout as sleep } from 'node:timers/promises';
import { type IPty, spawn } from '@lydell/node-pty';
import xterm, { type Terminal as Emulator } from '@xterm/headless';
import { CLIENT } from '../../paths.js';

export const Keys = {
  UP: '\x1b[A',
  DOWN: '\x1b[B',
  RIGHT: '\x1b[C',
  LEFT: '\x1b[D',
  HOME: '\x1b[H',
  END: '\x1b[F',
  PAGE_DOWN: '\x1b[6~',
  BACKSPACE: '\x7f',
  CTRL_C: '\x03',
  CTRL_D: '\x04',
  CTRL_R: '\x12',
  CTRL_W: '\x17',
} as const;

export interface TerminalOptions {
  /** The working directory, and the home. */
  readonly directory: string;
  readonly args?: readonly string[];
  /** Follows the command in a shell, such as `> out.txt`. */
  readonly redirect?: string;
  readonly env?: Readonly<Record<string, string>>;
  readonly columns?: number;
  readonly rows?: number;
}

const PATIENCE_MILLIS = 45_000;

/** The client in a real pseudo-terminal, seen through an emulator as a user would see it. */
export class Terminal {
  readonly emulator: Emulator;
  /** Negative if a signal killed the client. */
  readonly exitCode: Promise<number>;
  /** All that was written, with its escape sequences. */
  raw = '';
  readonly #pty: IPty;

  constructor({ directory, args = [], redirect = '', env, columns = 100, rows = 24 }: TerminalOptions) {
    this.emulator = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
    this.#pty = spawn('/bin/sh', ['-c', `exec "$@" ${redirect}`, 'sh', process.execPath, CLIENT, ...args], {
      cols: columns,
      rows,
      cwd: directory,
      name: env?.TERM ?? 'xterm-256color',
      env: { PATH: process.env.PATH, HOME: directory, TZ: 'UTC', ...env },
    });
    this.#pty.onData((data) => {
      this.raw += data;
      this.emulator.write(data);
    });
    this.exitCode = new Promise((resolve) => {
      this.#pty.onExit(({ exitCode, signal }) => this.emulator.write('', () => resolve(signal ? -signal : exitCode)));
    });
  }

  /** With what has scrolled off the top. No line ends in a space. */
  get text(): string {
    const buffer = this.emulator.buffer.active;
    const lines = Array.from({ length: buffer.length }, (_, y) => buffer.getLine(y)?.translateToString().trimEnd());
    return lines.join('\n').trimEnd();
  }

  get isFullScreen(): boolean {
    return this.emulator.buffer.active.type === 'alternate';
  }

  type(keys: string): void {
    this.#pty.write(keys);
  }

  paste(text: string): void {
    this.type(`\x1b[200~${text.replaceAll('\n', '\r')}\x1b[201~`);
  }

  async shows(expected: string | RegExp): Promise<void> {
    const deadline = Date.now() + PATIENCE_MILLIS;
    while (!(typeof expected === 'string' ? this.text.includes(expected) : expected.test(this.text))) {
      if (Date.now() > deadline) throw new Error(`The terminal does not show ${expected}, but:\n${this.text}`);
      await sleep(20);
    }
  }

  /** Waits for an empty prompt. */
  ready(): Promise<void> {
    return this.shows(/\nmillrace>$/);
  }

  /** Enters the text on a cleared screen, and gives all that the screen shows by the next prompt. */
  async enter(text: string): Promise<string> {
    await this.ready();
    this.emulator.clear();
    this.type(`${text.replaceAll('\n', '\r')}\r`);
    await this.shows(/\n\nmillrace>$/);
    return this.text;
  }

  resize(columns: number, rows: number): void {
    this.emulator.resize(columns, rows);
    this.#pty.resize(columns, rows);
  }

  /** Closes the terminal's window. */
  hangUp(): void {
    (this.#pty as IPty & { destroy(): void }).destroy();
  }

  kill(signal: NodeJS.Signals): void {
    this.#pty.kill(signal);
  }
}
