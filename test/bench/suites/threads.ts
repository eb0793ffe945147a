import { assertAgreement } from '../agreement.js';
import { withCopies } from '../data/copies.js';
import { bidFile, bidTable, FORMATS, tableOver } from '../data/files.js';
import type { Engine } from '../engines/engine.js';
import { withMillrace } from '../engines/millrace.js';
import { FILTER, GROUP, intoBlackhole } from '../jobs.js';
import { pinnedTo } from '../linux.js';
import { median } from '../statistics.js';
import type { Suite } from '../suite.js';

const CHECKED_ROWS = 100_000;
/** Every thread compiles a job's code anew, which would be a fifth of a run of one second. */
const COPIES = 4;
/** A core of a shared host can lose half of its speed for seconds on end, which spoils some pairs. */
const PAIRS = 9;

const on = (threads: number, script: readonly string[]): string[] => [
  `SET 'parallelism.default' = '${threads}'`,
  ...script,
];

export const threads: Suite = {
  title: 'Threads',
  method:
    `Millrace's million rows a second from ${COPIES} copies of the file, with a core for each thread. After a warm-up, ` +
    `one thread and two take turns ${PAIRS} times. The figures are medians, and the range is that of the ${PAIRS} ratios.`,
  columns: ['Job', 'One thread', 'Two threads', 'Ratio', 'Range'],

  async *run({ rows, wants }) {
    for (const format of FORMATS) {
      for (const job of [FILTER, GROUP].filter(({ name }) => wants(`threads ${name} ${format}`))) {
        const name = `${job.name}, ${format}`;
        const check = [bidTable(format, Math.min(rows, CHECKED_ROWS)), job.query];
        await withMillrace([], async (millrace) =>
          assertAgreement(name, (await millrace.run(on(2, check))).rows, (await millrace.run(check)).rows),
        );
        const warmUp = intoBlackhole(bidTable(format, rows), job);
        const pairs = await withCopies(bidFile(format, rows), COPIES, (copies) =>
          withMillrace(pinnedTo(1), (one) =>
            withMillrace(pinnedTo(2), (two) =>
              timeInTurns([one, two], warmUp, intoBlackhole(tableOver(copies, format), job)),
            ),
          ),
        );
        const rates = [0, 1].map((i) => (COPIES * rows) / median(pairs.map((pair) => pair[i])) / 1000);
        const ratios = pairs.map(([one, two]) => one / two);
        const range = [Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(2)).join('–');
        yield [name, ...[...rates, median(ratios)].map((figure) => figure.toFixed(2)), range];
      }
    }
  },
};

/** The first engine has one thread, and the second two. */
async function timeInTurns(
  engines: readonly Engine[],
  warmUp: readonly string[],
  timed: readonly string[],
): Promise<number[][]> {
  const pairs: number[][] = [];
  for (const script of [warmUp, ...Array.from({ length: PAIRS }, () => timed)]) {
    const pair: number[] = [];
    for (const [i, engine] of engines.entries()) {
      pair.push((await engine.run(on(i + 1, script))).millis);
      await engine.settle();
    }
    pairs.push(pair);
  }
  return pairs.slice(1);
}
