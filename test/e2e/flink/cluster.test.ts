import { expect, it, onTestFinished, vi } from 'vitest';
import { describeWith, JAVA } from '../../services/availability.js';
import { FlinkProcess } from '../../services/flink/process.js';
import { freePort } from '../../services/free-port.js';
import { temporaryDirectory } from '../../support/directories.js';
import { committedNumbers, copies, numbers, onFlink, PATIENTLY, upTo } from './support.js';

const LAST = 1500;

describeWith([JAVA], 'a cluster of three processes', () => {
  it('loses a task manager in mid-job, and writes each row once', { timeout: 900_000 }, async () => {
    const settings = {
      'jobmanager.rpc.port': await freePort(),
      'rest.port': await freePort(),
      'taskmanager.numberOfTaskSlots': 1,
      'heartbeat.interval': '500 ms',
      // With one slot left, the job goes on at half its parallelism.
      'jobmanager.scheduler': 'adaptive',
      'jobmanager.adaptive-scheduler.submission.resource-stabilization-timeout': '15 s',
      'jobmanager.adaptive-scheduler.executing.resource-stabilization-timeout': '1 s',
    };
    const start = async (role) => {
      const flink = await FlinkProcess.start(role, { settings });
      onTestFinished(() => flink.stop());
      return flink;
    };
    const jobManager = await start('job-manager');
    const [doomed] = await Promise.all([start('task-manager'), start('task-manager')]);

    const directory = temporaryDirectory();
    const env = onFlink(jobManager.url, {
      'parallelism.default': 2,
      'execution.checkpointing.interval': '300 ms',
      'execution.checkpointing.dir': temporaryDirectory(),
    });
    // The join holds each number until its partner comes, so a row is written only if the state survives.
    for (const statement of [numbers(2 * LAST, 300), copies(directory)]) await env.executeSql(statement);
    const job = await env.executeSql(
      `INSERT INTO copies SELECT a.n FROM numbers a JOIN numbers b ON b.n = a.n + ${LAST}`,
    );
    await vi.waitFor(() => expect(committedNumbers(directory)).not.toEqual([]), PATIENTLY);
    await doomed.stop('SIGKILL');
    expect(committedNumbers(directory).length).toBeLessThan(LAST);
    await job.await();
    expect(committedNumbers(directory)).toEqual(upTo(LAST));
  });
});
