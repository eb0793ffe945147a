import { execFile } from 'node:child_process';
import { getEventListeners } from 'node:events';
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { PassThrough, Readable, Writable } from 'node:stream';
import { promisify } from 'node:util';
import { $, lit, Row, TableDescriptor } from '@millrace/table';
import { describe, expect, test } from 'vitest';
import { REPOSITORY_ROOT } from '../../paths.js';
import { temporaryDirectory } from '../../support/directories.js';
import { all, counter, environments, manualSource, printedBy, rowsOf, until, whenStill } from './support.js';

/** A few chunks wait at each stage between a source and a reader. */
const MOST_AHEAD = 10_000;

describe('sources', () => {
  const web = (...items) => ReadableStream.from(items);
  test.each([
    ['a Set', () => new Set(['a', 'b'])],
    ['an iterator', () => ['a', 'b'].values()],
    ['a Node stream', () => Readable.from(['a', 'b'])],
    ['a web stream', () => web('a', 'b')],
    ['lines', () => createInterface({ input: Readable.from(['a\nb\n']) })],
    ['a function', () => () => web('a', 'b')],
    ['a SourceFunction', () => ({ run: (context) => void [context.collect('a'), context.collect('b')] })],
  ])('%s is one, however late its job starts', async (_, make) => {
    const { env, tables } = environments();
    const stream = env.fromSource(make());
    await new Promise((resolve) => setTimeout(resolve, 10));
    expect(await rowsOf(tables.fromDataStream(stream))).toEqual(['+I[a]', '+I[b]']);
  });

  test('a failure follows the elements before it', async () => {
    const { env, tables } = environments();
    const seen = [];
    const source = env.addSource(async function* () {
      yield 1;
      throw new Error('dry');
    }, 'INT');
    const reading = async () => {
      for await (const row of tables.fromDataStream(source).execute()) seen.push(String(row));
    };
    await expect(reading()).rejects.toMatchObject({ code: 'IO', message: 'The source of a stream failed: dry' });
    expect(seen).toEqual(['+I[1]']);
    await expect(all(env.fromSource(createReadStream('no-such-file')))).rejects.toThrow('ENOENT');
  });

  test.each([1, 2])('with %i thread(s), each element leaves before the next is made', async (parallelism) => {
    const { env, tables } = environments();
    env.setParallelism(parallelism);
    let answer = (_) => {};
    async function* questions() {
      for (let n = 0; n < 5; n++) {
        const answered = new Promise((resolve) => (answer = resolve));
        yield n;
        await answered;
      }
    }
    const table = tables.fromDataStream(env.fromSource(questions()).map(String)).distinct();
    const seen = [];
    for await (const row of tables.toChangelogStream(table)) answer(seen.push(row.getField(0)));
    expect(seen).toEqual(['0', '1', '2', '3', '4']);
  });

  test('an element does not wait for the slow function of the next', async () => {
    const { env } = environments();
    let open = (_) => {};
    const gate = new Promise((resolve) => (open = resolve));
    const seen = [];
    for await (const n of env.fromElements(1, 2).map(async (n) => (n === 2 ? gate : n))) open(seen.push(n) + 10);
    expect(seen).toEqual([1, 11]);
  });
});

