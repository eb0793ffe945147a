// A mark on a block must not become a way around the tests.
import { expect, it } from 'vitest';
import { blocksOf, exampleOf, list, PAGES, read } from './manual.js';

const marked = PAGES.flatMap((page) => blocksOf(page).map((block) => ({ page, ...block }))).filter(({ mark }) => mark);

it('knows every mark', () => {
  const unknown = marked.filter(({ language, mark }) => mark !== 'own-test' && `${language} ${mark}` !== 'ts no-run');
  expect(unknown.map(({ title }) => title)).toEqual([]);
});

it('has a test that asks for each own-test block', () => {
  const suites = list('test/e2e').filter((path) => !path.endsWith('.ts'));
  const files = ['test/docs', ...suites].flatMap(list).filter((path) => /(?<!marks\.test)\.ts$/.test(path));
  const tests = files.map(read).join('').replace(/\s+/g, '');
  const forgotten = marked.filter(
    ({ page, language, mark }) => mark === 'own-test' && !tests.includes(`exampleOf('${page}','${language}'`),
  );
  expect(forgotten.map(({ title }) => title)).toEqual([]);
});

it('gives out no example with the address that it shows', () => {
  const page = 'connectors/kafka/README.md';
  expect(() => exampleOf(page, 'sql')).toThrow('would connect to localhost:9092');
  expect(() => exampleOf(page, 'sql', { 'localhost:1': '127.0.0.1:1' })).toThrow('does not show localhost:1');
});
