import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bestMillis, MAX_RUNS, MIN_RUNS } from '../best-time.js';
import type { Engine } from '../engines/engine.js';
import { withMillrace } from '../engines/millrace.js';
import { geometricMean } from '../statistics.js';
import type { Suite } from '../suite.js';
import { setUp, writeTables } from '../tpch/files.js';
import { tpchQueries } from '../tpch/queries.js';
import { openReference, type Reference } from '../tpch/reference.js';

const SCALE = 0.1;

export const tpch: Suite = {
  title: 'TPC-H',
  method:
    `Seconds in batch mode over CSV files at scale factor ${SCALE}: the best of ${MIN_RUNS} to ${MAX_RUNS} runs. ` +
    "Each engine has join reordering on or off, whichever is faster for it. Millrace's results agree with DuckDB's.",
  columns: ['Query', 'Millrace', 'Flink', 'Ratio'],

  async *run({ pinned, flink, wants }) {
    const queries = Object.entries(tpchQueries(SCALE)).filter(([name]) => wants(`tpch ${name}`));
    if (queries.length === 0) return;
    const directory = mkdtempSync(join(tmpdir(), 'millrace-tpch-'));
    let reference: Reference | undefined;
    try {
      writeTables(directory, SCALE);
      reference = await openReference(directory);
      const times: (readonly [ours: number, theirs: number])[] = [];
      for (const [name, query] of queries) {
        const scripts = [false, true].map((reordersJoins) => [...setUp(directory, reordersJoins), query]);
        const ours = await withMillrace(pinned, async (millrace) => {
          for (const script of scripts) await reference?.check(name, query, (await millrace.run(script)).rows);
          return bestOfEither(millrace, scripts);
        });
        const theirs = await bestOfEither(flink, scripts);
        times.push([ours, theirs]);
        yield cellsOf(name, ours, theirs);
      }
      const [ours, theirs] = [0, 1].map((engine) => geometricMean(times.map((pair) => pair[engine])));
      yield cellsOf('Geometric mean', ours, theirs);
    } finally {
      reference?.close();
      rmSync(directory, { recursive: true, force: true });
    }
  },
};

async function bestOfEither(engine: Engine, scripts: readonly (readonly string[])[]): Promise<number> {
  let best = Number.POSITIVE_INFINITY;
  for (const script of scripts) best = Math.min(best, await bestMillis(engine, script, script));
  return best;
}

function cellsOf(name: string, ours: number, theirs: number): string[] {
  return [name, ...[ours / 1000, theirs / 1000, theirs / ours].map((figure) => figure.toFixed(2))];
}