describe('back-pressure', () => {
  test.each([
    ['collect()', (_, table) => table.execute().collect()],
    ['a DataStream', (tables, table) => tables.toDataStream(table).executeAndCollect()],
    ['a Node stream', (tables, table) => Readable.from(tables.toDataStream(table))[Symbol.asyncIterator]()],
    ['a web stream', (_, table) => ReadableStream.from(table.execute())[Symbol.asyncIterator]()],
    ['two jobs', (tables, table) => tables.fromDataStream(tables.toDataStream(table)).execute().collect()],
  ])('through %s a reader sets the pace of an endless source, and leaving closes it', async (_, read) => {
    const { tables } = environments();
    const source = counter();
    const rows = read(tables, tables.fromDataStream(source.elements));
    expect((await rows.next()).value.getField(0)).toBe(0);
    expect(await whenStill(() => source.given)).toBeLessThan(MOST_AHEAD);
    for (let n = 1; n < 2 * MOST_AHEAD; n++)
      if ((await rows.next()).value.getField(0) !== n) expect.fail(`Row ${n} is wrong.`);
    await rows.return();
    await until(() => source.isClosed);
  });

  test.each([
    ['a function', (stream) => stream.addSink(() => new Promise(() => {}))],
    ['a Writable', (stream) => stream.sinkTo(new Writable({ objectMode: true, write() {} }))],
  ])('%s that is stuck holds the source, though another output is fast', async (_, add) => {
    const { env } = environments();
    const source = counter();
    const stream = env.fromSource(source.elements);
    stream.addSink(() => {});
    add(stream);
    const job = await env.executeAsync();
    await until(() => source.given > 0);
    expect(await whenStill(() => source.given)).toBeLessThan(MOST_AHEAD);
    await job.cancel();
    expect([await job.getJobStatus(), source.isClosed]).toEqual(['CANCELED', true]);
  });

  test('an endless flatMap is read no faster than its elements are taken', async () => {
    const { env, tables } = environments();
    const inner = counter();
    const table = tables.fromDataStream(env.fromElements(1).flatMap(() => inner.elements));
    expect(await rowsOf(table.limit(2))).toEqual(['+I[0.0]', '+I[1.0]']);
    await until(() => inner.isClosed);
    expect(inner.given).toBeLessThan(MOST_AHEAD);
  });

  test('sinkTo ends a Node or a web stream, and has its failure', async () => {
    const { env } = environments();
    const [node, got] = [new PassThrough(), []];
    env.fromElements('a', 'b').sinkTo(node);
    env
      .fromElements(1, 2)
      .sinkTo(new WritableStream({ write: (n) => void got.push(n), close: () => void got.push('end') }));
    await env.execute();
    expect([(await all(node)).join(''), got]).toEqual(['ab', [1, 2, 'end']]);
    const [source, broken] = [manualSource(), new PassThrough()];
    env.addSource(source).sinkTo(broken);
    source.context.then(() => broken.destroy(new Error('burst')));
    await expect(env.execute()).rejects.toThrow('The sink of a stream failed: burst');
    expect(source.isCancelled).toBe(true);
  });
});

describe('cancelling', () => {
  const blackhole = TableDescriptor.forConnector('blackhole').build();
  test.each([
    ['collect', ({ table, signal }) => all(table.execute().collect({ signal }))],
    ['print', ({ table, signal }) => printedBy(() => table.execute().print({ signal }))],
    ['await', ({ table, signal }) => table.executeInsert(blackhole).await({ signal })],
    ['toLiveTable', async ({ table, signal }) => (await table.execute().toLiveTable({ signal })).done],
    ['executeAndCollect', ({ tables, table, signal }) => all(tables.toDataStream(table).executeAndCollect({ signal }))],
    [
      'execute',
      ({ env, tables, table, signal }) => {
        tables.toDataStream(table).print();
        return env.execute({ signal });
      },
    ],
  ])('a signal given to %s ends the job and its silent source, even while planning waits for that', async (_, run) => {
    const { env, tables } = environments();
    const [source, controller] = [manualSource(), new AbortController()];
    const table = tables.fromDataStream(env.addSource(source, 'INT'));
    source.context.then(() => controller.abort('enough'));
    const cancelled = { code: 'CANCELLED', cause: 'enough' };
    await expect(run({ env, tables, table, signal: controller.signal })).rejects.toMatchObject(cancelled);
    await until(() => source.isCancelled);
    await expect(run({ env, tables, table, signal: controller.signal })).rejects.toMatchObject(cancelled);

    const [untyped, impatient] = [manualSource(), new AbortController()];
    untyped.context.then(() => impatient.abort('enough'));
    const planning = run({ env, tables, table: tables.fromDataStream(untyped), signal: impatient.signal });
    await expect(planning).rejects.toMatchObject(cancelled);
    expect(untyped.isCancelled).toBe(true);

    const { signal } = new AbortController();
    await run({ env, tables, table: tables.fromDataStream([1].values()).where(lit(false)), signal });
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('after break the process exits, whatever its sources were waiting for', async () => {
    const program = `
      import { once } from 'node:events';
      import { connect, createServer } from 'node:net';
      import { $, StreamExecutionEnvironment, StreamTableEnvironment, WatermarkStrategy } from '@millrace/table';
      const env = StreamExecutionEnvironment.getExecutionEnvironment().setParallelism(2).enableCheckpointing(50);
      const tables = StreamTableEnvironment.create(env);
      const server = createServer((socket) => { socket.write('x'); socket.resume(); server.close(); }).listen(0, '127.0.0.1');
      await once(server, 'listening');
      let timer;
      const web = new ReadableStream({ start: () => void (timer = setInterval(() => {}, 1000)), cancel: () => clearInterval(timer) });
      const strategy = WatermarkStrategy.forMonotonousTimestamps().withTimestampAssigner(Date.now);
      const socket = env.fromSource(connect(server.address().port, '127.0.0.1'), strategy).map(String);
      const both = tables.fromDataStream(socket).unionAll(tables.fromDataStream(env.addSource(web, 'STRING')));
      for await (const row of tables.toChangelogStream(both.distinct())) { console.log(String(row)); break; }`;
    const options = { cwd: REPOSITORY_ROOT, timeout: 50_000 };
    const ended = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], options);
    expect(ended).toEqual({ stdout: '+I[x]\n', stderr: '' });
  });
});

