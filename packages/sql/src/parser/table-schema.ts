import type {
  ColumnDefinition,
  Distribution,
  Identifier,
  PlacedColumn,
  TableConstraint,
  TableSchema,
  WatermarkDefinition,
} from '../ast/index.js';
import type { Cursor } from './cursor.js';
import { parseType } from './data-type.js';
import { parseExpression } from './expression.js';
import { parseBoundedInteger } from './integers.js';
import { parseIdentifier, parseIdentifierList, parsePath } from './names.js';
import { parseOptionalComment } from './properties.js';
import { parseString } from './strings.js';

const MAX_BUCKETS = 2 ** 31 - 1;

/** A bracketed list of columns, constraints and a watermark, or a single one. `placed` allows FIRST and AFTER. */
export function parseTableSchema(c: Cursor, { placed = false } = {}): TableSchema<PlacedColumn> {
  const columns: PlacedColumn[] = [];
  const constraints: TableConstraint[] = [];
  let watermark: WatermarkDefinition | undefined;
  const parseElement = (): void => {
    const { start } = c;
    if (c.at(')') && columns.length > 0) throw c.expected('a column', 'Remove the comma before the bracket.');
    if (c.at('WATERMARK', 'FOR')) {
      const isSecond = watermark !== undefined;
      watermark = parseWatermark(c);
      if (isSecond) throw c.errorFrom(start, 'VALIDATION', 'A table can have only one WATERMARK.');
    } else if (startsTableConstraint(c)) {
      constraints.push(parseConstraint(c, () => parseIdentifierList(c)));
    } else {
      const column = parseColumn(c, constraints);
      columns.push(placed ? c.node(start, { ...column, ...parsePlace(c) }) : column);
    }
  };
  if (c.at('(')) c.bracketedList(parseElement);
  else parseElement();
  return { columns, constraints, watermark };
}

/** Reads what follows DISTRIBUTED or DISTRIBUTION. */
export function parseDistribution(c: Cursor, start: number): Distribution {
  if (!c.at('INTO')) c.expect('BY');
  const isByColumns = !c.at('INTO');
  const algorithm = c.acceptOneOf('HASH', 'RANGE');
  const columns = isByColumns ? parseIdentifierList(c) : [];
  return c.node(start, { algorithm, columns, buckets: c.at('INTO') ? parseBucketCount(c) : undefined });
}

/** `INTO n BUCKETS` */
export function parseBucketCount(c: Cursor): number {
  c.expect('INTO');
  const buckets = parseBoundedInteger(c, 'The number of buckets', 1, MAX_BUCKETS);
  c.expect('BUCKETS');
  return buckets;
}

function parseWatermark(c: Cursor): WatermarkDefinition {
  const { start } = c;
  c.expect('WATERMARK', 'FOR');
  const column = parsePath(c);
  c.expect('AS');
  return c.node(start, { kind: 'watermark', column, expression: parseExpression(c) });
}

function startsTableConstraint(c: Cursor): boolean {
  if (!c.at('CONSTRAINT')) return c.at('PRIMARY', 'KEY') || c.at('UNIQUE', '(');
  return c.peek(2).key === 'PRIMARY' || c.peek(2).key === 'UNIQUE';
}

function parseConstraint(c: Cursor, parseColumns: () => Identifier[]): TableConstraint {
  const { start } = c;
  const name = c.accept('CONSTRAINT') ? parseIdentifier(c) : undefined;
  const type = c.expectOneOf('PRIMARY', 'UNIQUE') === 'PRIMARY' ? 'PRIMARY KEY' : 'UNIQUE';
  if (type === 'PRIMARY KEY') c.expect('KEY');
  const columns = parseColumns();
  const enforced = !c.accept('NOT');
  if (enforced) c.accept('ENFORCED');
  else c.expect('ENFORCED');
  return c.node(start, { kind: 'constraint', type, name, columns, enforced });
}

/** Adds a constraint that is written on the column to `constraints`. */
function parseColumn(c: Cursor, constraints: TableConstraint[]): ColumnDefinition {
  const { start } = c;
  const name = parseIdentifier(c);
  if (c.accept('AS')) {
    const expression = parseExpression(c);
    return c.node(start, { kind: 'computed-column', name, expression, comment: parseOptionalComment(c) });
  }
  const type = parseType(c);
  if (c.accept('METADATA')) {
    const key = c.accept('FROM') ? parseString(c) : undefined;
    const virtual = c.accept('VIRTUAL');
    return c.node(start, { kind: 'metadata-column', name, type, key, virtual, comment: parseOptionalComment(c) });
  }
  if (c.at('CONSTRAINT') || c.at('PRIMARY') || c.at('UNIQUE')) constraints.push(parseConstraint(c, () => [name]));
  return c.node(start, { kind: 'physical-column', name, type, comment: parseOptionalComment(c) });
}

export function parsePlace(c: Cursor): Pick<PlacedColumn, 'first' | 'after'> {
  if (c.accept('FIRST')) return { first: true };
  return c.accept('AFTER') ? { after: parseIdentifier(c) } : {};
}
