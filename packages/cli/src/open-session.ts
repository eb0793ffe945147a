import { existsSync } from 'node:fs';
import { isMillraceError } from '@millrace/core';
import { Session } from '@millrace/table/internal';
import type { DefaultSetting } from './defaults-file.js';
import { report, UsageError, warn } from './report.js';
import type { SessionArguments } from './session-arguments.js';
import { defaultsPath } from './user-files.js';

const TARGET = 'execution.target';

/** Its settings are those of the defaults file, then of -D, then of the other flags. RESET goes back to them. */
export async function openSession({ defaults, define = [], target, gateway }: SessionArguments): Promise<Session> {
  const path = defaults ?? [defaultsPath()].find(existsSync);
  const saved = path === undefined ? [] : await (await import('./defaults-file.js')).readDefaults(path);
  const settings: Record<string, string> = {
    ...Object.fromEntries(saved.map(({ key, value }) => [key, value])),
    ...Object.fromEntries(define),
    ...(target !== undefined && { [TARGET]: target }),
    ...(gateway !== undefined && { 'flink.gateway.url': gateway }),
  };
  const inForce = saved.filter(({ key, value }) => settings[key] === value);
  for (const setting of inForce) checkDefault(setting, settings[TARGET]);
  const session = sessionWith(settings);
  session.jobs.onNotice = (level, message) => (level === 'warning' ? warn(message) : report(message));
  return session;
}

/** The target decides which settings there are. */
function checkDefault({ key, value, place }: DefaultSetting, target = 'local'): void {
  sessionWith({ [TARGET]: target, [key]: value }, `${place}: `);
}

function sessionWith(settings: Readonly<Record<string, string>>, place = ''): Session {
  try {
    return new Session(settings);
  } catch (error) {
    throw isMillraceError(error) ? new UsageError(error.code, place + error.message, { cause: error }) : error;
  }
}
