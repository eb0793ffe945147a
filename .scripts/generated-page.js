import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT, report } from './workspace.js';

export function tableOf(header, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [line(header), `|${'---|'.repeat(header.length)}`, ...rows.map(line)].join('\n');
}

/** Takes pairs of a key and its declaration. */
export function optionTable(entries) {
  const rows = entries.map(([key, option]) => [
    `\`${key}\``,
    option.type.replaceAll(' | ', ', ').replace(/, $/, ", ''"),
    option.required ? 'required' : !option.default ? '' : `\`${option.default}\``,
    option.description + (option.secret ? ' A secret.' : '') + (option.millraceOnly ? ' Millrace only.' : ''),
  ]);
  return tableOf(['Option', 'Type', 'Default', 'Meaning'], rows);
}

/** Writes each page, by its path from the root. With `--check` it only says which are stale. */
export function writePages(pages) {
  const script = `node .scripts/${basename(process.argv[1])}`;
  const problems = Object.entries(pages).flatMap(([path, text]) => {
    const file = join(ROOT, path);
    if (existsSync(file) && readFileSync(file, 'utf8') === text) return [];
    if (process.argv.includes('--check')) return [`${path} is stale: run ${script}`];
    writeFileSync(file, text);
    return [];
  });
  report(problems, 'The generated docs agree with the code.');
}
