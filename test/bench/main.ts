// Times Millrace beside a real Flink. README.md gives the method.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { startFlink } from './engines/flink.js';
import { pinnedTo } from './linux.js';
import type { Bench, Suite } from './suite.js';
import { checkpoints } from './suites/checkpoints.js';
import { growth } from './suites/growth.js';
import { holds } from './suites/holds.js';
import { kafka } from './suites/kafka.js';
import { largeState } from './suites/large-state.js';
import { latency } from './suites/latency.js';
import { memory } from './suites/memory.js';
import { nexmark } from './suites/nexmark.js';
import { oneRow } from './suites/one-row.js';
import { postgres } from './suites/postgres.js';
import { threads } from './suites/threads.js';
import { throughput } from './suites/throughput.js';
import { tpch } from './suites/tpch.js';

const SUITES: readonly Suite[] = [
  throughput,
  oneRow,
  memory,
  threads,
  checkpoints,
  largeState,
  kafka,
  postgres,
  tpch,
  latency,
  holds,
  ...nexmark,
  growth,
];
const MIN_ROWS = 10_000;

const { values: flags } = parseArgs({
  options: {
    rows: { type: 'string', default: '5000000' },
    events: { type: 'string', default: '10000000' },
    only: { type: 'string', default: '' },
  },
});
const [rows, events] = [Number(flags.rows), Number(flags.events)];
if ([rows, events].some((count) => !Number.isSafeInteger(count) || count < MIN_ROWS)) {
  console.error(
    `Usage: pnpm bench [--rows N] [--events N] [--only PATTERN], where N is a whole number of at least ${MIN_ROWS}`,
  );
  process.exit(2);
}

const only = new RegExp(flags.only, 'i');
const pinned = pinnedTo(1);
const bench: Bench = { rows, events, pinned, flink: startFlink(pinned), wants: (name) => only.test(name) };
const printRow = (cells: readonly string[]): void => console.log(`| ${cells.join(' | ')} |`);

console.log(
  `One core of ${cpus()[0].model}; Node ${process.versions.node}; ${rows.toLocaleString('en')} rows, ${events.toLocaleString('en')} events.`,
);
let measured = 0;
try {
  for (const suite of SUITES) {
    const before = measured;
    for await (const cells of suite.run(bench)) {
      if (measured++ === before) {
        console.log(`\n## ${suite.title}\n\n${suite.method}\n`);
        printRow(suite.columns);
        printRow(suite.columns.map((_, i) => (i === 0 ? '---' : '--:')));
      }
      printRow(cells);
    }
  }
} finally {
  await bench.flink.stop();
}
if (measured === 0) {
  console.error(`No measurement matches '${flags.only}'. Names are like 'throughput hop json', 'one-row' or 'memory'.`);
  process.exitCode = 2;
}
