import { BatchBuilder, Types } from '@millrace/core';
import { expect, test } from 'vitest';
import { decoderOf, jobContext, readEndless, readStream } from '../../../packages/core/test/format-support.js';
import { csvFormat } from '../src/index.js';

const types = { name: Types.STRING, n: Types.INT };
const read = (input, options = {}) => readStream(decoderOf(csvFormat, types, options), input);

test.each([
  ['LF', 'a,1\n"b\nc",2\n'],
  ['CRLF', 'a,1\r\n"b\nc",2\r\n'],
  ['CR', 'a,1\r"b\nc",2\r'],
  ['no last line break', 'a,1\n"b\nc",2'],
  ['a byte-order mark', '\ufeff"a",1\n"b\nc",2\n'],
  ['blank lines', '\na,1\n \n"b\nc",2\n\n'],
])('a file with %s gives the same rows', (_, input) => {
  const rows = [
    ['a', 1],
    ['b\nc', 2],
  ];
  expect(readStream(decoderOf(csvFormat, types), input, 1)).toEqual({ rows, ignored: [] });
});

test.each([
  ['"a\r\nb",1\r\nc,ten\r\n', "in, line 3, column 'n': 'ten' is not a valid INT."],
  ['a,3000000000', "'3000000000' is out of range for INT."],
  ['a,\u001b[2J', "'\\u001b[2J' is not"],
  ['name,n\na,1', 'looks like a header'],
  ['a,inf', 'Only FLOAT and DOUBLE'],
  ['sep=;\na;1', "'csv.field-delimiter' = ';'"],
  ['a,N/A', "'csv.null-literal' = 'N/A'"],
  ['a;1', "expected 2 fields but found 1 in 'a;1'.\nThe fields seem to need 'csv.field-delimiter' = ';'."],
  ['a,1\nb,c,2', "line 2: expected 2 fields but found 3 in 'b,c,2'."],
  ['a,1\n"b,2\nc,3', 'line 2: the input ends inside a quoted field'],
  ['"a"b,1', "field 1 goes on after its closing quote, with 'b,1'."],
  [Buffer.from('a,1\nJosé,2', 'latin1'), "line 2: the text is not valid in its charset, near 'Jos\ufffd,2'."],
  [Buffer.from('fffe000061000000', 'hex'), 'encoded as UTF-32'],
])('bad input %# says where and why', (input, message) => {
  const { error } = read(input);
  expect(error).toMatch(/^BAD_RECORD in, line \d/);
  expect(error).toContain(message);
});

test('ignored errors are counted, each as a field or a record', () => {
  expect(read('a,x\nb\nc,1,2\n"d"e,3\nf,4', { 'ignore-parse-errors': 'true' })).toEqual({
    rows: [
      ['a', null],
      ['b', null],
      ['f', 4],
    ],
    ignored: [
      "field: in, line 1, column 'n': 'x' is not a valid INT.",
      "field: in, line 2: expected 2 fields but found 1 in 'b'.",
      "record: in, line 3: expected 2 fields but found 3 in 'c,1,2'.",
      "record: in, line 4: field 1 goes on after its closing quote, with 'e,3'.",
    ],
  });
});

test('a stream resumes at its position, with the right line numbers', () => {
  const input = '\ufeff"a\nb",1\r\nc,2\r\nd,x\r\n';
  const stream = decoderOf(csvFormat, types).openStream({ name: 'in' }, jobContext());
  stream.decode(Buffer.from(input).subarray(0, 16), new BatchBuilder());
  expect(stream.position).toEqual({ offset: 12, line: 3 });
  expect(readStream(decoderOf(csvFormat, types), input, 1, stream.position)).toMatchObject({
    rows: [['c', 2]],
    error: expect.stringContaining('line 4'),
  });
});

test.each([
  ['a line', 'a,1\n', 'x'],
  ['a quote', 'a,1\n"', `${'x'.repeat(99)}\n`],
])('%s without an end is refused at the limit, even where errors are ignored', (_, start, filler) => {
  const { error, mebibytes } = readEndless(
    decoderOf(csvFormat, types, { 'ignore-parse-errors': 'true' }),
    start,
    filler,
  );
  expect(error).toContain('LIMIT_EXCEEDED in, line 2: the record is longer than the limit of 64 MiB.');
  expect(mebibytes).toBeLessThanOrEqual(64);
});

test('a stream holds only its unfinished record', () => {
  const stream = decoderOf(csvFormat, types).openStream({ name: 'in' }, jobContext());
  const chunk = Buffer.from(`1\n${`${'x'.repeat(1000)},1\n`.repeat(1000)}y,`);
  const out = new BatchBuilder();
  stream.decode(Buffer.from('y,'), out);
  const before = process.memoryUsage().arrayBuffers;
  for (let i = 0; i < 40; i++) {
    stream.decode(chunk, out);
    expect(out.take().rows).toHaveLength(1001);
  }
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 20);
});

test.each([
  [{ m: Types.map(Types.STRING, Types.INT) }, {}, "cannot hold column 'm'"],
  [types, { 'field-delimiter': '||' }, 'must be one character'],
  [types, { 'field-delimiter': '"' }, 'must differ'],
])('table %# is refused before it is read', (types, options, message) => {
  expect(() => decoderOf(csvFormat, types, options)).toThrow(message);
});

test('a timestamp that differs from the one before in any one place is read for itself', () => {
  const base = '2021-01-11 11:11:11.111';
  const changed = [...base].flatMap((character, at) =>
    (/\d/.test(character) ? ['0', 'x'] : ['x']).map((other) => base.slice(0, at) + other + base.slice(at + 1)),
  );
  const texts = changed.flatMap((text) => [base, text]);
  const decoder = decoderOf(csvFormat, [Types.timestamp(3)], { 'ignore-parse-errors': 'true' });
  const millisOf = (text) => (text.includes('x') ? null : Date.parse(`${text.replace(' ', 'T')}Z`) || null);
  expect(readStream(decoder, texts.join('\n')).rows).toEqual(texts.map((text) => [millisOf(text)]));
});

test('a field ends, and is known to be ASCII or not, at any offset within a word of four bytes', () => {
  const names = [0, 1, 2, 3, 4, 5, 6, 7, 8].flatMap((length) =>
    ['', 'é', '\t', '\u0001', '-', '+'].map((last) => 'abcdefgh'.slice(0, length) + last),
  );
  const input = names.map((name, n) => `${name},${n}\n`).join('');
  expect(read(input).rows).toEqual(names.map((name, n) => [name, n]));
  const numbers = decoderOf(csvFormat, types, {}, { projection: [1] });
  expect(readStream(numbers, input).rows).toEqual(names.map((_, n) => [n]));
});
