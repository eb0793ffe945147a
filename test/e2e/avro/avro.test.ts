import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { BatchBuilder, defineConnector, option } from '@millrace/core';
import { TableEnvironment } from '@millrace/table';
import { afterAll, expect, test } from 'vitest';
import { describeWith, JAVA } from '../../services/availability.js';
import { Flink } from '../../services/flink/client.js';
import { jarsOf } from '../../services/jars.js';
import { temporaryDirectory } from '../../support/directories.js';
import { columnsOf, engineOf, fileIn, fileTable, onMillrace, queryOf, SAMPLE } from '../file-tables.js';

const TIMEOUT = { timeout: 300_000 };
const [COLUMNS, QUERY] = [columnsOf(SAMPLE), queryOf(SAMPLE)];

/** Reads `messages` as the sample's table, and writes the sample as messages. */
async function exchange(encoding, messages) {
  const written = [];
  const env = TableEnvironment.create();
  env.registerFactory(
    defineConnector({
      identifier: 'messages',
      options: { format: option.format({ description: 'The format.', required: true }) },
      createSource({ format }, { columns }) {
        const decoder = format.decoding().createDecoder({ columns });
        async function* read(_split, _from, context) {
          const out = new BatchBuilder();
          for (const message of messages) decoder.decodeMessage(message, out, () => 'a message', context);
          yield out.take();
        }
        return { scan: { bounded: true, read } };
      },
      createSink({ format }, { columns }) {
        const encoder = format.encoding().createEncoder(columns);
        const write = ({ rows }) =>
          void written.push(...rows.map((row) => Buffer.from(encoder.encodeMessage(row, '+I'))));
        return { changelogMode: () => ['+I'], open: () => ({ write }) };
      },
    }),
  );
  await env.executeSql(
    `CREATE TABLE t (${COLUMNS}) WITH ('connector' = 'messages', 'format' = 'avro', 'avro.encoding' = '${encoding}')`,
  );
  await (await env.executeSql(`INSERT INTO t ${QUERY}`)).await();
  const rows = [];
  for await (const row of (await env.executeSql('SELECT * FROM t')).collect()) rows.push(String(row));
  return { rows, written };
}

describeWith([JAVA], 'Avro beside Flink', () => {
  const flink = new Flink();
  const onFlink = engineOf(flink);
  afterAll(() => flink.stop(), 30_000);
  let expected: Promise<string[]> | undefined;
  const expectedRows = () => (expected ??= onFlink(QUERY));

  test.for(['snappy', 'deflate', 'null'])('Flink reads our files in %s', TIMEOUT, async (codec) => {
    const table = fileTable(COLUMNS, temporaryDirectory(), { format: 'avro', 'avro.codec': codec });
    await onMillrace(table, `INSERT INTO t ${QUERY}`);
    expect(await onFlink(table, 'SELECT * FROM t')).toEqual(await expectedRows());
  });

  test.for(['snappy', 'deflate', 'bzip2'])("we read Flink's files in %s", TIMEOUT, async (codec) => {
    const table = fileTable(COLUMNS, temporaryDirectory(), { format: 'avro', 'avro.codec': codec });
    await onFlink(table, `INSERT INTO t ${QUERY}`);
    expect(await onMillrace(table, 'SELECT * FROM t')).toEqual(await expectedRows());
  });

  test("messages are those of Java's Avro, in both encodings", TIMEOUT, async () => {
    const directory = temporaryDirectory();
    await onFlink(fileTable(COLUMNS, directory, { format: 'avro' }), `INSERT INTO t ${QUERY}`);
    const program = join(import.meta.dirname, 'Messages.java');
    const { stdout } = await promisify(execFile)('java', [
      '-cp',
      join(await jarsOf('flink'), '*'),
      program,
      fileIn(directory),
    ]);
    // Each starts with its id.
    const lines = stdout.trim().split('\n').sort();
    const [binary, json] = [0, 1].map((i) => lines.map((line) => Buffer.from(line.split(' ')[i], 'hex')));

    expect(await exchange('binary', binary)).toEqual({ rows: await expectedRows(), written: binary });
    const { rows, written } = await exchange('json', json);
    expect(rows).toEqual(await expectedRows());
    expect(written.map((message) => JSON.parse(message))).toEqual(json.map((message) => JSON.parse(message)));
  });
});
