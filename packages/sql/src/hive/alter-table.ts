import type { AlterTable, AlterTableAction, NewPartition, Property } from '../ast/index.js';
import { parseRequiredPartition, parseTableAction } from '../parser/alter.js';
import type { Cursor } from '../parser/cursor.js';
import { parseIfExists, parseIfNotExists } from '../parser/existence.js';
import { parseIdentifier, parsePath } from '../parser/names.js';
import { parsePartition, parseProperties } from '../parser/properties.js';
import { parseString } from '../parser/strings.js';
import { parsePlace } from '../parser/table-schema.js';
import { parseHiveColumn } from './create-table.js';
import { parseFileFormat, parseLocation, parseSerde, parseSerdeProperties } from './storage.js';

/** Reads what follows ALTER TABLE. */
export function parseHiveAlterTable(c: Cursor, start: number): AlterTable {
  return c.node(start, { kind: 'alter-table', ifExists: parseIfExists(c), name: parsePath(c), action: parseAction(c) });
}

function parseAction(c: Cursor): AlterTableAction {
  const { start } = c;
  if (c.at('PARTITION')) {
    const partition = parsePartition(c);
    if (c.accept('RENAME')) throw c.unsupported(start, 'renaming a partition');
    c.expect('SET');
    return c.node(start, { kind: 'set-partition-options', partition, options: parseSetting(c) });
  }
  if (c.accept('SET')) return c.node(start, { kind: 'set-options', options: parseSetting(c) });
  if (c.accept('UNSET')) {
    c.expect('TBLPROPERTIES');
    parseIfExists(c);
    // The catalog shows a property that is no option under a prefix.
    const keys = c.bracketedList(parseString).flatMap((key) => [key, `hive.property.${key}`]);
    return c.node(start, { kind: 'reset-options', keys });
  }
  if (c.accept('ADD', 'COLUMNS'))
    return withoutCascade(c, { kind: 'add-schema', columns: c.bracketedList(parseHiveColumn) }, start);
  if (c.accept('ADD')) return parseAddPartitions(c, start);
  if (c.accept('CHANGE')) return parseChangeColumn(c, start);
  if (c.accept('REPLACE', 'COLUMNS'))
    throw c.unsupported(start, 'REPLACE COLUMNS', 'Add, change or drop them one by one.');
  return parseTableAction(c);
}

/** Reads what follows SET. */
function parseSetting(c: Cursor): Property[] {
  if (c.at('LOCATION')) return parseLocation(c);
  const word = c.expectOneOf('TBLPROPERTIES', 'SERDEPROPERTIES', 'SERDE', 'FILEFORMAT', 'LOCATION');
  if (word === 'TBLPROPERTIES') return parseProperties(c);
  return word === 'SERDE' ? parseSerde(c) : word === 'FILEFORMAT' ? parseFileFormat(c) : parseSerdeProperties(c);
}

function parseAddPartitions(c: Cursor, start: number): AlterTableAction {
  const ifNotExists = parseIfNotExists(c);
  const partitions: NewPartition[] = [];
  do partitions.push(c.node(c.start, { partition: parseRequiredPartition(c), options: parseLocation(c) }));
  while (c.accept(',') || c.at('PARTITION'));
  return c.node(start, { kind: 'add-partitions', ifNotExists, partitions });
}

function parseChangeColumn(c: Cursor, start: number): AlterTableAction {
  c.accept('COLUMN');
  const old = parseIdentifier(c);
  const column = parseHiveColumn(c);
  if (column.name.name !== old.name) {
    throw c.unsupported(start, 'a new name in CHANGE COLUMN', 'Write ALTER TABLE … RENAME old TO new.');
  }
  return withoutCascade(c, { kind: 'modify-schema', columns: [{ ...column, ...parsePlace(c) }] }, start);
}

type ColumnChange = Omit<Extract<AlterTableAction, { kind: 'add-schema' | 'modify-schema' }>, 'constraints'>;

function withoutCascade(c: Cursor, change: ColumnChange, start: number): AlterTableAction {
  if (c.acceptOneOf('RESTRICT', 'CASCADE') !== 'CASCADE') return c.node(start, { ...change, constraints: [] });
  throw c.unsupported(start, 'CASCADE here', "Leave it out: Millrace reads every partition with the table's columns.");
}
