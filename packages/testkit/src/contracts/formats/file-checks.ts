import type { DecodingSchema, FileBatch, FilePart, Filter, JobContext, RowData } from '@millrace/core';
import { type Check, check } from '../support/check.js';
import { fail, throughJson } from '../support/expect.js';
import { expectRowsInOrder } from '../values/compare-rows.js';
import { filtersOn, holds, isScalar, showFilter } from '../values/filters.js';
import { COLUMNS, ID, joinBatches, project, sampleRows } from '../values/samples.js';
import { heldCases } from '../values/type-cases.js';
import { type Codec, ORIGIN } from './codec.js';
import type { FormatSubject } from './subject.js';

/** For a format that reads files by ranges. Its options should make blocks of a few hundred rows at most. */
export function* fileChecks(subject: FormatSubject, codec: Codec): Iterable<Check> {
  if (subject.singleColumn || codec.decoding.createDecoder({ columns: COLUMNS }).readFile === undefined) return;
  const rows = sampleRows(1000);

  async function read(
    bytes: Buffer,
    schema: DecodingSchema,
    job: JobContext,
    part: Partial<FilePart> = {},
  ): Promise<FileBatch[]> {
    const file = {
      name: ORIGIN,
      size: bytes.length,
      async read(offset: number, length: number): Promise<Uint8Array> {
        if (offset < 0 || offset + length > bytes.length) fail(`The range at ${offset} lies outside the file.`);
        return Uint8Array.prototype.slice.call(bytes, offset, offset + length);
      },
    };
    const decoder = codec.decoding.createDecoder(schema);
    const batches: FileBatch[] = [];
    for await (const batch of decoder.readFile?.(file, { start: 0, end: bytes.length, ...part }, job) ?? [])
      batches.push(batch);
    return batches;
  }

  yield check('gives each row of a file to one part, wherever it is cut', async (trial) => {
    const bytes = codec.writeStream([{ rows }], COLUMNS);
    const schema = { columns: COLUMNS, projection: [0, 2] };
    const blocks = new Set((await read(bytes, schema, trial.job())).map(({ position }) => position.offset));
    const cuts = [0, 1, bytes.length >> 1, ...[...blocks].flatMap((offset) => [offset, offset + 1]), bytes.length];
    const batches: FileBatch[] = [];
    for (const [i, end] of cuts.sort((a, b) => a - b).entries()) {
      if (i > 0) batches.push(...(await read(bytes, schema, trial.job(), { start: cuts[i - 1], end })));
    }
    expectRowsInOrder(joinBatches(batches).rows, project(rows, schema.projection), 'Reading the parts');
  });

  yield check('resumes a file from any position that it gave', async (trial) => {
    const bytes = codec.writeStream([{ rows }], COLUMNS);
    let taken = 0;
    for (const batch of await read(bytes, { columns: COLUMNS }, trial.job())) {
      taken += batch.rows.length;
      const position = throughJson(batch.position, 'A position');
      const rest = await read(bytes, { columns: COLUMNS }, trial.job(), { position });
      expectRowsInOrder(joinBatches(rest).rows, rows.slice(taken), `Resuming after ${taken} rows`);
    }
  });

  yield check('keeps every row that passes the filters', async (trial) => {
    for (const { name, type, values, expected } of heldCases(subject).filter((held) => isScalar(held.type))) {
      const columns = [ID, { name: 'v', type }];
      const operands = expected.filter((value) => value !== null).slice(0, 12);
      const single = filtersOn(1, operands);
      const joined = (['and', 'or'] as const).map(
        (kind): Filter => ({ kind, filters: [single[0], { kind: 'is-null', column: 1 }] }),
      );
      // Files of two values have bounds that filters can miss.
      for (let first = 0; first < values.length; first += 2) {
        const rowsOf = (all: RowData): RowData[] => all.slice(first, first + 2).map((value, id) => [id, value]);
        const bytes = codec.writeStream([{ rows: rowsOf(values) }], columns);
        for (const filter of [...single, ...joined]) {
          const passing = rowsOf(expected).filter((row) => holds(filter, row));
          if (passing.length === 0) continue;
          const kept = joinBatches(
            await read(bytes, { columns, projection: [0], filters: [filter] }, trial.job()),
          ).rows;
          const found = kept.filter(([id]) => passing.some((row) => row[0] === id));
          expectRowsInOrder(found, project(passing, [0]), `In a column of ${name}, ${showFilter(filter)}`);
        }
      }
    }
  });
}
