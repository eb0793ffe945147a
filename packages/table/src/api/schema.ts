import { quote, type Row } from '@millrace/core';
import type * as ast from '@millrace/sql';
import { parseExpression } from '@millrace/sql';
import type { DataType } from '../schema/data-type.js';
import type { ResolvedSchema } from '../schema/resolved-schema.js';
import { pathFrom } from '../session/pins.js';
import { checkText, invalid } from './arguments.js';
import { logicalTypeOf, type TypeArgument } from './data-types.js';
import { checkWritable, partsOf } from './expression-parts.js';
import { placeOf } from './places.js';
import type { AnyRow, Plain, Resolve, Term } from './row-types.js';

type Adding<T, N extends string, V> = SchemaBuilder<Plain<T & { [K in N]: V }>>;
type Keyed<T, K> = SchemaBuilder<{ [P in keyof T]: P extends K ? Exclude<T[P], null> : T[P] }>;

const schemas = new WeakMap<object, ast.TableSchema>();

export function schemaParts(schema: Schema<unknown>): ast.TableSchema {
  const parts = schemas.get(schema);
  if (parts !== undefined) return parts;
  throw invalid('Expected a Schema.', 'End Schema.newBuilder() with build().');
}

/** The columns, key and watermark of a table whose rows are `T`. They are checked when the table is made. */
export class Schema<out T = AnyRow> {
  declare readonly '~row': T;

  /** @internal */
  constructor(parts: ast.TableSchema) {
    schemas.set(this, parts);
  }

  static newBuilder(): SchemaBuilder<Record<never, never>> {
    return new SchemaBuilder();
  }

  /** A schema that declares nothing, so that it is derived from a query or a stream. */
  static derived(): Schema<Record<never, never>> {
    return Schema.newBuilder().build();
  }
}

/** As in Flink, each method changes the builder and returns it. The row type follows the chain of calls. */
export class SchemaBuilder<T> {
  readonly #columns: ast.ColumnDefinition[] = [];
  readonly #constraints: ast.TableConstraint[] = [];
  #watermark: ast.WatermarkDefinition | undefined;

  column<N extends string, V = unknown>(name: N, type: TypeArgument<V>): Adding<T, N, V> {
    return this.#add({ kind: 'physical-column', name: identifier('column', name), type: logicalTypeOf(type) });
  }

  /** Takes an expression or SQL text. */
  columnByExpression<N extends string, V = unknown>(
    name: N,
    expression: Term<V> | string,
  ): Adding<T, N, Resolve<V, T>> {
    return this.#add({
      kind: 'computed-column',
      name: identifier('columnByExpression', name),
      expression: storable(expression, name),
    });
  }

  /** The key is the column's name unless it is given. A virtual column is read and not written. */
  columnByMetadata<N extends string, V = unknown>(
    name: N,
    type: TypeArgument<V>,
    keyOrVirtual?: string | boolean | null,
    virtual = false,
  ): Adding<T, N, V> {
    return this.#add({
      kind: 'metadata-column',
      name: identifier('columnByMetadata', name),
      type: logicalTypeOf(type),
      key: typeof keyOrVirtual === 'string' ? keyOrVirtual : undefined,
      virtual: keyOrVirtual === true || virtual,
    });
  }

  /** For the column that was added last. */
  withComment(comment: string): this {
    checkText(comment, 'A comment');
    const last = this.#columns.pop();
    if (last === undefined) throw invalid('withComment() must follow a column.');
    this.#columns.push({ ...last, comment });
    return this;
  }

  watermark(column: string, expression: Term | string): this {
    if (this.#watermark !== undefined) throw invalid('A table can have only one watermark.');
    this.#watermark = {
      kind: 'watermark',
      column: [identifier('watermark', column)],
      expression: storable(expression, column),
    };
    return this;
  }

  primaryKey<const K extends readonly string[]>(...columns: K): Keyed<T, K[number]> {
    return this.#addKey(undefined, columns);
  }

  primaryKeyNamed<const K extends readonly string[]>(name: string, ...columns: K): Keyed<T, K[number]> {
    return this.#addKey(identifier('primaryKeyNamed', name), columns);
  }

  fromSchema<U>(schema: Schema<U>): SchemaBuilder<Plain<T & U>> {
    const { columns, constraints, watermark } = schemaParts(schema);
    this.#constraints.push(...constraints);
    this.#watermark = watermark ?? this.#watermark;
    return this.#add(...columns);
  }

  fromRowDataType<U>(type: DataType<Row<U> | null>): SchemaBuilder<Plain<T & U>> {
    const row = logicalTypeOf(type);
    if (row.kind !== 'ROW') throw invalid(`fromRowDataType() takes a ROW, not ${String(type)}.`);
    return this.#add(
      ...row.fields.map(({ name, type }) => ({ kind: 'physical-column' as const, name: { name }, type })),
    );
  }

  fromFields(names: readonly string[], types: readonly TypeArgument[]): SchemaBuilder<T & AnyRow> {
    if (names.length !== types.length)
      throw invalid(`fromFields() has ${names.length} names for ${types.length} types.`);
    for (const [i, name] of names.entries()) this.column(name, types[i]);
    return this.#add();
  }

  /** Takes each column as a physical one. */
  fromResolvedSchema(schema: ResolvedSchema): SchemaBuilder<T & AnyRow> {
    return this.fromFields(schema.getColumnNames(), schema.getColumnDataTypes());
  }

  build(): Schema<T> {
    return new Schema({ columns: [...this.#columns], constraints: [...this.#constraints], watermark: this.#watermark });
  }

  #add<U>(...columns: readonly ast.ColumnDefinition[]): SchemaBuilder<U> {
    this.#columns.push(...columns);
    return this as SchemaBuilder<unknown> as SchemaBuilder<U>;
  }

  #addKey<U>(name: ast.Identifier | undefined, names: readonly string[]): SchemaBuilder<U> {
    if (names.length === 0) throw invalid('A primary key needs at least one column.');
    const columns = names.map((column) => identifier('primaryKey', column));
    this.#constraints.push({ kind: 'constraint', type: 'PRIMARY KEY', name, columns, enforced: false });
    return this.#add();
  }
}

function identifier(method: string, name: string): ast.Identifier {
  checkText(name, "A column's name");
  return { name, span: placeOf(method, { kind: 'name', path: pathFrom([name]) }) };
}

/** A table keeps its expressions as SQL text. */
function storable(expression: Term | string, column: string): ast.Expression {
  if (typeof expression === 'string') return parseExpression(expression, `column ${column}`);
  const { node } = partsOf(expression);
  checkWritable(node, `The expression for ${quote(column)}`);
  return { ...node, span: placeOf('Schema', node) };
}
