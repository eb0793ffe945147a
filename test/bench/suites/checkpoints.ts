import { join } from 'node:path';
import { withCopies } from '../data/copies.js';
import { bidFile, tableOver } from '../data/files.js';
import { withMillrace } from '../engines/millrace.js';
import { GROUP, intoBlackhole } from '../jobs.js';
import { median } from '../statistics.js';
import type { Suite } from '../suite.js';

const LEAST_MILLIS = 25_000;
const PAIRS = 3;

export const checkpoints: Suite = {
  title: 'Checkpoints',
  method:
    `Seconds on one core for the group aggregation over enough copies of the CSV file to last about ${LEAST_MILLIS / 1000} s: ` +
    `the median of ${PAIRS} runs each, in turn. Every key changes between two checkpoints, and the last one is included.`,
  columns: ['Rows', 'No checkpoints', 'Every 10 s', 'Cost in each pair'],

  async *run({ rows, pinned, wants }) {
    if (!wants('checkpoints')) return;
    const file = bidFile('csv', rows);
    yield await withMillrace(pinned, async (millrace) => {
      const once = await millrace.run(intoBlackhole(tableOver(file, 'csv'), GROUP));
      const count = Math.ceil(LEAST_MILLIS / once.millis);
      const pairs: number[][] = [];
      await withCopies(file, count, async (copies, scratch) => {
        const script = intoBlackhole(tableOver(copies, 'csv'), GROUP);
        for (let pair = 0; pair < PAIRS; pair++) {
          const settings = [
            "SET 'execution.checkpointing.interval' = '10 s'",
            `SET 'execution.checkpointing.dir' = '${join(scratch, String(pair)).replaceAll("'", "''")}'`,
          ];
          pairs.push([(await millrace.run(script)).millis, (await millrace.run([...settings, ...script])).millis]);
        }
      });
      const seconds = [0, 1].map((i) => (median(pairs.map((pair) => pair[i])) / 1000).toFixed(1));
      const costs = pairs.map(([without, withThem]) => `${(100 * (withThem / without - 1)).toFixed(1)}%`);
      return [(count * rows).toLocaleString('en'), ...seconds, costs.join(', ')];
    });
  },
};
