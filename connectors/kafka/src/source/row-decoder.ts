import { BatchBuilder, type JobContext, type RowData, type RowKind, rejectRecord, type Value } from '@millrace/core';
import type { TopicPartition } from '../client/partition.js';
import type { RecordCursor } from '../records/record-cursor.js';
import type { MessagePart, TopicTable } from '../topic-table.js';
import { FORMAT_PREFIX, RECORD_METADATA } from './record-metadata.js';

export interface Selection {
  readonly projection: readonly number[];
  readonly metadata: readonly string[];
  readonly unread?: readonly (readonly string[])[];
}

export interface Reading {
  readonly split: TopicPartition;
  readonly context: JobContext;
  /** Where the current record stands. */
  origin(): string;
}

/** Gives the function that turns one partition's records into rows. */
export type RowDecoder = (reading: Reading) => (record: RecordCursor, out: BatchBuilder) => void;

/** Decodes a key or a value, into rows of the selected columns that it holds. */
interface PartDecoder {
  /** Those columns, as indexes into the table's. */
  readonly columns: readonly number[];
  decode(message: Uint8Array | null, out: BatchBuilder, origin: () => string, context: JobContext): void;
}

function partDecoder(
  part: MessagePart,
  selected: readonly number[],
  metadata: readonly string[],
  unread?: Selection['unread'],
): PartDecoder {
  const projection = [...part.columns.keys()].filter((index) => selected.includes(part.columns[index]));
  const decoder = part.format.decoding().createDecoder({ columns: part.fields, projection, metadata, unread });
  // As in Flink, a missing message is NULL to the raw format, and no row to the others.
  const ofNothing = part.format.identifier === 'raw' ? projection.map(() => null) : undefined;
  return {
    columns: projection.map((index) => part.columns[index]),
    decode(message, out, origin, context) {
      if (message !== null) decoder.decodeMessage(message, out, origin, context);
      else if (ofNothing !== undefined) out.add(ofNothing);
    },
  };
}

type ColumnReader = (key: RowData | null, value: RowData | null, record: RecordCursor, split: TopicPartition) => Value;

const NO_KEY: readonly null[] = [null];
const KEYLESS = { message: 'the record has no key, so it belongs to no row.' };

export function createRowDecoder(table: TopicTable, { projection, metadata, unread }: Selection): RowDecoder {
  const formatMetadata = metadata.filter((name) => name.startsWith(FORMAT_PREFIX));
  const ownNames = formatMetadata.map((name) => name.slice(FORMAT_PREFIX.length));
  const values = partDecoder(table.value, projection, ownNames, unread);
  const keys = table.key && partDecoder(table.key, projection, []);
  if (keys === undefined && formatMetadata.length === metadata.length) {
    return ({ origin, context }) =>
      (record, out) =>
        values.decode(record.value, out, origin, context);
  }

  const fromValue =
    (at: number): ColumnReader =>
    (_, value) =>
      value === null ? null : value[at];
  const readers = [
    ...projection.map((column): ColumnReader => {
      const [inKey, inValue] = [keys?.columns.indexOf(column) ?? -1, values.columns.indexOf(column)];
      if (inKey < 0) return fromValue(inValue);
      return (key, value) => (value !== null && inValue >= 0 ? value[inValue] : key === null ? null : key[inKey]);
    }),
    ...metadata.map((name): ColumnReader => {
      if (formatMetadata.includes(name)) return fromValue(values.columns.length + formatMetadata.indexOf(name));
      const { read } = RECORD_METADATA[name];
      return (_key, _value, record, split) => read(record, split);
    }),
  ];
  const { isUpsert } = table;
  const valueHoldsKey = table.options['value.fields-include'] === 'ALL';

  return ({ split, origin, context }) => {
    const decoded = new BatchBuilder();
    const keyOrigin = (): string => `the key at ${origin()}`;
    const add = (
      key: RowData | null,
      value: RowData | null,
      kind: RowKind,
      record: RecordCursor,
      out: BatchBuilder,
    ): void => {
      const row: Value[] = new Array(readers.length);
      for (let i = 0; i < readers.length; i++) row[i] = readers[i](key, value, record, split);
      out.add(row, kind);
    };
    return (record, out) => {
      keys?.decode(record.key, decoded, keyOrigin, context);
      let keyRows: readonly (RowData | null)[] = decoded.take().rows;
      if (keyRows.length === 0) {
        // The format has counted or rejected a key that it could not read.
        if (keys !== undefined && record.key !== null && record.key.length > 0) return;
        if (isUpsert && (record.value === null || !valueHoldsKey)) {
          return rejectRecord(context, record.value ?? new Uint8Array(), origin(), KEYLESS);
        }
        keyRows = NO_KEY;
      }
      if (isUpsert && record.value === null) {
        for (const key of keyRows) add(key, null, '-D', record, out);
        return;
      }
      values.decode(record.value, decoded, origin, context);
      const { rows, kinds } = decoded.take();
      for (let i = 0; i < rows.length; i++) {
        for (const key of keyRows) add(key, rows[i], isUpsert ? '+U' : (kinds?.[i] ?? '+I'), record, out);
      }
    };
  };
}
