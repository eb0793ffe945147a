import { relative } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { TEST_ROOT } from '../paths.js';
import { CASES, casesOf, findCaseFiles, readCaseFile } from './case-file.js';
import { problemOf } from './checker.js';
import { runScript } from './run-script.js';

// Plug-ins are found from the working directory, and this package has installed them all.
beforeAll(() => process.chdir(TEST_ROOT));

for (const file of findCaseFiles(CASES).map(readCaseFile)) {
  describe(relative(CASES, file.path), () => {
    for (const test of casesOf(file)) {
      it(test.name, async () => {
        const problem = await problemOf(runScript, file, test);
        if (problem !== undefined) expect.fail(`${test.sql}\n${problem}`);
      });
    }
  });
}
