// The far end of suites/holds.ts. It runs the statements in its arguments, and prints the longest hold in milliseconds.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { runScript } from '../../conformance/run-script.js';

// Loading the engine is no part of a job.
await runScript(['SELECT n, COUNT(*) FROM (VALUES (1)) AS t (n) GROUP BY n']);
const holds = monitorEventLoopDelay({ resolution: 1 });
holds.enable();
await runScript(process.argv.slice(2));
console.log(holds.max / 1e6);
