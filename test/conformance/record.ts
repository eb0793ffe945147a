// Fills in missing answers from a real Flink. Usage: record.js [--once] FILE or DIRECTORY...
import { parseArgs } from 'node:util';
import { Flink } from '../services/flink/client.js';
import { type Case, findCaseFiles, readCaseFile } from './case-file.js';
import { recordFile } from './recorder.js';

const MAX_COMPLAINT_LENGTH = 1500;

const { values: flags, positionals } = parseArgs({
  options: { once: { type: 'boolean', default: false } },
  allowPositionals: true,
});
if (positionals.length === 0) {
  console.error('Usage: npm run record -- [--once] FILE or DIRECTORY...');
  process.exit(2);
}

const flink = new Flink({ isExact: true });
try {
  for (const path of positionals.flatMap(findCaseFiles)) {
    const complain = (test: Case, problem: string): void => {
      console.log(`${path}: ${test.name}: ${problem.slice(0, MAX_COMPLAINT_LENGTH)}\n`);
      process.exitCode = 1;
    };
    await recordFile(readCaseFile(path), { flink, once: flags.once, complain });
  }
} finally {
  await flink.stop();
}
