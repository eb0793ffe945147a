import { join } from 'node:path';
import { withCopies } from '../data/copies.js';
import { bidFile, tableOver } from '../data/files.js';
import type { Engine } from '../engines/engine.js';
import { withMillrace } from '../engines/millrace.js';
import { checkpointsEvery, GROUP, intoBlackhole } from '../jobs.js';
import { cpuSeconds } from '../linux.js';
import { median } from '../statistics.js';
import type { Suite } from '../suite.js';

/** By the time of one copy. Later ones bring no new keys, so the job takes about two thirds of this. */
const PLANNED_MILLIS = 25_000;
const PAIRS = 3;

type Run = readonly [engine: Engine, script: readonly string[]];

/** Each gives the seconds of its runs. */
const WAYS: Readonly<Record<string, (runs: readonly Run[]) => Promise<number[]>>> = {
  async 'In turn'(runs) {
    const seconds: number[] = [];
    for (const [engine, script] of runs) seconds.push((await engine.run(script)).millis / 1000);
    return seconds;
  },
  'At once, CPU time': (runs) =>
    Promise.all(
      runs.map(async ([engine, script]) => {
        const before = cpuSeconds(engine.pid);
        await engine.run(script);
        return cpuSeconds(engine.pid) - before;
      }),
    ),
};

export const checkpoints: Suite = {
  title: 'Checkpoints',
  method:
    'Seconds on one core for the group aggregation over enough copies of the CSV file to outlast an interval: ' +
    `the median of ${PAIRS} runs each. Every key changes between two checkpoints, and the last one is included. Runs that ` +
    'share the core at once also share any change in its speed. They last twice as long, and so take twice the checkpoints.',
  columns: ['Runs', 'Rows', 'No checkpoints', 'Every 10 s', 'Cost in each pair'],

  async *run({ rows, pinned, wants }) {
    if (!wants('checkpoints')) return;
    const file = bidFile('csv', rows);
    yield* await withMillrace(pinned, (plain) => withMillrace(pinned, (saving) => compare(plain, saving, file, rows)));
  },
};

async function compare(plain: Engine, saving: Engine, file: string, rows: number): Promise<string[][]> {
  let fastest = Number.POSITIVE_INFINITY;
  for (const engine of [plain, saving, plain, saving])
    fastest = Math.min(fastest, (await engine.run(intoBlackhole(tableOver(file, 'csv'), GROUP))).millis);
  const count = Math.ceil(PLANNED_MILLIS / fastest);
  return withCopies(file, count, async (copies, scratch) => {
    const script = intoBlackhole(tableOver(copies, 'csv'), GROUP);
    const table: string[][] = [];
    for (const [way, time] of Object.entries(WAYS)) {
      const pairs: number[][] = [];
      for (let pair = 0; pair < PAIRS; pair++) {
        const settings = checkpointsEvery(10, join(scratch, `${table.length}-${pair}`));
        pairs.push(
          await time([
            [plain, script],
            [saving, [...settings, ...script]],
          ]),
        );
      }
      const seconds = [0, 1].map((i) => median(pairs.map((pair) => pair[i])).toFixed(1));
      const costs = pairs.map(([without, withThem]) => `${(100 * (withThem / without - 1)).toFixed(1)}%`);
      table.push([way, (count * rows).toLocaleString('en'), ...seconds, costs.join(', ')]);
    }
    return table;
  });
}
