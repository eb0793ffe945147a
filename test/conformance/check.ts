// Runs cases on Millrace. Usage: check.js [--grep PATTERN] [--quiet] [--variation NAME | --flink] [FILE or DIRECTORY...]

import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { TEST_ROOT } from '../paths.js';
import { FlinkProcess } from '../services/flink/process.js';
import { CASES, type Case, type CaseFile, casesOf, findCaseFiles, readCaseFile } from './case-file.js';
import { problemOf } from './checker.js';
import { checkOnFlink } from './on-flink.js';
import { runScript } from './run-script.js';
import { isVaried, problemUnder, VARIATIONS } from './variations.js';

const { values: flags, positionals } = parseArgs({
  options: {
    grep: { type: 'string' },
    quiet: { type: 'boolean' },
    variation: { type: 'string' },
    flink: { type: 'boolean' },
  },
  allowPositionals: true,
});
const paths = positionals.length > 0 ? positionals : [CASES];
const files = paths.flatMap(findCaseFiles).map(readCaseFile);
const variation = flags.variation === undefined ? undefined : VARIATIONS[flags.variation];
if (flags.variation !== undefined && variation === undefined) {
  console.error(`The variations are ${Object.keys(VARIATIONS).join(', ')}.`);
  process.exit(2);
}
const wanted = new RegExp(flags.grep ?? '', 'i');

// Plug-ins are found from the working directory, and this package has installed them all.
process.chdir(TEST_ROOT);

let passed = 0;
let failed = 0;
let restores = 0;
const isWanted = (test: Case): boolean => wanted.test(test.name) && (!variation || isVaried(test, variation));
const flink = flags.flink ? await FlinkProcess.start('all') : undefined;

async function* checkHere(file: CaseFile): AsyncIterable<readonly [Case, string | undefined]> {
  for (const test of casesOf(file).filter(isWanted)) {
    yield [
      test,
      await (variation ? problemUnder(variation, file, test, () => restores++) : problemOf(runScript, file, test)),
    ];
  }
}

for (const file of files) {
  for await (const [test, problem] of flink ? checkOnFlink(flink.url, file, isWanted) : checkHere(file)) {
    if (problem === undefined) {
      passed++;
    } else {
      failed++;
      console.log(`FAIL ${basename(file.path)}: ${test.name}${flags.quiet ? '' : `\n${test.sql}\n${problem}\n`}`);
    }
  }
}
await flink?.stop();
if (restores > 0) console.log(`${restores} jobs were restored.`);
// A job that missed its deadline may still be running, so the process is ended for it.
process.stdout.write(`${passed} passed, ${failed} failed\n`, () => process.exit(failed > 0 || passed === 0 ? 1 : 0));
