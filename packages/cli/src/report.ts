import { isMillraceError, MillraceError, messageOf, printable } from '@millrace/core';
import { paletteOf } from './terminal/style.js';

/** The arguments ask for what cannot be had, such as a script that is not there. */
export class UsageError extends MillraceError {}

/** Writes a line to stdout. */
export function print(message: string): void {
  process.stdout.write(`${harmless(message)}\n`);
}

/** Writes a line to stderr. */
export function report(message: string): void {
  process.stderr.write(`${harmless(message)}\n`);
}

export function warn(message: string): void {
  report(`Warning: ${message}`);
}

/** Control characters are spelt out, since a message may quote what a plug-in or a server said. */
export function harmless(message: string): string {
  return message.split('\n').map(printable).join('\n');
}

/** Only a fault in Millrace or in a plug-in gets a stack trace. */
export function reportError(error: unknown): void {
  const { code, cause } = isMillraceError(error) ? error : { code: 'INTERNAL', cause: error };
  const trace = code === 'INTERNAL' && cause instanceof Error ? `\n${cause.stack}` : '';
  const label = paletteOf(process.stderr).red(`Error [${harmless(code)}]:`);
  process.stderr.write(`${label} ${harmless(messageOf(error) + trace)}\n`);
}
