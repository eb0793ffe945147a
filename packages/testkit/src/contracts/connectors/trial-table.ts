import type { Batch, Field, LogicalType, Properties, RowData, Sink, Source, TableContext } from '@millrace/core';
import { eventually } from '../support/expect.js';
import type { Trial } from '../support/trial.js';
import { isUpsert, materialize } from '../values/changelogs.js';
import { differenceOf, expectRows } from '../values/compare-rows.js';
import { expectWellFormed } from '../values/form.js';
import { project } from '../values/samples.js';
import { ability, planSink, planSource, tableContext } from './plan.js';
import { allOf, type Reading, type ReadPlan, readScan } from './read-scan.js';
import type { ConnectorSubject, TestTable } from './subject.js';
import { writeAll } from './test-writer.js';

/** A table that lives for one check. */
export class TrialTable {
  readonly types: readonly LogicalType[];
  readonly #trial: Trial;
  readonly #subject: ConnectorSubject;
  readonly #context: TableContext;
  readonly #table: TestTable;

  private constructor(trial: Trial, subject: ConnectorSubject, context: TableContext, table: TestTable) {
    this.types = context.columns.map(({ type }) => type);
    this.#trial = trial;
    this.#subject = subject;
    this.#context = context;
    this.#table = table;
  }

  static async create(trial: Trial, subject: ConnectorSubject, columns?: readonly Field[]): Promise<TrialTable> {
    const context = tableContext(subject, columns);
    const table = (await trial.fixture(() => subject.createTable?.(context))) ?? {};
    trial.onDrop(() => table.drop?.());
    return new TrialTable(trial, subject, context, table);
  }

  static async holding(
    trial: Trial,
    subject: ConnectorSubject,
    rows: readonly RowData[],
    columns?: readonly Field[],
  ): Promise<TrialTable> {
    const table = await TrialTable.create(trial, subject, columns);
    await table.insert([{ rows }]);
    return table;
  }

  /** Each call gives a new one, as a new process would have. */
  source(more?: Properties): Source {
    return planSource(this.#subject, this.#options(more), this.#context);
  }

  sink(more?: Properties): Sink {
    return planSink(this.#subject, this.#options(more), this.#context);
  }

  async insert(batches: Iterable<Batch>): Promise<void> {
    const table = this.#table;
    if (table.insert === undefined) return writeAll(this.#trial, this.sink(table.writeOptions), batches);
    for (const batch of batches) await this.#trial.fixture(() => table.insert?.(batch));
  }

  /** Reads a scan whose rows have `types`, and which gives at least `count`. */
  async scan(source: Source, count: number, types = this.types, plan?: Partial<ReadPlan>): Promise<Reading> {
    const isEnough = ({ rows }: Batch): boolean => rows.length >= count;
    const reading = await readScan(this.#trial, ability(source.scan, 'scan'), { isEnough, ...plan });
    for (const batch of reading.flatMap(({ batches }) => batches)) expectWellFormed(batch, types, source.changelogMode);
    return reading;
  }

  /** What can be compared of rows that hold these of the table's columns. A generator repeats only its ids. */
  comparable(rows: readonly RowData[], columns = [0]): readonly RowData[] {
    return this.#subject.rows === 'generated' ? project(rows, columns[0] === 0 ? [0] : []) : rows;
  }

  /** Fails unless a scan of these columns gives all rows that are `needed`, and none but those `allowed`. */
  async expectScan(
    source: Source,
    what: string,
    needed: readonly RowData[],
    allowed = needed,
    columns = [...this.types.keys()],
  ): Promise<void> {
    const reading = await this.scan(
      source,
      needed.length,
      columns.map((index) => this.types[index]),
    );
    const narrowed = (rows: readonly RowData[]): readonly RowData[] => this.comparable(project(rows, columns), columns);
    expectRows(this.comparable(allOf(reading).rows, columns), narrowed(needed), what, narrowed(allowed));
  }

  /** Fails unless a reader comes to see the rows that are `needed`, and none but those `allowed`. */
  async expectContent(what: string, needed: readonly RowData[], allowed = needed): Promise<void> {
    if (this.#subject.rows === 'discarded') return;
    const problemOf = (rows: readonly RowData[]): string | undefined => differenceOf(rows, needed, what, allowed);
    await eventually(
      async () => problemOf(await this.#content((rows) => problemOf(rows) === undefined)),
      this.#trial.patience,
    );
  }

  async #content(isEnough: (rows: readonly RowData[]) => boolean): Promise<RowData[]> {
    const read = await this.#trial.fixture(() => this.#table.read?.());
    if (read !== undefined) return materialize(read, this.#subject.keyed === true && read.kinds !== undefined);
    const source = this.source(this.#table.readOptions);
    const tableOf = (batch: Batch): RowData[] => materialize(batch, isUpsert(source.changelogMode));
    return tableOf(allOf(await this.scan(source, 0, this.types, { isEnough: (batch) => isEnough(tableOf(batch)) })));
  }

  #options(more?: Properties): Properties {
    return { ...this.#subject.options, ...this.#table.options, ...more };
  }
}
