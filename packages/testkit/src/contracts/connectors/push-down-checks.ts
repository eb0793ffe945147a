import { type Filter, isString, type RowData, type Source } from '@millrace/core';
import { type Check, check } from '../support/check.js';
import { fail } from '../support/expect.js';
import { expectRows } from '../values/compare-rows.js';
import { filtersOn, holds, isScalar, showFilter } from '../values/filters.js';
import { numbered, project, REGION, sampleRows } from '../values/samples.js';
import { heldCases, TRICKY_TEXTS } from '../values/type-cases.js';
import { ability, columnsWith, planSource, tableContext } from './plan.js';
import { allOf } from './read-scan.js';
import type { ConnectorSubject } from './subject.js';
import { TrialTable } from './trial-table.js';

const ROWS = sampleRows(20);
const PROJECTIONS = [[0], [1], [0, 2], [1, 3], [3], [0, 1, 2, 3], []];

const SMALL: Filter = { kind: 'comparison', column: 2, operator: '<', value: 3 };
const EAST: Filter = { kind: 'comparison', column: REGION, operator: '=', value: 'east' };
const UNKNOWN: Filter = { kind: 'is-null', column: 2 };
const COMBINATIONS: readonly (readonly Filter[])[] = [
  [SMALL, EAST],
  [{ kind: 'or', filters: [SMALL, EAST] }],
  [{ kind: 'or', filters: [UNKNOWN, { kind: 'and', filters: [SMALL, EAST] }] }],
  [EAST, { kind: 'or', filters: [SMALL, UNKNOWN] }],
  ...filtersOn(REGION, ['east']).map((filter) => [filter]),
];

const projected = (source: Source, columns: readonly number[]): Source =>
  ability(source.withProjection?.(columns), 'withProjection');
const filtered = (source: Source, filters: readonly Filter[]): Source =>
  ability(source.withFilters?.(filters), 'withFilters');

export function* pushDownChecks(subject: ConnectorSubject, planned: Source): Iterable<Check> {
  if (planned.withProjection !== undefined) {
    yield check('gives just the projected columns, and leaves the source as it was', async (trial) => {
      const table = await TrialTable.holding(trial, subject, ROWS);
      const source = table.source();
      for (const columns of PROJECTIONS) {
        await table.expectScan(projected(source, columns), `The projection [${columns}]`, ROWS, ROWS, columns);
      }
      await table.expectScan(source, 'The source that was projected', ROWS);
    });
  }
  if (planned.withFilters !== undefined) yield* filterChecks(subject);
  if (planned.withLimit !== undefined) yield limitCheck(subject);
  if (Object.keys(planned.metadata ?? {}).length > 0) yield metadataCheck(subject);
}

function* filterChecks(subject: ConnectorSubject): Iterable<Check> {
  const kept = (rows: readonly RowData[], filters: readonly Filter[]): RowData[] =>
    rows.filter((row) => filters.every((filter) => holds(filter, row)));

  yield check('loses no row to combined filters, with or without a projection', async (trial) => {
    const table = await TrialTable.holding(trial, subject, ROWS);
    for (const filters of COMBINATIONS) {
      const source = filtered(table.source(), filters);
      const what = `The filter ${filters.map(showFilter).join(', ')}`;
      await table.expectScan(source, what, kept(ROWS, filters), ROWS);
      if (source.withProjection === undefined) continue;
      await table.expectScan(projected(source, [1]), `${what}, then a projection,`, kept(ROWS, filters), ROWS, [1]);
    }
  });

  // A source may take filters only to prune partitions, and these tables have none.
  const unpartitioned = planSource(subject, subject.options ?? {}, { ...tableContext(subject), partitionKeys: [] });
  if (unpartitioned.withFilters === undefined) return;
  for (const { name, type, values, expected } of heldCases(subject).filter((held) => isScalar(held.type))) {
    yield check(`loses no row to filters on ${name}`, async (trial) => {
      const table = await TrialTable.holding(trial, subject, numbered(values), columnsWith(type));
      const rows = numbered(expected);
      const known = expected.filter((value) => value !== null && !Number.isNaN(value));
      const pivots = isString(type)
        ? known.slice(0, TRICKY_TEXTS.length)
        : [known[0], known[known.length >> 1], known[known.length - 1]];
      for (const filter of filtersOn(1, [...new Set(pivots)])) {
        await table.expectScan(
          filtered(table.source(), [filter]),
          `The filter ${showFilter(filter)}`,
          kept(rows, [filter]),
          rows,
        );
      }
    });
  }
}

function limitCheck(subject: ConnectorSubject): Check {
  return check('gives as many rows as a limit asks for', async (trial) => {
    const table = await TrialTable.holding(trial, subject, ROWS);
    for (const limit of [0, 1, 7, ROWS.length + 1]) {
      const least = Math.min(limit, ROWS.length);
      const { rows } = allOf(await table.scan(ability(table.source().withLimit?.(limit), 'withLimit'), least));
      if (rows.length < least) fail(`The limit ${limit} gave only ${rows.length} of ${ROWS.length} rows.`);
      expectRows(table.comparable(rows), [], `The limit ${limit}`, table.comparable(ROWS));
    }
  });
}

function metadataCheck(subject: ConnectorSubject): Check {
  return check('adds metadata after the columns, in the order asked for', async (trial) => {
    const table = await TrialTable.holding(trial, subject, ROWS);
    const declared = Object.entries(table.source().metadata ?? {});
    for (const asked of [declared, declared.toReversed(), declared.slice(-1)]) {
      const source =
        table.source().withMetadata?.(asked.map(([key]) => key)) ?? fail('There is metadata, but no withMetadata.');
      const expectAfter = async (read: Source, columns: number[]): Promise<void> => {
        const types = [...columns.map((index) => table.types[index]), ...asked.map(([, type]) => type)];
        const physical = project(allOf(await table.scan(read, ROWS.length, types)).rows, [...columns.keys()]);
        expectRows(table.comparable(physical), table.comparable(project(ROWS, columns)), 'A scan with metadata');
      };
      await expectAfter(source, [0, 1, 2, 3]);
      if (source.withProjection !== undefined) await expectAfter(projected(source, [0, 2]), [0, 2]);
    }
  });
}
