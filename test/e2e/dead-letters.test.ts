import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { temporaryDirectory } from '../support/directories.js';
import { fileTable, PATIENTLY, putFile, query, run, visibleLines } from './files/support.js';
import { checkpointsIn } from './recovery/ledger.js';

const LOG = { 'error-handling.mode': 'log', 'error-handling.log.target': 'bad' };
const LETTERS =
  'bad (error_time TIMESTAMP_LTZ(3), source_table STRING, source_position STRING, error_message STRING, raw_record BYTES)';

function setUp(content, options, definition = 't (n INT, s STRING)') {
  const directory = temporaryDirectory();
  const path = putFile(join(directory, 'in'), Buffer.from(content, 'latin1'));
  const tables = [fileTable(definition, path, options), fileTable(LETTERS, join(directory, 'bad'), { format: 'json' })];
  const letters = () => visibleLines(join(directory, 'bad')).map((line) => JSON.parse(line));
  return { directory, path, tables, letters };
}

const created = (n) => `{"op":"c","after":{"n":${n},"s":"a"}}`;

it.each([
  [
    'csv',
    '1,a\r\nx,"b\nc"\r\n3,a,extra\n4,\xff\n2,a\n5,"open',
    { 2: 'x,"b\nc"', 4: '3,a,extra', 5: '4,\xff', 7: '5,"open' },
  ],
  [
    'json',
    '{"n":1,"s":"a"}\n{"n":\n[{"n":7},{"n":"x"}]\n{"n":2,"s":"a"}\n9',
    { 2: '{"n":', 3: '[{"n":7},{"n":"x"}]', 5: '9' },
  ],
  [
    'debezium-json',
    `${created(1)}\n{"op":"u","after":{"n":7}}\n${created('"x"')}\n${created(2)}`,
    { 2: '{"op":"u","after":{"n":7}}', 3: created('"x"') },
  ],
])('bad %s records go to the target whole, with their lines', async (format, content, expected) => {
  const { path, tables, letters } = setUp(content, { format, ...LOG });
  expect(await query({}, ...tables, 'SELECT * FROM t')).toEqual(['+I[1, a]', '+I[2, a]']);
  expect(letters().sort((a, b) => a.source_position.localeCompare(b.source_position))).toEqual(
    Object.entries(expected).map(([line, record]) => ({
      error_time: expect.stringMatching(/^\d{4}-/),
      source_table: 'default_catalog.default_database.t',
      source_position: `${path}, line ${line}`,
      error_message: expect.stringContaining(`line ${line}`),
      raw_record: Buffer.from(record, 'latin1').toString('base64'),
    })),
  );
});

it('a compiled batch plan keeps its target, and reports only its own table', async () => {
  const { directory, tables, letters } = setUp('x,a\n1,b\n', LOG);
  const plan = join(directory, 'plan.json');
  const copy = fileTable('copied (n INT)', join(directory, 'copied'));
  const insert = 'INSERT INTO copied SELECT n FROM t';
  const statements = [...tables, copy, `COMPILE PLAN '${plan}' FOR ${insert}`, `EXECUTE PLAN '${plan}'`];
  expect(await query({ 'execution.runtime-mode': 'batch' }, ...statements)).toEqual(['+I[-1]']);
  expect([visibleLines(join(directory, 'copied')), letters().length]).toEqual([['1'], 1]);
  expect((await query({}, ...tables, copy, `EXPLAIN ${insert}`)).join()).toContain('DeadLetters');
});

it('a raw line that is not text is a dead letter', async () => {
  const { tables, letters } = setUp('a\n\xff\nb\n', { format: 'raw', ...LOG }, 't (s STRING)');
  expect(await query({}, ...tables, 'SELECT * FROM t')).toEqual(['+I[a]', '+I[b]']);
  expect(letters()).toMatchObject([{ raw_record: '/w==' }]);
});

it("the mode 'ignore' skips whole records, and 'fail' is the default", async () => {
  const { tables, letters } = setUp('x,a\n1,b\n', { 'error-handling.mode': 'ignore' });
  expect([await query({}, ...tables, 'SELECT * FROM t'), letters()]).toEqual([['+I[1, b]'], []]);
  await expect(query({}, ...setUp('x,a\n', {}).tables, 'SELECT * FROM t')).rejects.toMatchObject({
    code: 'BAD_RECORD',
  });
});

