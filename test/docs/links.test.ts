import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { REPOSITORY_ROOT } from '../paths.js';
import { PAGES, read } from './manual.js';

const proseOf = (page) => read(page).replace(/^```.*?^```$/gms, '');
/** As GitHub makes them from headings. */
const anchorsOf = (page) =>
  proseOf(page)
    .match(/(?<=^#+ ).*/gm)
    .map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

function isBroken(page, link) {
  const [path, anchor] = link.split('#');
  const target = path === '' ? page : join(dirname(page), path);
  if (!existsSync(join(REPOSITORY_ROOT, target))) return true;
  return anchor !== undefined && !anchorsOf(target.endsWith('.md') ? target : `${target}/README.md`).includes(anchor);
}

it('every link within the repository leads to a file, and to a heading that is there', () => {
  const links = [...PAGES, 'CONTRIBUTING.md'].flatMap((page) =>
    (
      proseOf(page)
        .replace(/`[^`\n]*`/g, '')
        .match(/(?<=\]\()(?!https?:)[^)]+/g) ?? []
    ).map((link) => [page, link]),
  );
  expect(links.length).toBeGreaterThan(PAGES.length);
  expect(links.filter(([page, link]) => isBroken(page, link))).toEqual([]);
});
