// The far end of suites/latency.ts. It measures the job and the source that its arguments name, and prints JSON.
import { createHistogram, monitorEventLoopDelay } from 'node:perf_hooks';
import { StreamTableEnvironment } from '@millrace/table';
import { LATENCY_JOBS, type Latency } from './jobs.js';
import { SOURCES, Timetable } from './sources.js';

const [WARM_UP_MILLIS, FULL_MILLIS, HALF_MILLIS] = [2000, 3000, 10_000];
/** Planning and compiling hold up the rows of a job's first moments. */
const START_UP_MILLIS = 1000;

const [job, source] = process.argv.slice(2);

async function run(millis: number, rowsPerMilli: number): Promise<Omit<Latency, 'hold'>> {
  const timetable = new Timetable(millis, rowsPerMilli);
  const env = StreamTableEnvironment.create();
  await SOURCES[source](env, timetable);
  const micros = createHistogram();
  let results = 0;
  for await (const row of (await env.executeSql(LATENCY_JOBS[job])).collect()) {
    // A sample, so that measuring is no great part of the load.
    if (row.getKind() === '-U' || results++ % 16 !== 0) continue;
    const due = Number(row.getField('due'));
    if (due > timetable.start + START_UP_MILLIS) micros.record(Math.ceil((performance.now() - due) * 1000));
  }
  const fullRate = (timetable.count / (performance.now() - timetable.start)) * 1000;
  return { fullRate, median: micros.percentile(50) / 1000, p99: micros.percentile(99) / 1000 };
}

await run(WARM_UP_MILLIS, Number.POSITIVE_INFINITY);
const holds = monitorEventLoopDelay({ resolution: 1 });
holds.enable();
const { fullRate } = await run(FULL_MILLIS, Number.POSITIVE_INFINITY);
const half = await run(HALF_MILLIS, fullRate / 2 / 1000);
console.log(JSON.stringify({ ...half, fullRate, hold: holds.max / 1e6 } satisfies Latency));
