// Fills the option tables in the plug-ins' READMEs from the built declarations. Usage: option-docs.js [--check]
// A README says which options stand in which table, by their keys. One that stands in none joins the last.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { optionTable, writePages } from './generated-page.js';
import { publishedPackages, ROOT } from './workspace.js';

const TABLE = /^\| Option \|.*\n\|[-|]+\|\n((?:\|.*(?:\n(?=\|))?)*)/gm;

/** By the key that users write, with NAME for any text. */
async function optionsOf(path) {
  const exported = Object.values(await import(pathToFileURL(join(ROOT, path, 'dist/index.js'))));
  const entries = exported.flatMap(({ kind, identifier, options }) =>
    Object.entries(kind === undefined ? {} : options).map(([key, option]) => [
      (kind === 'format' ? `${identifier}.${key}` : key).replace('*', 'NAME'),
      option,
    ]),
  );
  return new Map(entries);
}

async function pageOf({ path, manifest }, plugins) {
  const options = await optionsOf(path);
  // The options of a sibling that it builds on are on that one's page.
  const sibling = plugins.find((other) => manifest.dependencies?.[other.manifest.name]);
  const shared = sibling === undefined ? new Map() : await optionsOf(sibling.path);
  const text = readFileSync(join(ROOT, path, 'README.md'), 'utf8');
  const tables = [...text.matchAll(TABLE)].map(([, rows]) => rows.match(/(?<=^\| `)[^`]+/gm) ?? []);
  const unlisted = [...options.keys()].filter((key) => !shared.has(key) && !tables.flat().includes(key));
  const unknown = tables.flat().find((key) => !options.has(key));
  if (unknown !== undefined) throw new Error(`${path}/README.md lists the option '${unknown}', which is not declared.`);
  if (unlisted.length > 0 && tables.length === 0) throw new Error(`${path}/README.md has no table of options.`);
  tables.at(-1)?.push(...unlisted);
  return text.replace(TABLE, () => optionTable(tables.shift().map((key) => [key, options.get(key)])));
}

const plugins = publishedPackages(ROOT).filter(({ manifest }) => manifest.millrace !== undefined);
const pages = {};
for (const plugin of plugins) pages[`${plugin.path}/README.md`] = await pageOf(plugin, plugins);
writePages(pages);
