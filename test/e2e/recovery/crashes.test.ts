import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { runInClient, startClient } from '../../support/client.js';
import { temporaryDirectory } from '../../support/directories.js';
import { committedLines, latestCheckpoint, OUTPUTS, scriptOf, writeInput } from './auction-job.js';

const KILLS = Number(process.env.MILLRACE_KILLS ?? 20);
const SEED = process.env.MILLRACE_SEED ?? '1';
const BIDS = 60_000;

let draws = 0;
const random = () => createHash('sha256').update(`${SEED} ${draws++}`).digest().readUInt32LE() / 2 ** 32;
const oneOf = (...choices) => choices[Math.floor(random() * choices.length)];

const input = mkdtempSync(join(tmpdir(), 'millrace-bids-'));
let undisturbed: string[][];

beforeAll(async () => {
  writeInput(input, BIDS);
  await runInClient(scriptOf(input, join(input, 'out'), {}));
  undisturbed = OUTPUTS.map((name) => committedLines(join(input, 'out', name)));
  // Each of 997 bidders is created once, and each later bid is a delete and a create. An auction lies in one slide.
  expect(undisturbed.map((lines) => lines.length)).toEqual([2 * BIDS - 997, (BIDS / 50) * 5, BIDS, BIDS / 500]);
}, 120_000);
afterAll(() => rmSync(input, { recursive: true }));

function newJob() {
  const output = temporaryDirectory();
  const jobDirectory = join(output, 'checkpoints', 'job');
  const settings = {
    'execution.checkpointing.dir': join(output, 'checkpoints'),
    'execution.checkpointing.interval': '20 ms',
    'pipeline.name': 'job',
  };
  return {
    start(more = {}, launcher = []) {
      const known = latestCheckpoint(jobDirectory);
      const run = startClient(scriptOf(input, output, { ...settings, ...more }), launcher);
      const untilCheckpoint = async () => {
        while (run.child.exitCode === null && latestCheckpoint(jobDirectory) === known) await setTimeout(2);
      };
      return { ...run, untilCheckpoint };
    },
    expectWhole() {
      for (const [i, name] of OUTPUTS.entries()) {
        const lines = committedLines(join(output, name));
        const wrong = lines.findIndex((line, at) => line !== undisturbed[i][at]);
        expect({ name, count: lines.length, firstWrong: lines[wrong] }).toEqual({ name, count: undisturbed[i].length });
        expect(readdirSync(join(output, name)).filter((file) => file.startsWith('.'))).toEqual([]);
      }
    },
  };
}

it(`after ${KILLS} kills, the committed output is that of an undisturbed run`, {
  timeout: KILLS * 30_000,
}, async () => {
  for (let kills = 0; kills < KILLS; ) {
    const job = newJob();
    for (let isDone = false; !isDone; ) {
      const { child, ended, untilCheckpoint } = job.start({
        'parallelism.default': oneOf(1, 2, 3),
        ...oneOf({}, {}, { 'state.backend.type': 'lmdb', 'state.backend.cache-size': '1 mb' }),
      });
      if (kills < KILLS) {
        // Most kills fall among the checkpoints, and some while the job starts or restores.
        await (random() < 0.8
          ? untilCheckpoint().then(() => setTimeout(random() * 120))
          : setTimeout(200 + random() * 500));
        child.kill('SIGKILL');
      }
      const { code, signal, stderr } = await ended;
      isDone = signal === null;
      if (isDone) expect(code, stderr).toBe(0);
      else kills++;
    }
    job.expectWhole();
  }
});

it.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('%s stops the job at a checkpoint, and a second process is refused until then', async (signal, code) => {
  const job = newJob();
  const first = job.start({ 'parallelism.default': 2, 'table.exec.batch-size': 1 });
  await first.untilCheckpoint();
  first.child.kill('SIGSTOP');
  expect(await job.start().ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`in use by process ${first.child.pid}`),
  });
  first.child.kill(signal);
  first.child.kill('SIGCONT');
  expect(await first.ended).toMatchObject({ code, stderr: expect.not.stringContaining('Error') });
  expect(await job.start().ended).toMatchObject({ code: 0, stderr: expect.stringContaining('Resuming from') });
  job.expectWhole();
});
