import { LATENCY_JOBS, type Latency } from '../latency/jobs.js';
import { SOURCES } from '../latency/sources.js';
import { outputOf } from '../script-output.js';
import type { Suite } from '../suite.js';

export const latency: Suite = {
  title: 'Latency',
  method:
    'Milliseconds from when a row is due in an iterator, or to be written to a socket, until the application has its result, at half the rate that ' +
    'the job can take. The hold is the longest time for which the event loop could not run a timer, at either rate.',
  columns: ['Job', 'Full load, rows/s', 'Median', '99th percentile', 'Longest hold'],

  async *run({ pinned, wants }) {
    const pairs = Object.keys(SOURCES).flatMap((source) => Object.keys(LATENCY_JOBS).map((job) => [job, source]));
    for (const pair of pairs.filter(([job, source]) => wants(`latency ${job} ${source}`))) {
      const stdout = await outputOf(pinned, 'latency/process.js', pair);
      const { fullRate, median, p99, hold }: Latency = JSON.parse(stdout);
      yield [
        pair.join(', '),
        Math.round(fullRate).toLocaleString('en'),
        ...[median, p99, hold].map((millis) => millis.toFixed(1)),
      ];
    }
  },
};
