import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Types } from '@millrace/core';
import { expect, test } from 'vitest';
import { context, directory, rowsOf, table } from './tables.js';

const TYPES = { n: Types.INT, s: Types.STRING };
const ROWS = 14_000;
const FILL = 'x'.repeat(1000);
const shared = { ...context, readers: 2 };

const lines = (line, count = ROWS) => Array.from({ length: count }, (_, i) => line(i)).join('');

async function splitsOf({ scan }) {
  const splits = [];
  for await (const split of scan.splits(shared)) splits.push(split);
  return splits;
}

// Most line breaks in the tricky ones are inside a value, and what follows them looks like a record.
const INNER = '\n7,x'.repeat(250);

test.each([
  ['plain CSV', {}, FILL, (i) => `${i},${FILL}\r\n`],
  ['quoted line breaks', {}, INNER, (i) => `${i},"${INNER}"\n`],
  ['doubled quotes', {}, '\n7,"x"'.repeat(125), (i) => `${i},"${'\n7,""x""'.repeat(125)}"\n`],
  ['a quote in a plain field', {}, `5"${FILL}`, (i) => `${i},5"${FILL}\n`],
  ['quotes in comments', { 'csv.allow-comments': 'true' }, FILL, (i) => `# a,"\n${i},${FILL}\n`],
  ['JSON', { format: 'json' }, FILL, (i) => `{"n":${i},"s":"${FILL}"}\n`],
])('a large file of %s gives each row once', async (_, options, text, line) => {
  const source = await table(directory({ a: lines(line) }), TYPES, options).source();
  const rows = await rowsOf(source, undefined, shared);
  expect([rows.length, rows.findIndex(([n, s], i) => n !== i || s !== text)]).toEqual([ROWS, -1]);
  if (!text.includes('\n')) expect((await splitsOf(source)).length).toBeGreaterThan(2);
});

test('no cut falls inside a quoted field of several megabytes', async () => {
  const long = '7,x\n'.repeat(1_500_000);
  const source = await table(
    directory({ a: `0,"${long}"\n${lines((i) => `${i + 1},${FILL}\n`, 6000)}` }),
    TYPES,
  ).source();
  const rows = await rowsOf(source, undefined, shared);
  expect([rows.length, rows[0][1] === long, (await splitsOf(source)).length > 1]).toEqual([6001, true, true]);
});

test('bad records in later parts are known by their true lines, and a part resumes', async () => {
  const bad = [5000, 5001, 13_000];
  const root = directory({ a: lines((i) => `${bad.includes(i) ? 'bad' : i},${FILL}${i % 2 ? '\r\n' : '\n'}`) });
  const source = await table(root, TYPES).source();
  await expect(rowsOf(source, undefined, shared)).rejects.toThrow("a, line 5001, column 'n'");

  const positions = [];
  const lenient = { ...shared, rejectRecord: ({ position }) => positions.push(position) };
  expect((await rowsOf(source, undefined, lenient)).length).toBe(ROWS - 3);
  expect(positions).toEqual(bad.map((i) => `${join(root, 'a')}, line ${i + 1}`));

  const part = (await splitsOf(source))[1];
  const read = async (from) => {
    const batches = [];
    for await (const batch of source.scan.read(part, from, lenient)) batches.push(batch);
    return batches;
  };
  const numbers = (batches) => batches.flatMap(({ rows }) => rows.map(([n]) => n));
  const batches = await read();
  for (const done of [1, batches.length - 2]) {
    expect(numbers(await read(batches[done - 1].position))).toEqual(numbers(batches.slice(done)));
  }
  appendFileSync(join(root, 'a'), '1,x\n');
  await expect(read(batches[0].position)).rejects.toThrow('has changed');
});

test('files that are read at once do not share the buffers of those read before', async () => {
  const texts = ['a', 'b', 'c'].map((letter) => letter.repeat(1000));
  const open = (text) => table(directory({ a: lines((i) => `${i},${text}\n`, 1000) }), TYPES).source();
  await rowsOf(await open(FILL));
  const sources = await Promise.all(texts.map(open));
  const read = await Promise.all(sources.map((source) => rowsOf(source)));
  expect(read).toEqual(texts.map((text) => Array.from({ length: 1000 }, (_, i) => [i, text])));
});

test.skipIf(process.platform === 'win32')(
  'a named pipe is read to its end, by a process that also writes it',
  async () => {
    const pipe = join(directory(), 'pipe');
    execFileSync('mkfifo', [pipe]);
    const reading = table(pipe, TYPES).rows();
    await writeFile(
      pipe,
      lines((i) => `${i},${FILL}\n`, 1000),
    );
    expect(await reading).toEqual(Array.from({ length: 1000 }, (_, i) => [i, FILL]));
  },
);
