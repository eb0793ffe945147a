import type { RowData, Scan } from '@millrace/core';
import { type Check, check } from '../support/check.js';
import { expectSame, fail } from '../support/expect.js';
import type { Trial } from '../support/trial.js';
import { expectRows, expectRowsInOrder } from '../values/compare-rows.js';
import { joinBatches, sampleRows } from '../values/samples.js';
import { ability } from './plan.js';
import { allOf, type Reading } from './read-scan.js';
import type { ConnectorSubject } from './subject.js';
import { TrialTable } from './trial-table.js';

/** Several megabytes in all, so that they come in more than one batch. */
const partOf = (index: number): RowData[] => sampleRows(1500, 1 + 1500 * index, 800);
const MAX_RESUMED_SPLITS = 3;

async function filledTable(trial: Trial, subject: ConnectorSubject): Promise<[TrialTable, RowData[]]> {
  const table = await TrialTable.create(trial, subject);
  const parts = [partOf(0), partOf(1)];
  for (const rows of parts) await table.insert([{ rows }]);
  return [table, parts.flat()];
}

const idsOf = (reading: Reading): string[] => reading.map(({ split }) => split.id).sort();

export function* resumeChecks(subject: ConnectorSubject, scan: Scan): Iterable<Check> {
  yield check('gives each row once, in the same splits every time, for any number of readers', async (trial) => {
    const [table, rows] = await filledTable(trial, subject);
    const read = async (readers: number): Promise<Reading> => {
      const reading = await table.scan(table.source(), rows.length, table.types, { readers });
      expectRows(table.comparable(allOf(reading).rows), table.comparable(rows), `A scan for ${readers} readers`);
      return reading;
    };
    await read(1);
    expectSame(idsOf(await read(4)), idsOf(await read(4)), 'In a second run, the list of splits');
  });

  if (subject.withoutPositions) {
    yield check('gives no positions, as stated', async (trial) => {
      const table = await TrialTable.holding(trial, subject, sampleRows(10));
      const batches = (await table.scan(table.source(), 10)).flatMap((read) => read.batches);
      if (batches.some(({ position }) => position !== undefined)) fail('The scan gives positions after all.');
    });
  } else {
    yield check('resumes from a position with no row lost or repeated', async (trial) => {
      const [table, rows] = await filledTable(trial, subject);
      const reading = await table.scan(table.source(), rows.length);
      const filled = reading.filter(({ batches }) => batches.some((batch) => batch.rows.length > 0));
      if (filled.length === 0) fail('The scan gave no rows.');
      for (const { split, batches } of filled.slice(0, MAX_RESUMED_SPLITS)) {
        const stops = batches.flatMap(({ position }, index) => (position === undefined ? [] : { position, index }));
        if (stops.length === 0) fail('The scan gave no position. If it cannot, state `withoutPositions`.');
        for (const { position, index } of new Set([stops[0], stops[stops.length >> 1], stops[stops.length - 1]])) {
          const rest = joinBatches(batches.slice(index + 1)).rows;
          const resumed = await table.scan(table.source(), rest.length, table.types, { from: { split, position } });
          const what = `Resuming '${split.id}' from ${JSON.stringify(position).slice(0, 200)}`;
          expectRows(table.comparable(allOf(resumed).rows), table.comparable(rest), what);
        }
      }
    });
  }

  if (scan.repeatable) {
    yield check('repeats its rows in the same order', async (trial) => {
      const [table, rows] = await filledTable(trial, subject);
      const read = async (): Promise<readonly RowData[]> => {
        const reading = await table.scan(table.source(), rows.length);
        return allOf(reading.toSorted((a, b) => a.split.id.localeCompare(b.split.id))).rows;
      };
      expectRowsInOrder(await read(), await read(), 'A second scan');
    });
  }

  if (scan.onCommit !== undefined) {
    yield check('takes note of a commit, twice', async (trial) => {
      const table = await TrialTable.holding(trial, subject, sampleRows(10));
      const source = table.source();
      const reached = (await table.scan(source, 10)).flatMap(({ split, batches }) => {
        const position = batches.findLast((batch) => batch.position !== undefined)?.position;
        return position === undefined ? [] : { split, position };
      });
      for (const told of [source, table.source()]) await ability(told.scan, 'scan').onCommit?.(reached, trial.job());
    });
  }
}
