import { type ChangelogMode, type Field, type Format, MillraceError, quote, type TableContext } from '@millrace/core';
import { type CommonOptions, invalid } from './options/options.js';

/** The key or the value of a table's records. */
export interface MessagePart {
  readonly format: Format;
  /** Indexes into the table's columns, in the part's own order. */
  readonly columns: readonly number[];
  /** Those columns, under the names that the format sees. */
  readonly fields: readonly Field[];
}

/** How a table's rows lie in Kafka. */
export interface TopicTable {
  readonly options: CommonOptions;
  readonly columns: readonly Field[];
  readonly key: MessagePart | undefined;
  readonly value: MessagePart;
  /** A record replaces the row of its key, and one without a value deletes it. */
  readonly isUpsert: boolean;
}

export interface TableShape {
  readonly key: Omit<MessagePart, 'fields'> | undefined;
  readonly valueFormat: Format;
  readonly isUpsert: boolean;
}

export function topicTable(options: CommonOptions, table: TableContext, shape: TableShape): TopicTable {
  const { columns } = table;
  const { key, valueFormat, isUpsert } = shape;
  if ((options.topic === undefined) === (options['topic-pattern'] === undefined)) {
    throw invalid(`Table ${quote(table.name)} needs one of the options 'topic' and 'topic-pattern', and only one.`);
  }
  if (table.partitionKeys.length > 0) {
    throw new MillraceError('VALIDATION', `Table ${quote(table.name)} is in Kafka, and cannot be PARTITIONED BY.`, {
      hint: "A record's key chooses its partition.",
    });
  }
  const prefix = options['key.fields-prefix'] ?? '';
  const holdsKey = options['value.fields-include'] === 'ALL';
  if (prefix !== '' && holdsKey) {
    throw invalid("'key.fields-prefix' needs 'value.fields-include' = 'EXCEPT_KEY', so that no fields overlap.");
  }
  const withoutPrefix = ({ name, ...field }: Field): Field => {
    if (name.startsWith(prefix)) return { ...field, name: name.slice(prefix.length) };
    throw invalid(`The key column ${quote(name)} does not start with ${quote(prefix)}, the 'key.fields-prefix'.`);
  };
  const valueColumns = [...columns.keys()].filter((index) => holdsKey || !key?.columns.includes(index));
  return {
    options,
    columns,
    key: key && { ...key, fields: key.columns.map((index) => withoutPrefix(columns[index])) },
    value: { format: valueFormat, columns: valueColumns, fields: valueColumns.map((index) => columns[index]) },
    isUpsert,
  };
}

type Direction = 'decoding' | 'encoding';

function isChangeData(format: Format, direction: Direction): boolean {
  const mode: ChangelogMode | undefined = format[direction]().changelogMode;
  return mode?.some((kind) => kind !== '+I') === true;
}

export function checkFormats({ key, value, isUpsert }: TopicTable, table: TableContext, direction: Direction): void {
  const refuse = (message: string, hint?: string): never => {
    throw new MillraceError('VALIDATION', message, { hint });
  };
  const name = quote(value.format.identifier);
  if (key !== undefined && isChangeData(key.format, direction)) {
    refuse(`'key.format' cannot be ${quote(key.format.identifier)}, which is a format for changes.`);
  }
  if (isChangeData(value.format, direction)) {
    if (isUpsert)
      refuse(`'value.format' cannot be ${name}, which is a format for changes.`, "Use the connector 'kafka'.");
  } else if (!isUpsert && table.primaryKey.length > 0) {
    refuse(
      `Table ${quote(table.name)} cannot have a PRIMARY KEY, since its format ${name} holds only inserts.`,
      "Use the connector 'upsert-kafka', or a format for changes.",
    );
  }
}
