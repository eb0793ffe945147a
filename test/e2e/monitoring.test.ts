import { once } from 'node:events';
import { get } from 'node:http';
import { createServer } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { freePort } from '../services/free-port.js';
import { temporaryDirectory } from '../support/directories.js';
import { TestBed } from '../support/test-bed.js';
import { checkpointsIn, Ledger, TOTALS } from './recovery/ledger.js';

const CLICKS = 'clicks (page STRING, t TIMESTAMP(3), WATERMARK FOR t AS t)';
const PER_MINUTE = `SELECT page, COUNT(*) FROM TUMBLE(TABLE clicks, DESCRIPTOR(t), INTERVAL '1' MINUTE)
  GROUP BY page, window_start, window_end`;

it('counts rows, state and late rows for each operator', async () => {
  const bed = new TestBed();
  const [clicks] = await bed.source(CLICKS);
  const job = await bed.query(PER_MINUTE);
  await clicks.insert(['a', 1000], ['a', 2000], ['b', 61_000], ['c', 62_000]);
  await clicks.insert(['a', 3000]);
  const { operators } = await job.result.getJobClient().getMetrics();
  expect(operators[0]).toMatchObject({ name: 'source clicks', rowsOut: 5, watermark: 62_000 });
  const window = operators.find(({ name }) => name === 'window aggregate COUNT(*) by page of clicks');
  expect(window).toMatchObject({ rowsIn: 5, rowsOut: 1, lateRows: 1, stateKeys: 2, watermark: 62_000 });
  expect(window.stateBytes).toBeGreaterThan(0);
});

it('says which split holds a window back, and what it waits for', async () => {
  const bed = new TestBed();
  const [busy, silent] = await bed.source(CLICKS, { splits: 2 });
  const client = (await bed.query(PER_MINUTE)).result.getJobClient();
  await busy.insert(['a', 1000], ['a', 90_000]);
  expect(await client.explainWaiting()).toEqual([
    'The window aggregate COUNT(*) by page of clicks has taken 2 rows and sent 0. It waits for the watermark to reach ' +
      "1970-01-01 00:00:59.999, and there is none yet. The source clicks, in 1, has given no row yet. If it may stay silent, SET 'table.exec.source.idle-timeout'.",
  ]);
  await silent.insert(['b', 5000]);
  expect((await client.explainWaiting())[0]).toContain('in 1, stands at 1970-01-01 00:00:05.000');
});

it('says which source holds a temporal join back', async () => {
  const bed = new TestBed();
  const [clicks] = await bed.source(CLICKS);
  const [pages] = await bed.source(
    'pages (page STRING PRIMARY KEY NOT ENFORCED, t TIMESTAMP(3), WATERMARK FOR t AS t)',
  );
  const job = await bed.query('SELECT c.page FROM clicks c JOIN pages FOR SYSTEM_TIME AS OF c.t p ON c.page = p.page');
  await pages.insert(['a', 1000]);
  await clicks.insert(['a', 7000]);
  const [sentence] = await job.result.getJobClient().explainWaiting();
  expect(sentence).toMatch(/^The temporal join .* The source pages, in 0, stands at 1970-01-01 00:00:01.000/);
});

it('serves Prometheus text while a job runs, checkpoints included', async () => {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}/metrics`;
  const ledger = new Ledger();
  const settings = { 'metrics.reporter.prom.port': port, 'pipeline.name': 'a "b"' };
  const job = await ledger.run({ ...checkpointsIn(temporaryDirectory()), ...settings }, ...TOTALS);
  await ledger.feed(['a', 1], ['b', 2]);
  await ledger.feed(['a', 3]);
  const text = await (await fetch(url)).text();
  expect(text).toContain('# TYPE millrace_operator_rows_in_total counter');
  expect(text).toMatch(/^millrace_operator_state_keys\{job_id="\w+",job_name="a \\"b\\"",.*"group aggregate.*"\} 2$/m);
  expect(text).toMatch(/^millrace_job_last_checkpoint_duration_seconds\{.*\} [\d.]+$/m);
  expect(text).not.toContain('Infinity');

  const [response] = await once(get(url, { headers: { host: 'example.com' } }), 'response');
  expect(response.resume().statusCode).toBe(403);
  await job.getJobClient().stop();
  await expect(fetch(url)).rejects.toThrow('fetch failed');
});

it('does not start a job whose port is taken', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const starting = new Ledger().run({ 'metrics.reporter.prom.port': server.address().port }, ...TOTALS);
  await expect(starting).rejects.toThrow("Choose another 'metrics.reporter.prom.port'");
});
