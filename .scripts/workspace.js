// What the scripts know about the repository's layout. It uses only Node, since set-up runs before any install.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const ROOT = dirname(import.meta.dirname);

/** The folders that hold published packages, one in each sub-folder. */
const GROUPS = ['packages', 'connectors', 'catalogs', 'formats'];

export function readManifest(directory) {
  return JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8'));
}

/** Each published package as `{ path, manifest }`, where `path` is like `packages/core`. */
export function publishedPackages(root) {
  return GROUPS.filter((group) => existsSync(join(root, group)))
    .flatMap((group) => readdirSync(join(root, group)).map((name) => `${group}/${name}`))
    .filter((path) => existsSync(join(root, path, 'package.json')))
    .sort()
    .map((path) => ({ path, manifest: readManifest(join(root, path)) }));
}

/** Prints a check's problems and fails the process, or prints `summary` if there are none. */
export function report(problems, summary) {
  for (const problem of problems) console.error(problem);
  if (problems.length > 0) process.exitCode = 1;
  else console.log(summary);
}
