import { type CatalogTable, Duration, type Field, quote } from '@millrace/core';
import type * as ast from '@millrace/sql';
import { checkDistinct } from '../schema/checks.js';
import { applyTableClauses } from '../schema/table-clauses.js';
import { TableDraft } from '../schema/table-draft.js';
import { anonymousTable, pathFrom } from '../session/pins.js';
import type { Session } from '../session/session.js';
import { checkText, invalid } from './arguments.js';
import type { AnyRow } from './row-types.js';
import { type Schema, schemaParts } from './schema.js';
import { propertiesFrom } from './syntax.js';

type OptionValue = string | number | bigint | boolean | Duration;
type Options = Readonly<Record<string, string>>;

/** CREATE TABLE without its name. */
export type TableParts = Partial<Omit<ast.CreateTable, 'kind' | 'name' | 'like' | 'query'>>;

function optionText(key: string, value: OptionValue): string {
  checkText(key, "An option's key");
  if (value instanceof Duration) return `${value.toMillis()} ms`;
  if (['string', 'number', 'bigint', 'boolean'].includes(typeof value)) return String(value);
  throw invalid(`The option ${quote(key)} must be text, a number, a boolean or a Duration.`);
}

/** A format and its options, whose keys leave out the format's name. */
export class FormatDescriptor {
  readonly #format: string;
  readonly #options: Options;

  /** @internal */
  constructor(format: string, options: Options) {
    checkText(format, "A format's name");
    this.#format = format;
    this.#options = options;
  }

  static forFormat(format: string): FormatDescriptorBuilder {
    return new FormatDescriptorBuilder(format);
  }

  getFormat(): string {
    return this.#format;
  }

  getOptions(): Record<string, string> {
    return { ...this.#options };
  }
}

class FormatDescriptorBuilder {
  readonly #format: string;
  readonly #options = new Map<string, string>();

  constructor(format: string) {
    this.#format = format;
  }

  option(key: string, value: OptionValue): this {
    this.#options.set(key, optionText(key, value));
    return this;
  }

  build(): FormatDescriptor {
    return new FormatDescriptor(this.#format, Object.fromEntries(this.#options));
  }
}

const tables = new WeakMap<object, TableParts>();

export function tableParts(descriptor: TableDescriptor<unknown>): TableParts {
  const parts = tables.get(descriptor);
  if (parts !== undefined) return parts;
  throw invalid('Expected a path or a TableDescriptor.', 'End TableDescriptor.forConnector(…) with build().');
}

/** What CREATE TABLE says of a table whose rows are `T`. */
export class TableDescriptor<out T = AnyRow> {
  declare readonly '~row': T;

  /** @internal */
  constructor(parts: TableParts) {
    tables.set(this, parts);
  }

  static forConnector(connector: string): TableDescriptorBuilder<AnyRow> {
    return new TableDescriptorBuilder<AnyRow>({}).option('connector', connector);
  }

  getOptions(): Record<string, string> {
    return Object.fromEntries((tableParts(this).options ?? []).map(({ key, value }) => [key, value]));
  }

  toBuilder(): TableDescriptorBuilder<T> {
    return new TableDescriptorBuilder(tableParts(this));
  }
}

class TableDescriptorBuilder<out T> {
  #parts: TableParts;

  constructor(parts: TableParts) {
    this.#parts = parts;
  }

  /** A table that is only written to may leave it out, and take the columns of its query. */
  schema<U>(schema: Schema<U>): TableDescriptorBuilder<U> {
    return this.#change(schemaParts(schema)) as TableDescriptorBuilder<unknown> as TableDescriptorBuilder<U>;
  }

  option(key: string, value: OptionValue): this {
    const others = (this.#parts.options ?? []).filter((option) => option.key !== key);
    return this.#change({ options: [...others, ...propertiesFrom({ [key]: optionText(key, value) })] });
  }

  /** `key` is the option that names the format, such as `value.format`. */
  format(...args: [format: string | FormatDescriptor] | [key: string, format: FormatDescriptor]): this {
    const [key, format] = args.length === 1 ? ['format', args[0]] : args;
    if (!(format instanceof FormatDescriptor)) return this.option(key, format);
    const name = format.getFormat();
    for (const [option, value] of Object.entries(format.getOptions())) {
      if (option.startsWith(`${name}.`))
        throw invalid(`The format's option ${quote(option)} must leave out ${quote(`${name}.`)}.`);
      this.option(`${key.replace(/format$/, '')}${name}.${option}`, value);
    }
    return this.option(key, name);
  }

  partitionedBy(...columns: readonly string[]): this {
    return this.#change({ partitionKeys: [...(this.#parts.partitionKeys ?? []), ...pathFrom(columns)] });
  }

  comment(comment: string): this {
    checkText(comment, 'A comment');
    return this.#change({ comment });
  }

  build(): TableDescriptor<T> {
    return new TableDescriptor(this.#parts);
  }

  #change(changes: TableParts): this {
    this.#parts = { ...this.#parts, ...changes };
    return this;
  }
}

export type { FormatDescriptorBuilder, TableDescriptorBuilder };

/** `fields` are the physical columns of a table whose parts declare none. */
export async function defineTable(
  session: Session,
  parts: TableParts,
  fields: readonly Field[] = [],
): Promise<CatalogTable> {
  const statement: ast.CreateTable = {
    ...{ kind: 'create-table', mode: 'CREATE', name: [], temporary: true, ifNotExists: false },
    ...{ columns: [], constraints: [], partitionKeys: [], options: [] },
    ...parts,
  };
  const derived = statement.columns.some(({ kind }) => kind === 'physical-column') ? [] : fields;
  const columns = [
    ...derived.map(({ name, type }) => ({ kind: 'physical-column' as const, name: { name }, type })),
    ...statement.columns,
  ];
  if (columns.length === 0) throw invalid('The TableDescriptor has no columns.', 'Give it a schema().');
  checkDistinct(columns.map(({ name }) => name));
  const draft = new TableDraft();
  for (const column of columns) draft.putColumn(column);
  applyTableClauses(draft, statement);
  return draft.finish(session.plannerContext());
}

export async function defineAnonymousTable(
  session: Session,
  parts: TableParts,
  fields?: readonly Field[],
): Promise<ast.Path> {
  const table = await defineTable(session, parts, fields);
  return anonymousTable(table.options.connector, table);
}
