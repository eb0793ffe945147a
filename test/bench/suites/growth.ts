import { withMillrace } from '../engines/millrace.js';
import { type Figures, HEAP_FLAGS, runOnce } from '../nexmark/measure.js';
import { QUERIES } from '../nexmark/queries.js';
import type { Suite } from '../suite.js';

export const growth: Suite = {
  title: 'Growth',
  method:
    "Millrace on Nexmark's CSV file, and before that on a tenth of it: on one core, without mini-batch, and after a " +
    'warm-up on a hundredth. Each cell has the figure for the tenth and then for the whole.',
  columns: ['Query', 'Nanoseconds an event', 'Growth', 'Peak MiB'],

  async *run({ events, pinned, wants }) {
    for (const query of QUERIES.filter(({ name }) => wants(`growth ${name.split(' ')[0]}`))) {
      const sizes = [100, 10, 1].map((divisor) => Math.round(events / divisor));
      const runs: Figures[] = [];
      await withMillrace(
        pinned,
        async (millrace) => {
          for (const size of sizes) {
            runs.push(
              await runOnce(query, { format: 'csv', events: size, parallelism: 1, miniBatch: false }, millrace),
            );
            await millrace.settle();
          }
        },
        HEAP_FLAGS,
      );
      const [, small, large] = runs.map(({ seconds }, i) => (seconds / sizes[i]) * 1e9);
      const peaks = runs.slice(1).map(({ peakMebibytes }) => peakMebibytes.toFixed(0));
      const percent = Math.round(100 * (large / small - 1));
      yield [query.name, `${small.toFixed(0)} / ${large.toFixed(0)}`, `${percent}%`, peaks.join(' / ')];
    }
  },
};
