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
/** A core of a shared host can lose half of its speed for seconds on end, so one thread has each core in turn. */
const PAIRS = 10;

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
          withMillrace(pinnedTo(1), (onLast) =>
            withMillrace(pinnedTo(1, 1), (onOther) =>
              withMillrace(pinnedTo(2), (onBoth) =>
                timeInTurns([onLast, onOther], onBoth, warmUp, intoBlackhole(tableOver(copies, format), job)),
              ),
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

/** Gives pairs of the milliseconds on one thread and on two. */
async function timeInTurns(
  singles: readonly Engine[],
  double: Engine,
  warmUp: readonly string[],
  timed: readonly string[],
): Promise<number[][]> {
  const time = async (engine: Engine, script: readonly string[]): Promise<number> => {
    const { millis } = await engine.run(on(engine === double ? 2 : 1, script));
    await engine.settle();
    return millis;
  };
  for (const engine of [...singles, double]) await time(engine, warmUp);
  const pairs: number[][] = [];
  for (let pair = 0; pair < PAIRS; pair++)
    pairs.push([await time(singles[pair % singles.length], timed), await time(double, timed)]);
  return pairs;
}