describe('checkpoints', () => {
  test('a job over a stream fails, where a restart would lose elements', async () => {
    const { env, tables } = environments({ 'restart-strategy.type': 'fixed-delay' });
    let runs = 0;
    const stream = env.addSource(() => [runs++], 'INT');
    const table = tables.fromDataStream(stream).select($('f0').dividedBy($('f0')));
    await expect(table.executeInsert(TableDescriptor.forConnector('blackhole').build()).await()).rejects.toThrow(
      /zero/i,
    );
    expect(runs).toBe(1);
  });

  test('a collection goes on from a savepoint, and no element counts twice', async () => {
    const directory = temporaryDirectory();
    const { tables } = environments();
    const count = tables.fromDataStream([...Array(20_000).keys()]).select($('f0').count());
    const first = await count.execute();
    await first.await();
    const path = await first.getJobClient().stopWithSavepoint(false, directory);
    const before = (await all(first)).at(-1).getField(0);
    tables.getConfig().set('execution.state-recovery.path', path);
    const rest = await rowsOf(count);
    expect([rest[0], rest.at(-1)]).toEqual([`-U[${before}]`, '+U[20000]']);
  });
});

describe('a live table', () => {
  test('holds the current rows, and tells subscribers of whole updates', async () => {
    const { env, tables } = environments();
    const source = manualSource();
    const table = tables.fromChangelogStream(env.addSource(source, 'ROW<boat STRING, n INT>'));
    const live = await table.groupBy($('boat')).select($('boat'), $('n').sum().as('n')).execute().toLiveTable();
    const states = [];
    const unsubscribe = live.subscribe((changes) =>
      states.push(`${changes} = ${live.rows().map(Object.values).join(' ')}`),
    );
    for (const [i, row] of [Row.of('a', 1), Row.of('b', 2), Row.of('a', 3), Row.ofKind('-D', 'b', 2)].entries()) {
      await (await source.context).collect(row);
      await until(() => states.length > i);
    }
    expect(states).toEqual(['+I[a, 1] = a,1', '+I[b, 2] = a,1 b,2', '-U[a, 1],+U[a, 4] = a,4 b,2', '-D[b, 2] = a,4']);
    unsubscribe();
    await (await source.context).collect(Row.of('c', 1));
    await until(() => live.size === 2);
    await live.close();
    await live.done;
    expect([states.length, source.isCancelled, live.rows()]).toEqual([
      4,
      true,
      [
        { boat: 'a', n: 4 },
        { boat: 'c', n: 1 },
      ],
    ]);
  });

  test('counts equal rows, and fails with a subscriber', async () => {
    const { tables } = environments();
    const table = tables.fromChangelogStream([
      Row.of('null'),
      Row.of(null),
      Row.of(null),
      Row.of('null'),
      Row.ofKind('-D', null),
    ]);
    const live = await table.execute().toLiveTable();
    await live.done;
    expect(live.rows().map(({ f0 }) => f0)).toEqual(['null', null, 'null']);
    const failing = await table.execute().toLiveTable();
    failing.subscribe(() => Promise.reject(new Error('deaf')));
    await expect(failing.done).rejects.toThrow('A subscriber of a live table failed: deaf');
  });
});
