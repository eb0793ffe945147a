// The manual's pages and their blocks of code. CONTRIBUTING.md says what the marks on a block mean.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY_ROOT } from '../paths.js';

export interface Block {
  /** As in `docs/sql.md:12`. */
  readonly title: string;
  readonly language: string;
  /** The word after the language, or ''. */
  readonly mark: string;
  readonly code: string;
  /** The `text` block right after it. */
  readonly output: string | undefined;
}

const BLOCK = /^```(\w+) *(.*)\n([\s\S]*?)^```\n(?:\s*^```text\n([\s\S]*?)^```$)?/gm;
const ADDRESS = /(?:(?:url|uris|hosts|hostname|servers|quorum)' *= *'|--gateway )([^'\s]*)/g;

export const read = (path: string): string => readFileSync(join(REPOSITORY_ROOT, path), 'utf8');
export const list = (folder: string): string[] =>
  readdirSync(join(REPOSITORY_ROOT, folder)).map((name) => `${folder}/${name}`);

const readmes = ['packages', 'connectors', 'catalogs', 'formats'].flatMap(list).map((folder) => `${folder}/README.md`);
export const PAGES: readonly string[] = ['README.md', ...list('docs'), ...readmes].filter(
  (path) => path.endsWith('.md') && existsSync(join(REPOSITORY_ROOT, path)),
);

export function blocksOf(page: string): Block[] {
  const text = read(page);
  return [...text.matchAll(BLOCK)].map(({ 1: language, 2: mark, 3: code, 4: output, index }) => ({
    title: `${page}:${text.slice(0, index).split('\n').length}`,
    language,
    mark,
    code,
    output,
  }));
}

/** An example must not reach the address that it shows, where someone's real server may listen. */
export function refuseShownAddresses(code: string): void {
  for (const [, address] of code.matchAll(ADDRESS)) {
    if (!/127\.0\.0\.1|\$\{env:/.test(address)) throw new Error(`An example would connect to ${address}.`);
  }
}

/** A page's one `own-test` block in a language. Each key of `replacements` is text in it, which gives way to the value. */
export function exampleOf(page: string, language: string, replacements: Readonly<Record<string, string>> = {}): string {
  const blocks = blocksOf(page).filter((block) => block.language === language && block.mark === 'own-test');
  if (blocks.length !== 1) throw new Error(`${page} has ${blocks.length} ${language} blocks that are marked own-test.`);
  let [{ code }] = blocks;
  for (const [shown, actual] of Object.entries(replacements)) {
    if (!code.includes(shown)) throw new Error(`The example at ${blocks[0].title} does not show ${shown}.`);
    code = code.replaceAll(shown, () => actual);
  }
  refuseShownAddresses(code);
  return code;
}
