import { setTimeout as sleep } from 'node:timers/promises';
import type { Scan, Source } from '@millrace/core';
import { type Check, check } from '../support/check.js';
import type { Job } from '../support/trial.js';
import { hasChanges, isUpsert, materialize, sampleChanges } from '../values/changelogs.js';
import { differenceOf, expectRows } from '../values/compare-rows.js';
import { numbered, sampleRows } from '../values/samples.js';
import { heldCases } from '../values/type-cases.js';
import { readAheadCheck } from './back-pressure.js';
import { ability, columnsWith } from './plan.js';
import { allOf, pauseScan, splitsOf } from './read-scan.js';
import type { ConnectorSubject } from './subject.js';
import { TrialTable } from './trial-table.js';

export function* scanChecks(subject: ConnectorSubject, { changelogMode }: Source): Iterable<Check> {
  yield check('reads an empty table', async (trial) => {
    const table = await TrialTable.create(trial, subject);
    await table.expectScan(table.source(), 'The scan', []);
  });

  for (const { title, type, values, expected } of heldCases(subject)) {
    yield check(`${subject.rows === 'generated' ? 'generates' : 'reads'} ${title}`, async (trial) => {
      const table = await TrialTable.holding(trial, subject, numbered(values), columnsWith(type));
      await table.expectScan(table.source(), 'The scan', numbered(expected));
    });
  }

  if (hasChanges(changelogMode)) {
    yield check(`reads changes as ${changelogMode.join(', ')}`, async (trial) => {
      const table = await TrialTable.create(trial, subject);
      const { batches, result } = sampleChanges(changelogMode);
      for (const batch of batches) await table.insert([batch]);
      const byKey = isUpsert(changelogMode);
      const reading = await table.scan(table.source(), 0, table.types, {
        isEnough: (read) => differenceOf(materialize(read, byKey), result, '') === undefined,
      });
      expectRows(materialize(allOf(reading), byKey), result, 'Applying the changes');
    });
  }

  yield readAheadCheck(subject);

  yield check('lets go of everything when it is stopped after one batch', async (trial) => {
    const table = await TrialTable.holding(trial, subject, sampleRows(3000, 1, 200));
    await (await pauseScan(trial, ability(table.source().scan, 'scan'))).stop();
  });

  yield check('stops waiting when it is cancelled', async (trial) => {
    const table = await TrialTable.holding(trial, subject, sampleRows(10));
    // Before it starts, while it connects, and once it has caught up.
    for (const delay of [undefined, 0, 300]) {
      const job = trial.job();
      if (delay === undefined) job.cancel();
      const drained = drain(ability(table.source().scan, 'scan'), job);
      if (delay !== undefined)
        await Promise.race([drained, sleep(delay, undefined, { signal: job.signal }).catch(() => {})]);
      job.cancel();
      await trial.expectToStop(drained, 'A cancelled scan');
    }
  });
}

/** Leaves it to the signal alone to end what waits. */
async function drain(scan: Scan, job: Job): Promise<void> {
  const reads: Promise<void>[] = [];
  const unlessCancelled = (error: unknown): void => {
    if (!job.signal.aborted) throw error;
  };
  const read = async (batches: AsyncIterable<unknown>): Promise<void> => {
    for await (const _ of batches) if (job.signal.aborted) return;
  };
  try {
    for await (const split of splitsOf(scan, job)) {
      reads.push(read(scan.read(split, undefined, job)).catch(unlessCancelled));
      // Its failure is reported below.
      reads.at(-1)?.catch(() => {});
      if (job.signal.aborted) break;
    }
  } catch (error) {
    unlessCancelled(error);
  }
  await Promise.all(reads);
}
