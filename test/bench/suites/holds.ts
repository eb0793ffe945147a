import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { numbersTable } from '../data/numbers.js';
import { checkpointsEvery, intoBlackhole } from '../jobs.js';
import { outputOf } from '../script-output.js';
import type { Suite } from '../suite.js';

const ROWS_PER_KEY = 4;
const INTERVAL_SECONDS = 3;

export const holds: Suite = {
  title: 'Holds of the event loop',
  method:
    'The longest time in milliseconds for which the event loop could not run a timer, on one core, during an ' +
    `aggregation on the heap that sees each key ${ROWS_PER_KEY} times.`,
  columns: ['Keys', 'No checkpoints', `One every ${INTERVAL_SECONDS} s`],

  async *run({ rows, pinned, wants }) {
    if (!wants('holds')) return;
    for (const keys of [Math.ceil(rows / 5), rows]) {
      const script = intoBlackhole(numbersTable(ROWS_PER_KEY * keys), {
        name: 'count',
        columns: 'k BIGINT, c BIGINT, total BIGINT',
        query: `SELECT MOD(n, ${keys}), COUNT(*), SUM(n) FROM numbers GROUP BY MOD(n, ${keys})`,
      });
      const directory = mkdtempSync(join(tmpdir(), 'millrace-holds-'));
      try {
        const without = await longestHold(pinned, script);
        const withThem = await longestHold(pinned, [...checkpointsEvery(INTERVAL_SECONDS, directory), ...script]);
        yield [keys.toLocaleString('en'), without.toFixed(0), withThem.toFixed(0)];
      } finally {
        rmSync(directory, { recursive: true });
      }
    }
  },
};

async function longestHold(pinned: readonly string[], script: readonly string[]): Promise<number> {
  return Number(await outputOf(pinned, 'holds/process.js', script));
}
