import { createReadStream } from 'node:fs';
import { MillraceError, messageOf, printable } from '@millrace/core';
import type { SourceText } from '@millrace/core/internal';
import type { Request } from './arguments.js';
import { UsageError } from './report.js';
import { decodeScript } from './script-encoding.js';
import type { SessionArguments } from './session-arguments.js';

const MAX_MEBIBYTES = 64;
const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a directory',
  EACCES: 'permission is denied',
};

export function readInitScripts({ init = [] }: SessionArguments): Promise<SourceText[]> {
  return Promise.all(init.map((file) => readScript({ file })));
}

export async function readScript({ file, execute }: Pick<Request, 'file' | 'execute'>): Promise<SourceText> {
  if (execute !== undefined) return { text: execute };
  if (file !== undefined && file !== '-') return { text: await readText(file, 'script'), name: file };
  return { text: await readAll(process.stdin, 'script stdin'), name: 'stdin' };
}

/** Errors call the file `what`. */
export function readText(path: string, what: string): Promise<string> {
  return readAll(createReadStream(path), `${what} ${printable(path)}`);
}

async function readAll(stream: AsyncIterable<Buffer>, subject: string): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of stream) {
      size += chunk.length;
      if (size > MAX_MEBIBYTES * 2 ** 20) break;
      chunks.push(chunk);
    }
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new UsageError('IO', `Cannot read the ${subject}: ${reason}.`, { cause: error });
  }
  if (size <= MAX_MEBIBYTES * 2 ** 20) return decodeScript(Buffer.concat(chunks), subject);
  throw new MillraceError('LIMIT_EXCEEDED', `The ${subject} is larger than ${MAX_MEBIBYTES} MiB.`, {
    hint: 'Keep data in a file of its own, and read it as a table.',
  });
}
