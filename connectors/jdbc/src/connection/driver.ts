import { readFile } from 'node:fs/promises';
import { MillraceError, messageOf, quote } from '@millrace/core';
import { invalid } from '../options.js';
import type { Timeouts } from './wire.js';

/** The forms of URL parameters. */
export const Forms = {
  TEXT: /^[^\0]+$/,
  BOOLEAN: /^(true|false)$/i,
  NUMBER: /^\d{1,6}$/,
  MILLIS: /^\d{1,9}$/,
} as const;

/** Drivers are optional peers, so that an application installs only its own. */
export async function loadDriver<T>(name: string, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (cause) {
    const isMissing = (cause as NodeJS.ErrnoException).code === 'ERR_MODULE_NOT_FOUND';
    const problem = isMissing ? 'is not installed.' : `does not load: ${messageOf(cause)}`;
    throw new MillraceError('PLUGIN', `This database needs the package '${name}', which ${problem}`, {
      hint: `Run: npm install ${name}`,
      cause,
    });
  }
}

/** Reads the file that a URL parameter names. */
export async function readPem(parameters: ReadonlyMap<string, string>, name: string): Promise<string | undefined> {
  const path = parameters.get(name);
  if (path === undefined) return undefined;
  const text = await readFile(path, 'utf8').catch((error: NodeJS.ErrnoException) => {
    throw invalid(`Cannot read ${quote(path)}, which the URL's parameter '${name}' names (${error.code}).`);
  });
  if (text.includes('-----BEGIN ')) return text;
  throw invalid(`The URL's parameter '${name}' must name a PEM file, which ${quote(path)} is not.`);
}

/** `unit` is how many milliseconds one unit of the parameters has. */
export function timeoutsOf(parameters: ReadonlyMap<string, string>, unit: number): Timeouts {
  const millis = (name: string): number | undefined =>
    parameters.has(name) ? Number(parameters.get(name)) * unit : undefined;
  return { connect: millis('connectTimeout'), answer: millis('socketTimeout') };
}
