import { FORMATS, type Format } from '../data/files.js';
import { startFlink } from '../engines/flink.js';
import { withMillrace } from '../engines/millrace.js';
import { pinnedTo } from '../linux.js';
import { check, type Figures, HEAP_FLAGS, HEAP_MEBIBYTES, measure } from '../nexmark/measure.js';
import { QUERIES, type Query } from '../nexmark/queries.js';
import { geometricMean } from '../statistics.js';
import type { Suite } from '../suite.js';

const NONE = '–';

const javaOptions = (cores: number): string =>
  `-Xms${HEAP_MEBIBYTES}m -Xmx${HEAP_MEBIBYTES}m -Xmn1g -XX:ReservedCodeCacheSize=512m ` +
  `-XX:+Use${cores === 1 ? 'Serial' : 'Parallel'}GC`;

/** Flink's is undefined where it cannot run the query. */
type Pair = readonly [millrace: Figures, flink: Figures | undefined];

export const nexmark: readonly Suite[] = [1, 2].flatMap((cores) => FORMATS.map((format) => suiteOf(format, cores)));

function suiteOf(format: Format, parallelism: number): Suite {
  return {
    title: `Nexmark, ${format.toUpperCase()}, parallelism ${parallelism}`,
    method:
      `Each cell has Millrace's figure and then Flink's, on ${parallelism === 1 ? 'one core' : 'two cores'}. ` +
      'A star marks a run with mini-batch, where that was faster.',
    columns: ['Query', 'Million events/s', 'Ratio', 'Seconds less q0', 'CPU seconds', 'Peak MiB'],

    async *run({ events, wants, flink: sharedFlink }) {
      const queries = QUERIES.filter(({ name }) => wants(`nexmark ${name.split(' ')[0]} ${format} p${parallelism}`));
      if (queries.length === 0) return;
      await sharedFlink.stop();
      const pinned = pinnedTo(parallelism);
      const flink = startFlink(pinned, javaOptions(parallelism));
      const input = { format, events, parallelism };
      const pairOf = async (query: Query): Promise<Pair> => {
        await withMillrace(pinned, (millrace) => check(query, input, millrace, flink));
        const theirs = query.flinkRefuses ? undefined : await measure(query, input, flink);
        await flink.settle();
        return [await withMillrace(pinned, (millrace) => measure(query, input, millrace), HEAP_FLAGS), theirs];
      };
      try {
        // The first jobs of a JVM also compile all that the later ones share.
        await measure(QUERIES[0], input, flink);
        const base = await pairOf(QUERIES[0]);
        const compared: (readonly [Figures, Figures])[] = [];
        for (const query of queries) {
          const [ours, theirs] = query === QUERIES[0] ? base : await pairOf(query);
          if (theirs !== undefined) compared.push([ours, theirs]);
          yield rowOf(query, [ours, theirs], base, events);
        }
        if (compared.length > 1) yield meanRow(compared, events);
      } finally {
        await flink.stop();
      }
    },
  };
}

function rowOf({ name, unchecked, flinkRefuses }: Query, pair: Pair, base: Pair, events: number): string[] {
  const both = (cell: (figures: Figures, engine: number) => string): string =>
    pair.map((figures, engine) => (figures === undefined ? NONE : cell(figures, engine))).join(' / ');
  const note = flinkRefuses ? 'Flink cannot run it' : unchecked && `not compared: ${unchecked}`;
  return [
    note ? `${name} (${note})` : name,
    both(({ seconds, miniBatch }) => `${(events / seconds / 1e6).toFixed(2)}${miniBatch ? '\\*' : ''}`),
    pair[1] === undefined ? NONE : (pair[1].seconds / pair[0].seconds).toFixed(2),
    both(({ seconds }, engine) => (seconds - Number(base[engine]?.seconds)).toFixed(1)),
    both(({ cpuSeconds }) => cpuSeconds.toFixed(1)),
    both(({ peakMebibytes }) => peakMebibytes.toFixed(0)),
  ];
}

function meanRow(pairs: readonly (readonly [Figures, Figures])[], events: number): string[] {
  const means = (figure: (figures: Figures) => number): number[] =>
    [0, 1].map((engine) => geometricMean(pairs.map((pair) => figure(pair[engine]))));
  const cell = (values: readonly number[], digits: number): string =>
    values.map((value) => value.toFixed(digits)).join(' / ');
  const rates = means(({ seconds }) => events / seconds / 1e6);
  const [cpu, peak] = [means(({ cpuSeconds }) => cpuSeconds), means(({ peakMebibytes }) => peakMebibytes)];
  const name = `Geometric mean of ${pairs.length}`;
  return [name, cell(rates, 2), (rates[0] / rates[1]).toFixed(2), NONE, cell(cpu, 1), cell(peak, 0)];
}
