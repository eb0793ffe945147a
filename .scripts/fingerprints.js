// Digests of what an install and a build depend on. Set-up skips a step whose digest has not changed.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { publishedPackages } from './workspace.js';

const NOT_SOURCE = new Set(['node_modules', 'dist', '.turbo']);

export function installFingerprint(root) {
  const packages = workspacePaths(root);
  const files = ['pnpm-lock.yaml', 'pnpm-workspace.yaml', ...['.', ...packages].map((path) => `${path}/package.json`)];
  // Native addons are built for one platform and one Node ABI.
  const machine = [process.platform, process.arch, process.versions.modules];
  return digest([...machine, ...files.map((file) => readFileSync(join(root, file)))]);
}

/** Covers the outputs too, so that a deleted or half-written `dist` is built again. */
export function buildFingerprint(root) {
  const packages = workspacePaths(root).map((path) => join(root, path));
  const files = [
    ...['turbo.json', 'tsconfig.base.json'].map((name) => join(root, name)),
    ...packages.flatMap(filesBelow).filter((file) => !/\.(test\.ts|case|md)$/.test(file)),
    ...packages.flatMap((directory) => filesBelow(join(directory, 'dist'))),
  ];
  return digest([installFingerprint(root), ...files.map(describeFile)]);
}

function workspacePaths(root) {
  const unpublished = ['test'].filter((path) => existsSync(join(root, path, 'package.json')));
  return [...publishedPackages(root).map(({ path }) => path), ...unpublished];
}

function filesBelow(directory) {
  if (!existsSync(directory)) return [];
  return readdirSync(directory, { withFileTypes: true })
    .filter(({ name }) => !NOT_SOURCE.has(name))
    .flatMap((entry) => (entry.isDirectory() ? filesBelow(join(directory, entry.name)) : join(directory, entry.name)));
}

function describeFile(file) {
  const stats = statSync(file, { throwIfNoEntry: false });
  return `${file} ${stats?.size} ${stats?.mtimeMs}`;
}

function digest(parts) {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part).update('\0');
  return hash.digest('hex');
}
