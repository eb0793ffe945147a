import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { assertAgreement } from '../agreement.js';
import type { Engine } from '../engines/engine.js';
import { cpuSeconds, peakMebibytes, resetPeak } from '../linux.js';
import type { Query } from './queries.js';
import { intoSink, preamble, type Setup } from './scripts.js';

const CHECKED_EVENTS = 50_000;
const WARM_UPS = 2;
/** The joins keep every bid. Both engines' processes are there at once, and Millrace needs the smaller part. */
export const HEAP_MEBIBYTES = Math.min(8192, Math.floor((totalmem() / 2 ** 20) * 0.6));
export const HEAP_FLAGS = [`--max-old-space-size=${HEAP_MEBIBYTES}`];

export interface Figures {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly peakMebibytes: number;
  readonly miniBatch: boolean;
}

export type Input = Omit<Setup, 'miniBatch'>;

const modesOf = ({ mayFold }: Query): boolean[] => (mayFold ? [false, true] : [false]);

/**
 * Throws unless Millrace, in each way that it is timed, leaves the table that Flink leaves on one thread. On two, Flink
 * may give both short files to one reader, in either order, and then drops rows as late.
 */
export async function check(query: Query, input: Input, millrace: Engine, flink: Engine): Promise<void> {
  if (query.unchecked !== undefined) return;
  const small = { ...input, events: Math.min(input.events, CHECKED_EVENTS) };
  const plain = [...preamble({ ...small, parallelism: 1, miniBatch: false }), query.sql];
  if (query.flinkRefuses) {
    const refusal = await flink.run(plain).catch((error: Error) => error);
    if (!(refusal instanceof Error)) throw new Error(`${query.name}: Flink runs it, so it should be compared.`);
    return;
  }
  const theirs = (await flink.run(plain)).rows;
  const expected = query.flinkUpserts ? lastByFirstColumn(theirs) : theirs;
  for (const miniBatch of modesOf(query)) {
    const { rows } = await millrace.run([...preamble({ ...small, miniBatch }), query.sql]);
    assertAgreement(`${query.name}${miniBatch ? ', with mini-batch' : ''}`, rows, expected);
  }
}

function lastByFirstColumn(upserts: readonly string[]): string[] {
  return [...new Map(upserts.map((row) => [row.slice('+U'.length, row.indexOf(',')), row])).values()];
}

/** Times the query with and without mini-batch, each after a warm-up, and gives the faster. */
export async function measure(query: Query, input: Input, engine: Engine): Promise<Figures> {
  // Its process must be there to be watched.
  await engine.run(['SELECT 1']);
  const all: Figures[] = [];
  for (const miniBatch of modesOf(query)) {
    const warmUp = { ...input, miniBatch, events: Math.round(input.events / 10) };
    for (let run = 0; run < WARM_UPS; run++) await runOnce(query, warmUp, engine);
    await engine.settle();
    all.push(await runOnce(query, { ...input, miniBatch }, engine));
  }
  return all.reduce((best, each) => (each.seconds < best.seconds ? each : best));
}

export async function runOnce(query: Query, setup: Setup, engine: Engine): Promise<Figures> {
  const directory = mkdtempSync(join(tmpdir(), 'millrace-nexmark-'));
  try {
    const script = [...preamble(setup), ...(await intoSink(query, directory))];
    resetPeak(engine.pid);
    const before = cpuSeconds(engine.pid);
    const { millis } = await engine.run(script);
    return {
      seconds: millis / 1000,
      cpuSeconds: cpuSeconds(engine.pid) - before,
      peakMebibytes: peakMebibytes(engine.pid),
      miniBatch: setup.miniBatch,
    };
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
