import { basename } from 'node:path';
import {
  type ConnectedFile,
  formatType,
  type InferredTable,
  MillraceError,
  type Properties,
  printable,
  type SampleFile,
} from '@millrace/core';
import { PluginRegistry } from '@millrace/core/internal';
import { quoteIdentifier, quoteString } from '@millrace/sql';
import { newCommand, once } from '../command-line.js';
import { ExitCode } from '../exit-code.js';
import { harmless } from '../report.js';

interface Flags {
  readonly name?: string;
  readonly format?: string;
  readonly charset?: string;
}

export async function run(args: readonly string[]): Promise<number> {
  const command = newCommand('millrace infer', 'Prints a CREATE TABLE statement that reads a file.')
    .argument('<file>', 'a file in any installed format')
    .option('-n, --name <name>', "the table's name; the file's, if left out", once)
    .option('--format <format>', 'the format, if it cannot be told', once)
    .option('--charset <charset>', 'the encoding of text that is neither UTF-8 nor UTF-16', once)
    .parse(args, { from: 'user' });
  const [path] = command.args;
  const flags = command.opts<Flags>();
  const plugins = new PluginRegistry();
  const [connector, { file, optionsFor }] = await connect(plugins, path);
  const [format, table] = await infer(plugins, { ...file, charset: flags.charset }, flags.format);
  const formatOptions = Object.entries(table.options).map(([key, value]) => [`${format}.${key}`, value]);
  const options = { connector, ...optionsFor(format), ...Object.fromEntries(formatOptions) };
  const name = flags.name ?? tableNameOf(path);
  process.stdout.write(`${statementLines(name, table, options).map(harmless).join('\n')}\n`);
  return ExitCode.SUCCESS;
}

function tableNameOf(path: string): string {
  const [stem] = basename(path).split('.');
  return stem.replace(/[^\p{L}\p{N}]+/gu, '_') || 'data';
}

async function connect(plugins: PluginRegistry, path: string): Promise<[string, ConnectedFile]> {
  for (const identifier of plugins.installed().connectors) {
    const connected = await (await plugins.connector(identifier)).connectFile?.(path);
    if (connected !== undefined) return [identifier, connected];
  }
  throw new MillraceError('PLUGIN', 'No installed connector reads files.', {
    hint: 'Each is a package of its own: npm install @millrace/connector-NAME',
  });
}

/** The format that the file's name ends in goes first, and those that fit nearly any text go last. */
async function infer(plugins: PluginRegistry, file: SampleFile, wanted?: string): Promise<[string, InferredTable]> {
  const installed = plugins.installed().formats;
  const extensions = basename(file.name).toLowerCase().split('.').slice(1);
  const named = installed.filter((format) => extensions.includes(format));
  const candidates = wanted === undefined ? new Set([...named, ...installed]) : [wanted];
  let lastResort: [string, InferredTable] | undefined;
  for (const format of candidates) {
    const table = await (await plugins.format(format)).inferTable?.(file);
    if (table === undefined || table.columns.length === 0) continue;
    if (!table.isLastResort || format === wanted || named.includes(format)) return [format, table];
    if (named.length === 0) lastResort ??= [format, table];
  }
  if (lastResort !== undefined) return lastResort;
  const expected = wanted ?? named[0];
  const reason =
    file.size === 0
      ? 'it is empty'
      : `it holds no records in ${expected === undefined ? 'any installed format' : `the ${printable(expected)} format`}`;
  throw new MillraceError('BAD_RECORD', `No table can be made for ${printable(file.name)}: ${reason}.`, {
    hint: `Installed formats: ${installed.join(', ') || 'none'}. Name one with --format.`,
  });
}

function statementLines(name: string, { columns, notes }: InferredTable, options: Properties): string[] {
  const list = (items: readonly string[]): string[] =>
    items.map((item, index) => `  ${item}${index + 1 < items.length ? ',' : ''}`);
  return [
    ...notes.map((note) => `-- ${printable(note)}`),
    `CREATE TABLE ${quoteIdentifier(name)} (`,
    ...list(columns.map((column) => `${quoteIdentifier(column.name)} ${formatType(column.type)}`)),
    ') WITH (',
    ...list(Object.entries(options).map(([key, value]) => `${quoteString(key)} = ${quoteString(value)}`)),
    ');',
  ];
}
