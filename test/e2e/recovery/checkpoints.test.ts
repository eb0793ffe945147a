import { readdirSync, readFileSync, renameSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';
import { checkpointsIn, Ledger, ledgerTable, RESULTS, SALES, TOTALS } from './ledger.js';

const filesIn = (directory, pattern) =>
  readdirSync(directory)
    .filter((name) => pattern.test(name))
    .map((name) => join(directory, name));

/** A job that has summed a = 1 and b = 2, and was then cancelled. */
async function interrupted(more = {}) {
  const directory = temporaryDirectory();
  const settings = { ...checkpointsIn(directory), ...more };
  const ledger = new Ledger();
  const job = await ledger.run(settings, ...TOTALS);
  await ledger.feed(['a', 1], ['b', 2]);
  await job.getJobClient().cancel();
  return { ledger, settings, jobDirectory: join(directory, 'results') };
}

it('the same script resumes, and repeats nothing', async () => {
  const { ledger, settings } = await interrupted();
  await ledger.run(settings, ...TOTALS);
  await ledger.feed(['a', 10]);
  expect(ledger.committed()).toEqual(['+I[a, 1]', '+I[b, 2]', '-U[a, 1]', '+U[a, 11]']);
});

it('a statement given again in its session resumes too', async () => {
  const ledger = new Ledger();
  const env = ledger.environment(checkpointsIn(temporaryDirectory()));
  const first = await ledger.run(env, ...TOTALS);
  await ledger.feed(['a', 1]);
  await first.getJobClient().stop();
  await ledger.run(env, TOTALS.at(-1));
  await ledger.feed(['a', 1]);
  expect(ledger.committed()).toEqual(['+I[a, 1]', '-U[a, 1]', '+U[a, 2]']);
});

it('two inserts into one table are two jobs, and neither runs twice', async () => {
  const ledger = new Ledger();
  const settings = checkpointsIn(temporaryDirectory());
  for (let run = 0; run < 2; run++) {
    const env = ledger.environment(settings);
    await env.executeSql(RESULTS);
    for (let i = 0; i < 2; i++) await (await env.executeSql("INSERT INTO results VALUES ('a', 1)")).await();
  }
  expect(ledger.committed()).toEqual(['+I[a, 1]', '+I[a, 1]']);
});

it('a second job on the directory is refused, and the first goes on', async () => {
  const settings = checkpointsIn(temporaryDirectory());
  const ledger = new Ledger();
  await ledger.run(settings, ...TOTALS);
  await expect(ledger.run(settings, ...TOTALS)).rejects.toThrow(`are in use by process ${process.pid}`);
  await ledger.feed(['a', 1]);
  expect(ledger.committed()).toEqual(['+I[a, 1]']);
});

it('a checkpoint writes what has changed, and keeps as many as it is told', async () => {
  const directory = temporaryDirectory();
  const ledger = new Ledger();
  const job = await ledger.run({ ...checkpointsIn(directory), 'execution.checkpointing.num-retained': 3 }, ...TOTALS);
  await ledger.feed(...Array.from({ length: 20_000 }, (_, i) => [`shop ${i}`, i]));
  for (let i = 0; i < 3; i++) await ledger.feed(['shop 7', 1]);
  await job.getJobClient().stop();
  const sizes = filesIn(join(directory, 'results'), /\.state$/).map((file) => statSync(file).size);
  expect(sizes.filter((size) => size < 200)).toHaveLength(3);
  expect(Math.max(...sizes)).toBeGreaterThan(200_000);
  expect(filesIn(join(directory, 'results'), /^checkpoint-/)).toHaveLength(3);
});

describe('a damaged checkpoint is named, and nothing runs', () => {
  const flipByte = (file) => {
    const bytes = readFileSync(file);
    bytes[bytes.length - 3] ^= 1;
    writeFileSync(file, bytes);
  };
  it.each([
    ['a flipped bit in its state', /\.state$/, flipByte, 'checksum of its file'],
    ['state that is cut short', /\.state$/, (file) => truncateSync(file, 9), 'has 9 bytes instead of'],
    ['state that is missing', /\.state$/, rmSync, 'is missing'],
    ['a flipped bit in its own file', /^checkpoint-/, flipByte, 'its checksum does not match'],
    ['its own file empty', /^checkpoint-/, (file) => truncateSync(file, 0), 'does not begin as a checkpoint does'],
  ])('%s', async (_, pattern, damage, reason) => {
    const { ledger, settings, jobDirectory } = await interrupted();
    for (const file of filesIn(jobDirectory, pattern)) damage(file);
    const error = await ledger.run(settings, ...TOTALS).catch((thrown) => thrown);
    expect(error.message).toContain(`${join(jobDirectory, 'checkpoint-')}`);
    expect(error.message).toContain(reason);
    expect(filesIn(jobDirectory, /^owner-/)).toEqual([]);
  });

  it('but one that a crash tore before it counted is passed over', async () => {
    const { ledger, settings, jobDirectory } = await interrupted();
    writeFileSync(join(jobDirectory, 'checkpoint-999999.draft'), 'millrace-checkpoint 1 sha');
    writeFileSync(join(jobDirectory, '999999-0-00000000.state'), 'torn');
    await ledger.run(settings, ...TOTALS);
    await ledger.feed(['b', 1]);
    expect(ledger.committed().at(-1)).toBe('+U[b, 3]');
  });

  it('and one from a later release says so', async () => {
    const { ledger, settings, jobDirectory } = await interrupted();
    for (const file of filesIn(jobDirectory, /^checkpoint-/))
      writeFileSync(file, readFileSync(file, 'utf8').replace(' 1 ', ' 99 '));
    await expect(ledger.run(settings, ...TOTALS)).rejects.toThrow('has format 99');
  });
});

it('output waits while checkpoints fail, and all of it comes with the next that works', async () => {
  const directory = temporaryDirectory();
  const ledger = new Ledger();
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const settings = { ...checkpointsIn(directory), 'execution.checkpointing.tolerable-failed-checkpoints': 1_000_000 };
  const job = await ledger.run(settings, ...TOTALS);
  await ledger.feed(['a', 1]);
  renameSync(join(directory, 'results'), join(directory, 'away'));
  ledger.append([['a', 2]]);
  await vi.waitFor(() => expect(warn.mock.calls.length).toBeGreaterThan(2), 20_000);
  expect(ledger.committed()).toEqual(['+I[a, 1]']);
  renameSync(join(directory, 'away'), join(directory, 'results'));
  await ledger.feed();
  await job.getJobClient().cancel();
  warn.mockRestore();

  await ledger.run(settings, ...TOTALS);
  await ledger.feed(['a', 4]);
  expect(ledger.committed()).toEqual(['+I[a, 1]', '-U[a, 1]', '+U[a, 3]', '-U[a, 3]', '+U[a, 7]']);
});

describe('an edited query', () => {
  const insert = (query) => `INSERT INTO results ${query}`;

  it('keeps its state under a new filter', async () => {
    const { ledger, settings } = await interrupted();
    await ledger.run(
      settings,
      SALES,
      RESULTS,
      insert('SELECT shop, SUM(amount) FROM sales WHERE amount < 100 GROUP BY shop'),
    );
    await ledger.feed(['a', 500], ['a', 5]);
    expect(ledger.committed().slice(2)).toEqual(['-U[a, 1]', '+U[a, 6]']);
  });

  it('keeps its state with a new output column', async () => {
    const { ledger, settings } = await interrupted();
    const wider = ledgerTable('results (label STRING, shop STRING, total INT, twice INT)');
    await ledger.run(
      settings,
      SALES,
      wider,
      insert('SELECT UPPER(shop), shop, SUM(amount), 2 * SUM(amount) FROM sales GROUP BY shop'),
    );
    await ledger.feed(['b', 5]);
    expect(ledger.committed().at(-1)).toBe('+U[B, b, 7, 14]');
  });

  it('keeps its state beside a second INSERT, which starts from where the source stands', async () => {
    const { ledger, settings } = await interrupted();
    const counts = 'INSERT INTO counts SELECT COUNT(*) FROM sales';
    await ledger.run(
      settings,
      SALES,
      RESULTS,
      ledgerTable('counts (n BIGINT)'),
      `EXECUTE STATEMENT SET BEGIN ${counts}; ${TOTALS.at(-1)}; END`,
    );
    await ledger.feed(['b', 5]);
    expect([ledger.committed().at(-1), ledger.committed('counts')]).toEqual(['+U[b, 7]', ['+I[1]']]);
  });

  it('tells two aggregates apart by their filters, in whatever order they stand', async () => {
    const settings = checkpointsIn(temporaryDirectory());
    const ledger = new Ledger();
    const [small, large] = ['<', '>='].map(
      (operator) => `SELECT '${operator}', SUM(amount) FROM sales WHERE amount ${operator} 10`,
    );
    const first = await ledger.run(settings, SALES, RESULTS, insert(`${small} UNION ALL ${large}`));
    await ledger.feed(['a', 1], ['a', 10]);
    await first.getJobClient().stop();
    await ledger.run(settings, SALES, RESULTS, insert(`${large} UNION ALL ${small}`));
    await ledger.feed(['a', 2]);
    expect(ledger.committed().at(-1)).toBe('+U[<, 3]');
  });

  it('stops, and lists what is kept, new and lost, unless it is told to go on', async () => {
    const { ledger, settings } = await interrupted();
    const edited = [SALES, RESULTS, insert('SELECT shop, MAX(amount) FROM sales GROUP BY shop')];
    await expect(ledger.run(settings, ...edited)).rejects.toThrow(
      [
        '  kept: source sales',
        '  kept: sink results',
        '  new:  group aggregate MAX(amount) by shop of sales',
        '  lost: group aggregate SUM(amount) by shop of sales',
      ].join('\n'),
    );
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    await ledger.run({ ...settings, 'execution.state-recovery.ignore-unclaimed-state': 'true' }, ...edited);
    expect(warn.mock.calls[0][0]).toContain('lost: group aggregate SUM(amount)');
    warn.mockRestore();
    await ledger.feed(['b', 1]);
    expect(ledger.committed().at(-1)).toBe('+I[b, 1]');
  });
});

describe('a savepoint', () => {
  const firstRow = async (result) => (await result.collect().next()).value;

  it('is made by STOP JOB, can be moved, and counts only until the job has later checkpoints', async () => {
    const [savepoints, checkpoints] = [temporaryDirectory(), temporaryDirectory()];
    const ledger = new Ledger();
    const env = ledger.environment({
      'execution.checkpointing.interval': '5 ms',
      'state.savepoints.dir': `file://${savepoints}`,
    });
    const id = (await ledger.run(env, ...TOTALS)).getJobClient().getJobID();
    await ledger.feed(['a', 1]);
    expect(String(await firstRow(await env.executeSql('SHOW JOBS')))).toContain(
      `${id}, insert-into_default_catalog.default_database.results, RUNNING`,
    );
    renameSync(
      (await firstRow(await env.executeSql(`STOP JOB '${id}' WITH SAVEPOINT`))).getField(0),
      join(savepoints, 'moved'),
    );
    await expect(env.executeSql(`STOP JOB '${id}'`)).rejects.toThrow('is not running: it is FINISHED');

    for (const amount of [10, 100]) {
      const job = await ledger.run(
        { ...checkpointsIn(checkpoints), 'execution.state-recovery.path': join(savepoints, 'moved') },
        ...TOTALS,
      );
      await ledger.feed(['a', amount]);
      await job.getJobClient().cancel();
    }
    expect(ledger.committed().filter((change) => change.startsWith('+'))).toEqual([
      '+I[a, 1]',
      '+U[a, 11]',
      '+U[a, 111]',
    ]);
  });

  it('that has no place to go leaves the job running', async () => {
    const ledger = new Ledger();
    const job = await ledger.run({ 'execution.checkpointing.interval': '5 ms' }, ...TOTALS);
    await expect(job.getJobClient().stopWithSavepoint()).rejects.toThrow('execution.checkpointing.savepoint-dir');
    await expect(job.getJobClient().stopWithSavepoint(false, join(import.meta.filename, 'below'))).rejects.toThrow(
      'Cannot write a savepoint',
    );
    await ledger.feed(['a', 1]);
    expect(ledger.committed()).toEqual(['+I[a, 1]']);
  });

  it.each([
    ['', []],
    ['WITH DRAIN', ['+I[a, 3]']],
  ])('%s closes open windows only when it drains', async (drain, expected) => {
    const ledger = new Ledger();
    const env = ledger.environment({
      'execution.checkpointing.interval': '5 ms',
      'execution.checkpointing.savepoint-dir': temporaryDirectory(),
      'pipeline.name': 'hourly',
    });
    await ledger.run(
      env,
      ledgerTable('sales (shop STRING, amount INT, ts TIMESTAMP(3), WATERMARK FOR ts AS ts)'),
      RESULTS,
      "INSERT INTO results SELECT shop, SUM(amount) FROM sales GROUP BY shop, TUMBLE(ts, INTERVAL '1' HOUR)",
    );
    await ledger.feed(['a', 1, 1000], ['a', 2, 2000]);
    await env.executeSql(`STOP JOB 'hourly' WITH SAVEPOINT ${drain}`);
    expect(ledger.committed()).toEqual(expected);
  });
});
