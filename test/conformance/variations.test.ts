import { relative } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { TEST_ROOT } from '../paths.js';
import { CASES, casesOf, findCaseFiles, readCaseFile } from './case-file.js';
import { isVaried, problemUnder, VARIATIONS } from './variations.js';

const allFiles = findCaseFiles(CASES).map(readCaseFile);

beforeAll(() => process.chdir(TEST_ROOT));

/** These run every case. The others run a sample, and `check.js --variation NAME` runs all. */
const WHOLE = ['restored', 'on-disk', 'parallel'];
const EVERY_NTH_CASE = 8;

describe.each(Object.entries(VARIATIONS))('%s', (name, variation) => {
  // So that the variations sample different cases.
  const offset = name.length % EVERY_NTH_CASE;
  const isSampled = (_, index) => WHOLE.includes(name) || index % EVERY_NTH_CASE === offset;
  const variedIn = (file) =>
    casesOf(file)
      .filter((test) => isVaried(test, variation))
      .filter(isSampled);
  const files = allFiles.filter((file) => variedIn(file).length > 0);
  let restores = 0;

  it.each(files.map((file) => [relative(CASES, file.path), file]))('%s', async (_, file) => {
    const problems = [];
    for (const test of variedIn(file)) {
      const problem = await problemUnder(variation, file, test, () => restores++);
      if (problem !== undefined) problems.push(`${test.name}\n${test.sql}\n${problem}`);
    }
    expect(problems.join('\n\n')).toBe('');
  });

  if (variation.restoredWith !== undefined) {
    it('has restored the jobs of most cases', () => {
      expect(restores).toBeGreaterThan(files.flatMap(variedIn).length * 0.75);
    });
  }
});
