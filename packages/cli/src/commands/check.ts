import { isMillraceError } from '@millrace/core';
import type { Span } from '@millrace/core/internal';
import { parseStatementAt, splitScript } from '@millrace/sql';
import { type Remark, ScriptCheck, type Session } from '@millrace/table/internal';
import { newCommand, once } from '../command-line.js';
import { ExitCode } from '../exit-code.js';
import { openSession } from '../open-session.js';
import { counted } from '../output/words.js';
import { print } from '../report.js';
import { readInitScripts, readScript } from '../script-source.js';
import { type SessionArguments, withSessionOptions } from '../session-arguments.js';

interface CheckArguments extends SessionArguments {
  readonly file?: string;
  readonly execute?: string;
}

export async function run(args: readonly string[]): Promise<number> {
  const request = parse(args);
  const scripts = [...(await readInitScripts(request)), await readScript(request)];
  const session = await openSession(request);
  const check = new ScriptCheck(session);
  const counts = { statement: 0, error: 0, warning: 0 };
  try {
    for (const { text, name } of scripts) {
      for (const span of splitScript(text, name, ...session.settings.dialects)) {
        counts.statement++;
        for (const { level, error } of await remarksOn(span, check, session)) {
          counts[level]++;
          print(`${level === 'error' ? 'Error' : 'Warning'} [${error.code}]: ${error.message}\n`);
        }
      }
    }
  } finally {
    await session.catalogs.close();
  }
  if (check.requirements.size > 0) {
    print(`The cluster needs these jars:\n${[...check.requirements].map((jar) => `  ${jar}\n`).join('')}`);
  }
  const found = `${counted(counts.error, 'error')}, ${counted(counts.warning, 'warning')}`;
  print(`Checked ${counted(counts.statement, 'statement')}: ${found}.`);
  return counts.error > 0 ? ExitCode.FAILURE : ExitCode.SUCCESS;
}

function parse(args: readonly string[]): CheckArguments {
  const command = newCommand('millrace check', 'Finds the errors in a script. It runs no job and writes nothing.')
    .argument('[script]', 'the file to check; without one, stdin')
    .option('-f, --file <path>', 'check the script in this file', once)
    .option('-e, --execute <sql>', 'check these statements', once);
  const options = withSessionOptions(command).parse(args, { from: 'user' }).opts<CheckArguments>();
  const given = [command.args[0], options.file, options.execute].filter((script) => script !== undefined);
  if (given.length > 1) command.error('error: give one script');
  if (given.length === 0 && process.stdin.isTTY) command.error('error: give a script to check');
  return { file: command.args[0], ...options };
}

async function remarksOn(span: Span, check: ScriptCheck, session: Session): Promise<Remark[]> {
  try {
    return await check.check(parseStatementAt(span, session.settings.get('table.sql-dialect')));
  } catch (error) {
    if (!isMillraceError(error)) throw error;
    return [{ level: 'error', error }];
  }
}
