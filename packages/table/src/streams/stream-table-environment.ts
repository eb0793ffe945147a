import type { Clock, Row } from '@millrace/core';
import { invalid } from '../api/arguments.js';
import { sessionOf } from '../api/environment-session.js';
import { EnvironmentSettings, newSession } from '../api/environment-settings.js';
import { isExpression, partsOf } from '../api/expression-parts.js';
import { isTable, relationIn } from '../api/relation.js';
import type { AnyRow, Term } from '../api/row-types.js';
import { type Schema, schemaParts } from '../api/schema.js';
import { type Table, tableOfQuery } from '../api/table.js';
import type { Session } from '../session/session.js';
import type { SettingValues } from '../settings/table-config.js';
import { TableEnvironment } from '../table-environment.js';
import { ChangelogMode, checkedMode } from './changelog-mode.js';
import { DataStream, type Element, streamParts } from './data-stream.js';
import type { CheckedFields, RowOfElements, RowOfFields, RowOfSchema } from './element-types.js';
import { Execution } from './execution.js';
import { choicesOf, queryByFields, queryBySchema } from './from-stream.js';
import type { StreamNode } from './nodes.js';
import { originOf, type StreamSource } from './sources.js';
import { executionOf, type StreamExecutionEnvironment } from './stream-execution-environment.js';
import { type Conversion, queryNode } from './to-stream.js';

type Settings = SettingValues | EnvironmentSettings;
type Input = { readonly '~row': unknown } | StreamSource<Element>;
type RowOf<S> = S extends { readonly '~row': infer R } ? R : S extends StreamSource<infer T> ? RowOfElements<T> : never;
type Rows<T> = DataStream<Row<T>, T>;

/** A TableEnvironment that turns streams into tables and back. A source can stand wherever a DataStream does. */
export class StreamTableEnvironment extends TableEnvironment {
  readonly #execution: Execution;

  private constructor(session: Session, execution: Execution) {
    super(session);
    this.#execution = execution;
    execution.sessions.push(session);
  }

  /** `settings` go over those of the stream environment. Without one, streams can be iterated but not executed. */
  static override create(
    environment: StreamExecutionEnvironment,
    settings?: Settings,
    options?: { readonly clock?: Clock },
  ): StreamTableEnvironment;
  static override create(settings?: Settings, options?: { readonly clock?: Clock }): StreamTableEnvironment;
  static override create(...args: readonly unknown[]): StreamTableEnvironment {
    const given = executionOf(args[0]);
    const execution = given ?? new Execution();
    const [settings = {}, { clock } = {}] = args.slice(given ? 1 : 0) as [Settings?, { readonly clock?: Clock }?];
    const session = newSession(settings, clock);
    const own = settings instanceof EnvironmentSettings ? settings.getConfiguration() : settings;
    for (const [key, value] of Object.entries({ ...execution.settings.given(), ...own }))
      session.settings.set(key, value);
    return new StreamTableEnvironment(session, execution);
  }

  /** A table that only inserts. A schema without physical columns adds to the elements' fields. */
  fromDataStream<S extends Input>(stream: S): Table<RowOf<S>>;
  fromDataStream<S extends Input, T>(stream: S, schema: Schema<T>): Table<RowOfSchema<RowOf<S>, T>>;
  fromDataStream<S extends Input, const E extends readonly Term[]>(
    stream: S,
    ...fields: CheckedFields<E, RowOf<S>>
  ): Table<RowOfFields<E, RowOf<S>>>;
  fromDataStream(stream: unknown, ...rest: readonly unknown[]): unknown {
    return this.#tableOf(stream, rest);
  }

  /** A table that each `Row` changes as its kind says. Upserts need a schema with a primary key. */
  fromChangelogStream<S extends Input>(stream: S): Table<RowOf<S>>;
  fromChangelogStream<S extends Input, T>(
    stream: S,
    schema: Schema<T>,
    changelogMode?: ChangelogMode,
  ): Table<RowOfSchema<RowOf<S>, T>>;
  fromChangelogStream(stream: unknown, schema?: Schema<unknown>, changelogMode = ChangelogMode.all()): unknown {
    return this.#tableBySchema(stream, schema, checkedMode(changelogMode));
  }

  override createTemporaryView(path: string, source: Table<unknown> | Input): Promise<void>;
  override createTemporaryView(path: string, stream: Input, schema: Schema<unknown>): Promise<void>;
  override createTemporaryView<S extends Input, const E extends readonly Term[]>(
    path: string,
    stream: S,
    ...fields: CheckedFields<E, RowOf<S>>
  ): Promise<void>;
  override createTemporaryView(path: string, source: unknown, ...rest: readonly unknown[]): Promise<void> {
    if (isTable(source) && rest.length > 0)
      throw invalid('Only a stream takes a schema or fields. A Table has select().');
    return super.createTemporaryView(path, isTable(source) ? (source as Table) : this.#tableOf(source, rest));
  }

  /** For a table that only inserts. One that updates is refused when the stream is run. */
  toDataStream<T>(table: Table<T>): Rows<T> {
    return this.#streamOf(table, { changelogMode: ChangelogMode.insertOnly() });
  }

  /** Each `Row` has its kind. `ChangelogMode.upsert()` leaves out the `-U` rows, by the schema's key if it has one. */
  toChangelogStream<T>(table: Table<T>): Rows<T>;
  toChangelogStream<T, S>(
    table: Table<T>,
    schema: Schema<S>,
    changelogMode?: ChangelogMode,
  ): Rows<[keyof S] extends [never] ? T : S>;
  toChangelogStream(table: Table<unknown>, schema?: Schema<unknown>, changelogMode?: ChangelogMode): unknown {
    return this.#streamOf(table, {
      schema: schema && schemaParts(schema),
      changelogMode: changelogMode && checkedMode(changelogMode),
    });
  }

  #tableOf(stream: unknown, rest: readonly unknown[]): Table<AnyRow> {
    if (rest.length <= 1 && !isExpression(rest[0])) {
      return this.#tableBySchema(stream, rest[0] as Schema | undefined, ChangelogMode.insertOnly());
    }
    const [session, node, choices] = [sessionOf(this), this.#nodeOf(stream), choicesOf(rest.map(partsOf))];
    return tableOfQuery(session, () => queryByFields(session, node, choices));
  }

  #tableBySchema(stream: unknown, schema: Schema<unknown> | undefined, changelogMode: ChangelogMode): Table<AnyRow> {
    const [session, node, parts] = [sessionOf(this), this.#nodeOf(stream), schema && schemaParts(schema)];
    return tableOfQuery(session, () => queryBySchema(session, node, changelogMode, parts));
  }

  #streamOf<T>(table: Table<T>, conversion: Conversion): Rows<T> {
    const session = sessionOf(this);
    return new DataStream(this.#execution, queryNode(session, relationIn(session, table), conversion));
  }

  #nodeOf(stream: unknown): StreamNode {
    return streamParts(stream)?.node ?? { kind: 'origin', origin: originOf(stream as StreamSource<unknown>) };
  }
}
