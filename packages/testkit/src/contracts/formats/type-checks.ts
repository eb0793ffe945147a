import { type Field, type LogicalType, type RowData, Types, type Value } from '@millrace/core';
import { type Check, check } from '../support/check.js';
import { expectRefusal } from '../support/expect.js';
import { expectRowsInOrder } from '../values/compare-rows.js';
import { showValue } from '../values/show.js';
import { heldCase, heldCases, refusedCases, TYPE_CASES } from '../values/type-cases.js';
import type { Codec } from './codec.js';
import type { FormatSubject } from './subject.js';

export function* typeChecks(subject: FormatSubject, codec: Codec): Iterable<Check> {
  const { format, singleColumn, streamReadsBack = (value) => [value] } = subject;
  // Between two others, a value that takes too much or too little is found out.
  const around = <T>(before: T, value: T, after: T): T[] => (singleColumn ? [value] : [before, value, after]);
  const columnsWith = (type: LogicalType): Field[] =>
    around({ name: 'a', type: Types.INT }, { name: 'v', type }, { name: 'z', type: Types.STRING });
  const rowsOf = (values: readonly Value[]): RowData[] => values.map((value) => around<Value>(1, value, 'z'));

  for (const { name, type } of refusedCases(subject)) {
    yield check(`refuses ${name}`, async () => {
      const columns = columnsWith(type);
      if (format.createEncodingFormat)
        await expectRefusal(() => codec.encoding.createEncoder(columns), `Writing ${name}`);
      if (format.createDecodingFormat)
        await expectRefusal(() => codec.decoding.createDecoder({ columns }), `Reading ${name}`);
    });
  }

  for (const { title, type, values, expected, refused } of subject.withoutMessages ? [] : heldCases(subject)) {
    yield check(`carries in messages ${title}`, async (trial) => {
      const columns = columnsWith(type);
      for (const value of refused) {
        await expectRefusal(
          () => codec.writeMessages({ rows: rowsOf([value]) }, columns),
          `Writing ${showValue(value)}`,
        );
      }
      const messages = codec.writeMessages({ rows: rowsOf(values) }, columns);
      expectRowsInOrder(codec.readMessages(messages, { columns }, trial.job()).rows, rowsOf(expected), 'Decoding');
    });
  }

  const refusesValue = (value: Value, type: LogicalType): boolean =>
    Boolean(subject.refusesValue?.(value, type) || subject.streamRefusesValue?.(value, type));
  for (const typeCase of TYPE_CASES.filter(({ type }) => !subject.refusesType?.(type))) {
    const { title, type, values, expected, refused } = heldCase(typeCase, { ...subject, refusesValue });
    yield check(`carries in streams ${title}`, async (trial) => {
      const columns = columnsWith(type);
      for (const value of refused) {
        await expectRefusal(
          () => codec.writeStream([{ rows: rowsOf([value]) }], columns),
          `Writing ${showValue(value)}`,
        );
      }
      const bytes = codec.writeStream([{ rows: rowsOf(values) }], columns);
      const rows = rowsOf(expected.flatMap((value) => streamReadsBack(value, type)));
      for (const chunkSize of [bytes.length, 1]) {
        const read = codec.readStream(bytes, { columns }, trial.job(), { chunkSize });
        expectRowsInOrder(read.rows, rows, `Decoding in chunks of ${chunkSize} bytes`);
      }
    });
  }
}
