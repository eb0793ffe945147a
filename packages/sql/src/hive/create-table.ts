import type { CreateTable, Distribution, Identifier, PhysicalColumn, Property } from '../ast/index.js';
import type { Cursor } from '../parser/cursor.js';
import { parseType } from '../parser/data-type.js';
import { parseIfNotExists } from '../parser/existence.js';
import { parseIdentifier, parseIdentifierList, parsePath } from '../parser/names.js';
import { parseOptionalComment, parseProperties } from '../parser/properties.js';
import { parseQuery } from '../parser/recursion.js';
import { parseBucketCount } from '../parser/table-schema.js';
import { FILE_FORMAT, parseLocation, parseRowFormat, parseStoredAs } from './storage.js';

const SWITCH_BACK = "For Flink's CREATE TABLE, first SET 'table.sql-dialect' = 'default'.";

/** Reads what follows CREATE. */
export function parseHiveTable(c: Cursor, start: number): CreateTable {
  if (c.acceptOneOf('TEMPORARY', 'TRANSACTIONAL')) {
    throw c.unsupported(start, 'temporary or transactional Hive tables', SWITCH_BACK);
  }
  const external = c.node(c.start, { key: 'hive.is-external', value: String(c.accept('EXTERNAL')) });
  c.expect('TABLE');
  const head = {
    kind: 'create-table',
    dialect: 'hive',
    mode: 'CREATE',
    temporary: false,
    ifNotExists: parseIfNotExists(c),
    name: parsePath(c),
  } as const;
  const like = c.at('LIKE') ? c.node(c.next().start, { table: parsePath(c), options: [] }) : undefined;
  const columns = like === undefined && c.at('(') ? c.bracketedList(parseHiveColumn) : [];
  const comment = parseOptionalComment(c);
  const { partitionKeys, keyColumns } = parsePartitioning(c, columns.length === 0);
  const distribution = parseBuckets(c);
  const options = [external, ...parseStorage(c, like === undefined)];
  if (c.at('WITH')) throw c.expected('TBLPROPERTIES', SWITCH_BACK);
  if (like === undefined && columns.length === 0 && !c.at('AS')) throw c.expected('columns, LIKE, or AS and a query');
  const query = like === undefined && columns.length === 0 && c.accept('AS') ? parseQuery(c) : undefined;
  const schema = { columns: [...columns, ...keyColumns], constraints: [] };
  return c.node(start, { ...head, ...schema, comment, distribution, partitionKeys, options, like, query });
}

export function parseHiveColumn(c: Cursor): PhysicalColumn {
  const { start } = c;
  const refuse = (what: string): never => {
    c.next();
    throw c.unsupported(start, `${what} in a Hive table`, SWITCH_BACK);
  };
  if (c.at('WATERMARK', 'FOR')) refuse('a watermark');
  if (c.at('PRIMARY', 'KEY') || c.at('FOREIGN', 'KEY') || c.at('UNIQUE', '(') || c.at('CONSTRAINT'))
    refuse('constraints');
  const name = parseIdentifier(c);
  if (c.at('AS')) refuse('a computed column');
  const type = parseType(c);
  if (!type.nullable || ['PRIMARY', 'UNIQUE', 'CONSTRAINT', 'CHECK', 'DEFAULT'].includes(c.peek().key))
    refuse('constraints');
  if (c.at('METADATA')) refuse('a metadata column');
  return c.node(start, { kind: 'physical-column', name, type, comment: parseOptionalComment(c) });
}

/** The keys are further columns, unless a query gives the columns. */
function parsePartitioning(
  c: Cursor,
  onlyNames: boolean,
): { partitionKeys: Identifier[]; keyColumns: PhysicalColumn[] } {
  if (!c.accept('PARTITIONED')) return { partitionKeys: [], keyColumns: [] };
  c.expect('BY');
  if (onlyNames) return { partitionKeys: parseIdentifierList(c), keyColumns: [] };
  const keyColumns = c.bracketedList(parseHiveColumn);
  return { partitionKeys: keyColumns.map(({ name }) => name), keyColumns };
}

function parseBuckets(c: Cursor): Distribution | undefined {
  const { start } = c;
  if (c.accept('SKEWED')) throw c.unsupported(start, 'SKEWED BY');
  if (!c.accept('CLUSTERED', 'BY')) return undefined;
  const columns = parseIdentifierList(c);
  if (c.accept('SORTED')) throw c.unsupported(start, 'sorted buckets');
  return c.node(start, { algorithm: 'HASH', columns, buckets: parseBucketCount(c) });
}

function parseStorage(c: Cursor, needsFormat: boolean): Property[] {
  const rowFormat = parseRowFormat(c);
  const storedAs = parseStoredAs(c);
  if (needsFormat && storedAs.length === 0) storedAs.push(c.node(c.start, { key: FILE_FORMAT, value: 'textfile' }));
  return [...rowFormat, ...storedAs, ...parseLocation(c), ...(c.accept('TBLPROPERTIES') ? parseProperties(c) : [])];
}
