import { parseArguments, wantsPrompt } from './arguments.js';
import { exitCodeOfUsage } from './command-line.js';
import { SUBCOMMANDS } from './commands/index.js';
import { ExitCode } from './exit-code.js';
import { reportError, UsageError } from './report.js';
import { readInitScripts, readScript } from './script-source.js';

/** @internal The `millrace` command, which takes over the process's streams and signals. Gives the exit code. */
export async function main(args: readonly string[]): Promise<number> {
  // Whoever writes learns of a closed pipe from the write itself. Without listeners it would also end the process.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    const subcommand = SUBCOMMANDS.get(args[0]);
    return await (subcommand === undefined ? runSql(args) : (await subcommand.load()).run(args.slice(1)));
  } catch (error) {
    const answered = exitCodeOfUsage(error);
    if (answered !== undefined) return answered;
    reportError(error);
    return error instanceof UsageError ? ExitCode.USAGE : ExitCode.FAILURE;
  }
}

async function runSql(args: readonly string[]): Promise<number> {
  const request = parseArguments(args);
  const scripts = await readInitScripts(request);
  const isInteractive = wantsPrompt(request);
  if (!isInteractive) scripts.push(await readScript(request));
  // Help and bad usage need not wait for the engine to load.
  const session = await (await import('./open-session.js')).openSession(request);
  const Runner = isInteractive
    ? (await import('./prompt/prompt.js')).Prompt
    : (await import('./script-run.js')).ScriptRun;
  return new Runner(session, request.output).run(scripts);
}
