import {
  type DecodingSchema,
  type FileBatch,
  type FilePart,
  isMillraceError,
  type JobContext,
  printable,
  type RowData,
  recordError,
  rejectRecord,
  type SeekableFile,
} from '@millrace/core';
import { Problem, problemOf } from '../problem.js';
import type { Zone } from '../time-zone.js';
import { fieldsNamed } from './file-schema.js';
import { type RowGroup, readFooter } from './footer.js';
import type { Range } from './input.js';
import { mayMatch } from './pruning.js';
import { RowAssembler } from './row-assembler.js';

export interface ReadPlan extends DecodingSchema {
  readonly zone: Zone;
  readonly batchRows: number;
}

/** Answer a Range with its bytes, and a batch with nothing. */
export type FileReading = Generator<Range | FileBatch, void, Buffer>;

/** Rows that are large come in smaller batches. */
const BATCH_BYTES = 1024 * 1024;
/** A row that is set aside has no bytes of its own. */
const NO_BYTES = new Uint8Array(0);

/** A position has the row group's start, the number of the next row in the file, and the file's size as its header. */
export function* readRows(
  { name, size }: Omit<SeekableFile, 'read'>,
  { start, end, position }: FilePart,
  { columns, projection, filters = [], zone, batchRows }: ReadPlan,
  context: JobContext,
): FileReading {
  const file = printable(name);
  let place = file;
  try {
    if (position !== undefined && position.header !== size) {
      throw new Problem('the file has changed since the job began to read it.', {
        hint: 'Put it back as it was, or start the job anew.',
      });
    }
    const { schema, rowGroups } = yield* readFooter(size);
    const nodes = fieldsNamed(
      schema,
      columns.map((column) => column.name),
    );
    const matches = columns.map((field, i) => ({ field, node: nodes[i] }));
    const assembler = new RowAssembler(projection?.map((index) => matches[index]) ?? matches, zone?.toShown);
    const taken = (position?.line ?? 1) - 1;
    for (const group of rowGroups) {
      if (group.start < start || group.start >= end || group.firstRow + group.rows <= taken) continue;
      place = `${file}, row group at byte ${group.start}`;
      // A checkpoint may count rows on from a position, so that must lead to the same group under any filters.
      if (group.start !== position?.offset) {
        if (!filters.every((filter) => mayMatch(filter, group, matches, zone !== undefined))) continue;
        yield { rows: [], position: { offset: group.start, line: group.firstRow + 1, header: size } };
      }
      const step = Math.min(batchRows, rowsThatFit(group, assembler));
      for (let done = 0; done < group.rows; ) {
        const goal = Math.min(done + step, group.rows);
        for (const cursor of assembler.cursors) yield* cursor.load(group, goal);
        const rows: RowData[] = [];
        for (; done < goal; done++) {
          const row = assembler.next();
          if (group.firstRow + done < taken) continue;
          if (row instanceof Problem) rejectRecord(context, NO_BYTES, `${file}, row ${group.firstRow + done + 1}`, row);
          else rows.push(row);
        }
        if (done === group.rows) for (const cursor of assembler.cursors) cursor.endGroup();
        const line = group.firstRow + done + 1;
        if (line > taken + 1) yield { rows, position: { offset: group.start, line, header: size } };
      }
    }
  } catch (thrown) {
    throw isMillraceError(thrown)
      ? thrown
      : recordError(place, problemOf(thrown, place === file ? 'its footer' : 'a page'));
  }
}

function rowsThatFit(group: RowGroup, { cursors }: RowAssembler): number {
  // A value takes room in memory even where the file needs less than a byte for it.
  const bytes = cursors
    .map(({ leaf }) => group.chunk(leaf))
    .reduce((sum, chunk) => sum + chunk.uncompressedBytes + 8 * chunk.values, 1);
  return Math.ceil((BATCH_BYTES * group.rows) / bytes);
}
