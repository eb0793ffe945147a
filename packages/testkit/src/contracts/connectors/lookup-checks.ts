import { isApproximate, type LookupReader, type RowData, type Source } from '@millrace/core';
import { type Check, check } from '../support/check.js';
import { fail } from '../support/expect.js';
import type { Job, Trial } from '../support/trial.js';
import { expectRows } from '../values/compare-rows.js';
import { isScalar } from '../values/filters.js';
import { numbered, project, REGION, sampleRows } from '../values/samples.js';
import { showValue } from '../values/show.js';
import { heldCases } from '../values/type-cases.js';
import { ability, columnsWith } from './plan.js';
import type { ConnectorSubject } from './subject.js';
import { TrialTable } from './trial-table.js';

const ROWS = sampleRows(40);
/** Out of order, with one twice and some that no row has. */
const IDS = [7, 999, 3, 7, -1, 40, 1].map((id) => [id]);

async function open(
  trial: Trial,
  source: Source,
  keyColumns: readonly number[],
  job: Job = trial.job(),
): Promise<LookupReader> {
  const reader = await ability(source.lookup, 'lookup').open(keyColumns, job);
  trial.onRelease(() => reader.close?.());
  return reader;
}

/** Asks for all keys in calls that overlap, each as large as the reader allows. */
async function expectAnswers(
  reader: LookupReader,
  keyColumns: readonly number[],
  keys: readonly RowData[],
  rows: readonly RowData[],
): Promise<void> {
  const size = reader.maxBatchSize ?? 1;
  const calls = Array.from({ length: Math.ceil(keys.length / size) }, (_, i) => keys.slice(i * size, (i + 1) * size));
  const answers = await Promise.all(calls.map((asked) => reader.lookup(asked)));
  for (const [call, asked] of calls.entries()) {
    if (answers[call].length !== asked.length) fail(`${asked.length} keys got ${answers[call].length} answers.`);
    for (const [i, key] of asked.entries()) {
      const matching = rows.filter((row) => showValue(project([row], keyColumns)[0]) === showValue(key));
      expectRows(answers[call][i], matching, `The key ${showValue(key).slice(0, 100)}`);
    }
  }
}

export function* lookupChecks(subject: ConnectorSubject, planned: Source): Iterable<Check> {
  yield check("answers each key, in the keys' order, in calls that overlap", async (trial) => {
    const reader = await open(trial, (await TrialTable.holding(trial, subject, ROWS)).source(), [0]);
    await Promise.all([IDS, project(ROWS, [0]), [[999]]].map((keys) => expectAnswers(reader, [0], keys, ROWS)));
  });

  if (!subject.keyed) {
    yield check('gives every row of a key of several columns', async (trial) => {
      const reader = await open(trial, (await TrialTable.holding(trial, subject, ROWS)).source(), [REGION, 2]);
      await expectAnswers(
        reader,
        [REGION, 2],
        [
          ['east', 2],
          ['west', 3],
          ['north', 2],
          ['west', 0],
        ],
        ROWS,
      );
    });
  }

  if (planned.withProjection !== undefined) {
    yield check('finds its key among the projected columns', async (trial) => {
      const source = (await TrialTable.holding(trial, subject, ROWS)).source();
      const [columns, keys] = subject.keyed
        ? [[0, 2], IDS]
        : [
            [2, REGION],
            [[3], [99]],
          ];
      const reader = await open(trial, ability(source.withProjection?.(columns), 'withProjection'), [0]);
      await expectAnswers(reader, [0], keys, project(ROWS, columns));
    });
  }

  for (const { title, type, values, expected } of heldCases(subject)) {
    const isKey = !subject.keyed && isScalar(type) && !isApproximate(type);
    yield check(`returns ${isKey ? 'and matches exactly ' : ''}${title}`, async (trial) => {
      const table = await TrialTable.holding(trial, subject, numbered(values), columnsWith(type));
      const rows = numbered(expected);
      await expectAnswers(await open(trial, table.source(), [0]), [0], project(rows, [0]), rows);
      const keys = project(rows, [1]).filter(([value]) => value !== null);
      if (isKey) await expectAnswers(await open(trial, table.source(), [1]), [1], keys, rows);
    });
  }

  yield check('stops waiting when it is cancelled', async (trial) => {
    const job = trial.job();
    const reader = await open(trial, (await TrialTable.holding(trial, subject, ROWS)).source(), [0], job);
    const calls = Promise.allSettled(IDS.map(async (key) => reader.lookup([key])));
    job.cancel();
    await trial.expectToStop(calls, 'A cancelled look-up');
  });
}
