import { defineConnector, quote, type TableContext } from '@millrace/core';
import { invalid, type KafkaOptions, kafkaOptions, unsupportedOptions } from './options/options.js';
import { kafkaSink } from './sink/kafka-sink.js';
import { kafkaSource } from './source/kafka-source.js';
import { type TableShape, type TopicTable, topicTable } from './topic-table.js';

export const kafkaConnector = defineConnector({
  identifier: 'kafka',
  options: kafkaOptions,
  unsupportedOptions,
  createSource: (options, table) => kafkaSource(tableOf(options, table), table, options),
  createSink: (options, table) => kafkaSink(tableOf(options, table), table, options['sink.partitioner']),
});

function tableOf(options: KafkaOptions, table: TableContext): TopicTable {
  const valueFormat = options.format ?? options['value.format'];
  if (valueFormat === undefined || (options.format && options['value.format'])) {
    throw invalid(`Table ${quote(table.name)} needs one of the options 'format' and 'value.format', and only one.`);
  }
  return topicTable(options, table, { key: keyOf(options, table), valueFormat, isUpsert: false });
}

function keyOf(options: KafkaOptions, { columns }: TableContext): TableShape['key'] {
  const { 'key.format': format, 'key.fields': fields } = options;
  if (format === undefined && fields === undefined) return undefined;
  if (format === undefined || fields === undefined)
    throw invalid("'key.format' and 'key.fields' must be set together.");
  const names = columns.map(({ name }) => name);
  const indexOf = (field: string, at: number): number => {
    if (fields.indexOf(field) !== at) throw invalid(`'key.fields' names ${quote(field)} twice.`);
    if (names.includes(field)) return names.indexOf(field);
    throw invalid(
      `'key.fields' names ${quote(field)}, which is no physical column.`,
      `Choose from ${names.map(quote).join(', ')}, with semicolons between them.`,
    );
  };
  return { format, columns: fields.map(indexOf) };
}
