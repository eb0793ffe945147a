import {
  isAddition,
  type LogicalType,
  MillraceError,
  quote,
  type RowData,
  type RowKind,
  Types,
  type ValueMap,
} from '@millrace/core';
import { takesTopic } from '../options/options.js';
import { encodeHeaders, type OutgoingRecord } from '../records/batch-writer.js';
import type { MessagePart, TopicTable } from '../topic-table.js';

export const WRITABLE_METADATA: Readonly<Record<string, LogicalType>> = {
  topic: Types.STRING,
  headers: Types.map(Types.STRING, Types.BYTES),
  timestamp: Types.timestampLtz(3),
};

export interface RecordEncoder {
  /** The table's topic, if it has only one. */
  readonly onlyTopic: string | undefined;
  topicOf(row: RowData): string;
  /** `now` is the timestamp, unless the row has one. */
  encode(row: RowData, kind: RowKind, now: number): OutgoingRecord;
}

/** Encodes the part's columns of a row that is `width` wide. */
export function partEncoder(part: MessagePart, width: number): (row: RowData, kind: RowKind) => Uint8Array | null {
  const encoder = part.format.encoding().createEncoder(part.fields);
  const { columns } = part;
  if (columns.length === width && columns.every((column, index) => column === index)) {
    return (row, kind) => encoder.encodeMessage(row, kind);
  }
  return (row, kind) =>
    encoder.encodeMessage(
      columns.map((column) => row[column]),
      kind,
    );
}

export function createRecordEncoder(table: TopicTable, metadata: readonly string[]): RecordEncoder {
  const { options, columns, isUpsert } = table;
  const width = columns.length + metadata.length;
  const encodeKey = table.key && partEncoder(table.key, width);
  const encodeValue = partEncoder(table.value, width);
  const [topicAt, headersAt, timestampAt] = ['topic', 'headers', 'timestamp'].map((name) =>
    metadata.includes(name) ? columns.length + metadata.indexOf(name) : -1,
  );
  const onlyTopic = options.topic?.length === 1 ? options.topic[0] : undefined;
  return {
    onlyTopic,
    topicOf(row) {
      const topic = (topicAt < 0 ? null : (row[topicAt] as string | null)) ?? onlyTopic;
      if (topic === undefined) throw badRow("its 'topic' metadata is NULL, and the table has more than one topic");
      if (topic === onlyTopic || takesTopic(options, topic)) return topic;
      throw badRow(`its topic ${quote(topic)} is not among those of '${options.topic ? 'topic' : 'topic-pattern'}'`);
    },
    encode(row, kind, now) {
      const timestamp = timestampAt < 0 ? now : Number(row[timestampAt] ?? now);
      if (timestamp < 0) throw badRow("its 'timestamp' metadata is before 1970");
      return {
        key: encodeKey === undefined ? null : encodeKey(row, '+I'),
        value: !isUpsert ? encodeValue(row, kind) : isAddition(kind) ? encodeValue(row, '+I') : null,
        timestamp,
        headers: headersAt < 0 ? null : headerBytes(row[headersAt] as ValueMap | null),
      };
    },
  };
}

/** As in Flink, a header whose name or value is NULL is left out. */
function headerBytes(headers: ValueMap | null): Uint8Array | null {
  return headers && encodeHeaders([...headers].filter((entry) => !entry.includes(null)) as [string, Uint8Array][]);
}

function badRow(reason: string): MillraceError {
  return new MillraceError('BAD_RECORD', `A row cannot be written to Kafka: ${reason}.`);
}