it("a format's own option still makes a bad field NULL", async () => {
  const { tables, letters } = setUp('x,a\n1,b,c\n', { ...LOG, 'csv.ignore-parse-errors': 'true' });
  expect(await query({}, ...tables, 'SELECT * FROM t')).toEqual(['+I[null, a]']);
  expect(letters()).toMatchObject([{ error_message: expect.stringContaining('expected 2 fields') }]);
});

it('a scan that queries share logs once, and a LIMIT still ends the job', async () => {
  const { directory, tables, letters } = setUp('x,a\n1,b\n', LOG);
  expect(await query({}, ...tables, 'SELECT n FROM t UNION ALL SELECT n + 1 FROM t')).toHaveLength(2);
  expect(letters()).toHaveLength(1);
  const followed = fileTable('u (n INT, s STRING)', join(directory, 'in'), {
    ...LOG,
    'source.monitor-interval': '1 h',
  });
  expect(await query({}, ...tables, followed, 'SELECT n FROM u LIMIT 1')).toEqual(['+I[1]']);
});

it.each([
  [{ 'error-handling.mode': 'log' }, "needs an 'error-handling.log.target'"],
  [{ 'error-handling.mod': 'log' }, "'error-handling.mode'"],
  [{ ...LOG, 'error-handling.log.target': 'a b' }, "a table's name"],
  [{ ...LOG, 'error-handling.log.target': 'nowhere' }, 'there is no such table'],
  [{ ...LOG, 'error-handling.log.target': 't' }, 'it is the same table'],
  [{ ...LOG, 'error-handling.log.target': 'default_database.`other`' }, "nothing fills its column 'why'"],
])('%j is refused', async (options, message) => {
  const { directory, tables } = setUp('', options);
  await expect(query({}, ...tables, fileTable('other (why STRING)', directory), 'SELECT * FROM t')).rejects.toThrow(
    message,
  );
});

it('each dead letter is committed once across a restore, and jobs that share a target stay apart', async () => {
  const directory = temporaryDirectory();
  const at = (name) => join(directory, name);
  const start = (output) =>
    run(
      checkpointsIn(at('checkpoints')),
      fileTable('t (n INT)', at('in'), { ...LOG, 'source.monitor-interval': '5 ms' }),
      fileTable('bad (raw_record STRING)', at('bad')),
      fileTable(`${output} (n INT)`, at(output)),
      `INSERT INTO ${output} SELECT n FROM t`,
    );
  putFile(at('in/1'), 'a\n1\nb');
  const first = await start('good');
  await expect.poll(() => visibleLines(at('bad')), PATIENTLY).toEqual(['a', 'b']);
  await first.getJobClient().cancel();
  putFile(at('in/2'), 'c\n');
  const second = await start('good');
  await expect.poll(() => visibleLines(at('bad')), PATIENTLY).toContain('c');
  await second.getJobClient().stop();
  expect([visibleLines(at('good')), visibleLines(at('bad'))]).toEqual([['1'], ['a', 'b', 'c']]);
  await start('better');
  expect(readdirSync(at('checkpoints'))).toEqual(['better', 'good']);
});

it('a bad line from a socket is logged without waiting for a good one', async () => {
  const server = createServer((socket) => socket.on('error', () => {}).write('torn\n')).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const { port } = server.address();
  const directory = temporaryDirectory();
  await run(
    checkpointsIn(join(directory, 'checkpoints')),
    `CREATE TABLE t (n INT) WITH ('connector' = 'socket', 'hostname' = '127.0.0.1', 'port' = '${port}', 'format' = 'json',
      'error-handling.mode' = 'log', 'error-handling.log.target' = 'bad')`,
    fileTable('bad (raw_record STRING, source_position STRING)', join(directory, 'bad')),
    "CREATE TABLE nowhere (n INT) WITH ('connector' = 'blackhole')",
    'INSERT INTO nowhere SELECT n FROM t',
  );
  await expect
    .poll(() => visibleLines(join(directory, 'bad')), PATIENTLY)
    .toEqual([`torn,"127.0.0.1:${port}, line 1"`]);
});
