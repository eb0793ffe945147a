// Hive's clauses on storage become the options that Flink gives them, which a Hive catalog reads.
import type { Property } from '../ast/index.js';
import type { Cursor } from '../parser/cursor.js';
import { parseProperties } from '../parser/properties.js';
import { parseString } from '../parser/strings.js';

export const FILE_FORMAT = 'hive.storage.file-format';
const SERDE_PROPERTY = 'hive.serde.info.prop.';

/** The clauses of ROW FORMAT DELIMITED, in their order, with the properties that each sets. */
const DELIMITERS: readonly (readonly [words: string, ...keys: string[]])[] = [
  ['FIELDS TERMINATED BY', 'field.delim', 'serialization.format'],
  ['ESCAPED BY', 'escape.delim'],
  ['COLLECTION ITEMS TERMINATED BY', 'collection.delim'],
  ['MAP KEYS TERMINATED BY', 'mapkey.delim'],
  ['LINES TERMINATED BY', 'line.delim'],
  ['NULL DEFINED AS', 'serialization.null.format'],
];

/** The option `key`, whose value is the next string. */
function parseValueOf(c: Cursor, key: string): Property {
  return c.node(c.start, { key, value: parseString(c) });
}

/** Each of the rules below gives no options where its clause is missing. */
export function parseLocation(c: Cursor, key = 'hive.location-uri'): Property[] {
  return c.accept('LOCATION') ? [parseValueOf(c, key)] : [];
}

export function parseRowFormat(c: Cursor): Property[] {
  if (!c.accept('ROW')) return [];
  c.expect('FORMAT');
  if (c.expectOneOf('DELIMITED', 'SERDE') === 'SERDE') return parseSerde(c);
  return DELIMITERS.flatMap(([phrase, ...keys]) => {
    const [first, ...rest] = phrase.split(' ');
    if (!c.accept(first)) return [];
    c.expect(...rest);
    const { start } = c;
    const value = parseString(c);
    if (first === 'LINES' && value !== '\n' && value !== '10') {
      throw c.errorFrom(start, 'VALIDATION', "Hive's lines can end only with '\\n'.");
    }
    return keys.map((key) => c.node(start, { key: SERDE_PROPERTY + key, value }));
  });
}

/** Reads what follows SERDE. */
export function parseSerde(c: Cursor): Property[] {
  const serde = parseValueOf(c, 'hive.serde.lib.class.name');
  return [serde, ...(c.accept('WITH', 'SERDEPROPERTIES') ? parseSerdeProperties(c) : [])];
}

export function parseSerdeProperties(c: Cursor): Property[] {
  return parseProperties(c).map((property) => ({ ...property, key: SERDE_PROPERTY + property.key }));
}

export function parseStoredAs(c: Cursor): Property[] {
  const { start } = c;
  if (!c.accept('STORED')) return [];
  if (c.expectOneOf('AS', 'BY') === 'BY') throw c.unsupported(start, 'storage handlers');
  return parseFileFormat(c);
}

export function parseFileFormat(c: Cursor): Property[] {
  const { start } = c;
  const word = c.expectOneOf('TEXTFILE', 'PARQUET', 'ORC', 'AVRO', 'SEQUENCEFILE', 'RCFILE', 'INPUTFORMAT');
  if (word !== 'INPUTFORMAT') return [c.node(start, { key: FILE_FORMAT, value: word.toLowerCase() })];
  const input = parseValueOf(c, 'hive.stored.as.input.format');
  c.expect('OUTPUTFORMAT');
  return [input, parseValueOf(c, 'hive.stored.as.output.format')];
}
