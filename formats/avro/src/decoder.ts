import { type Decoder, type DecodingSchema, MAX_RECORD_BYTES, type RowData } from '@millrace/core';
import { Input } from './binary/input.js';
import { rowReader } from './binary/row-reader.js';
import { ContainerReader } from './container/container-reader.js';
import { fromJson } from './json-encoding.js';
import type { AvroOptions } from './options.js';
import { Problem, reject } from './problem.js';
import { deriveSchema } from './schema/derive-schema.js';
import { parseSchema } from './schema/parse-schema.js';

/** A schema registry puts a zero first, and then a schema's id in four bytes, of which the first is zero too. */
function hasRegistryPrefix(message: Uint8Array): boolean {
  return message.length > 5 && message[0] === 0 && message[1] === 0;
}

/** A message is taken to have the table's own schema. A file says which it has. */
export function createAvroDecoder({ columns, projection }: DecodingSchema, options: AvroOptions): Decoder {
  const wanted = projection?.map((index) => columns[index]) ?? columns;
  const schema = parseSchema(deriveSchema(columns, options['timestamp_mapping.legacy']));
  const readRow = rowReader(schema, wanted);

  function read(message: Uint8Array): RowData {
    if (message.length > MAX_RECORD_BYTES) {
      throw new Problem(`the message is longer than the limit of ${MAX_RECORD_BYTES / 2 ** 20} MiB.`, {
        code: 'LIMIT_EXCEEDED',
      });
    }
    const input = new Input(options.encoding === 'json' ? fromJson(message, schema) : message);
    const row = readRow(input);
    // Bytes that are left over may be fields that the writer has added, but after such a prefix the row is nonsense.
    if (input.at < input.bytes.length && hasRegistryPrefix(message)) {
      throw new Problem(
        "the message is longer than the table's columns, and starts as those of a schema registry do.",
        {
          hint: "The 'avro' format reads bare messages that were written with the table's own columns.",
        },
      );
    }
    return row;
  }

  return {
    decodeMessage(message, out, origin, context) {
      try {
        out.add(read(message));
      } catch (thrown) {
        reject(thrown, message, origin(), context);
      }
    },
    openStream: (origin, context) => new ContainerReader(wanted, origin, context),
  };
}
