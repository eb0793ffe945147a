import { ChangelogMode, formatType, type Sink } from '@millrace/core';
import { type Check, check } from '../support/check.js';
import { expectRefusal, fail } from '../support/expect.js';
import { hasChanges, sampleChanges } from '../values/changelogs.js';
import { numbered, REGION, sampleRows } from '../values/samples.js';
import { showValue } from '../values/show.js';
import { heldCases } from '../values/type-cases.js';
import { writeBehindCheck } from './back-pressure.js';
import { ability, columnsWith, modeOf } from './plan.js';
import type { ConnectorSubject } from './subject.js';
import { commit, newSinkId, TestWriter, writeAll } from './test-writer.js';
import { TrialTable } from './trial-table.js';

const [FIRST, SECOND] = [sampleRows(20), sampleRows(20, 21)];

export function* sinkChecks(subject: ConnectorSubject, planned: Sink): Iterable<Check> {
  yield check('declares abilities that fit together', () => {
    if (!modeOf(planned, ChangelogMode.INSERT_ONLY).some((kind) => kind === '+I' || kind === '+U')) {
      fail('The sink takes no inserts.');
    }
    if (Object.keys(planned.metadata ?? {}).length > 0 && planned.withMetadata === undefined) {
      fail('There is metadata, but no withMetadata.');
    }
    if (
      subject.rows === 'discarded' &&
      (subject.connector.createSource !== undefined || planned.commit !== undefined)
    ) {
      fail('A connector that reads or commits cannot state that its rows are discarded.');
    }
  });

  yield* writingChecks(subject);
  yield* abilityChecks(subject, planned);
  yield writeBehindCheck(subject);

  yield check('stops waiting when it is cancelled', async (trial) => {
    const table = await TrialTable.create(trial, subject);
    const writer = await TestWriter.open(trial, table.sink());
    const writing = writer.write({ rows: sampleRows(3000, 1, 200) }).then(() => writer.flush());
    writer.job.cancel();
    await trial.expectToStop(writing, 'A cancelled write');
    const job = trial.job();
    const opening = TestWriter.open(trial, table.sink(), {}, job);
    job.cancel();
    await trial.expectToStop(opening, 'A cancelled open()');
  });
}

function* writingChecks(subject: ConnectorSubject): Iterable<Check> {
  const verb = subject.rows === 'discarded' ? 'takes' : 'stores';

  for (const { title, type, values, expected, refused } of heldCases(subject)) {
    yield check(`${verb} ${title}`, async (trial) => {
      const table = await TrialTable.create(trial, subject, columnsWith(type));
      for (const value of refused) {
        const write = (): Promise<void> => writeAll(trial, table.sink(), [{ rows: [[0, value]] }]);
        await expectRefusal(write, `The ${formatType(type)} ${showValue(value)}`);
      }
      await writeAll(trial, table.sink(), [{ rows: numbered(values) }]);
      await table.expectContent('Reading back', numbered(expected));
    });
  }

  yield check(`${verb} the rows of one job after another, and of a job with none`, async (trial) => {
    const table = await TrialTable.create(trial, subject);
    for (const rows of [FIRST, [], SECOND]) await writeAll(trial, table.sink(), [{ rows }]);
    await table.expectContent('Three jobs', [...FIRST, ...SECOND]);
  });

  yield check(`${verb} the rows of parallel writers`, async (trial) => {
    const table = await TrialTable.create(trial, subject);
    const id = newSinkId();
    const writers = await Promise.all(
      [0, 1].map((writer) => TestWriter.open(trial, table.sink(), { id, writer, writers: 2 })),
    );
    for (const [isLast, rows] of [
      [false, FIRST],
      [true, SECOND],
    ] as const) {
      await Promise.all(writers.map((writer, i) => writer.write({ rows: rows.slice(10 * i, 10 * i + 10) })));
      await commit(trial, table.sink(), ...(await Promise.all(writers.map((writer) => writer.prepare(isLast)))));
    }
    for (const writer of writers) await writer.close();
    await table.expectContent('Two writers', [...FIRST, ...SECOND]);
  });
}

function* abilityChecks(subject: ConnectorSubject, planned: Sink): Iterable<Check> {
  const mode = modeOf(planned, ChangelogMode.ALL);
  if (hasChanges(mode)) {
    yield check(`applies changes in order, as ${mode.join(', ')}`, async (trial) => {
      const table = await TrialTable.create(trial, subject);
      const { batches, result } = sampleChanges(mode);
      await writeAll(trial, table.sink(), batches.slice(0, 1));
      await writeAll(trial, table.sink(), batches.slice(1));
      await table.expectContent('Applying the changes', result);
    });
  }

  if (planned.commit === undefined && subject.rows !== 'discarded') {
    yield check('has handed over every row when a checkpoint has flushed it', async (trial) => {
      const table = await TrialTable.create(trial, subject);
      const writer = await TestWriter.open(trial, table.sink());
      await writer.write({ rows: FIRST });
      await writer.prepare();
      writer.job.cancel();
      await table.expectContent('A flush', FIRST);
    });
  }

  if (planned.withOverwrite !== undefined) {
    yield check('overwrites what the table held', async (trial) => {
      const table = await TrialTable.create(trial, subject);
      await writeAll(trial, table.sink(), [{ rows: FIRST }]);
      await writeAll(trial, ability(table.sink().withOverwrite?.(), 'withOverwrite'), [{ rows: SECOND }]);
      await table.expectContent('An overwrite', SECOND);
    });
  }

  if (planned.withStaticPartition !== undefined) {
    yield check('writes a static partition, and leaves the others alone', async (trial) => {
      const table = await TrialTable.create(trial, { ...subject, partitioned: true });
      const inRegion = (rows: typeof FIRST, region: string): typeof FIRST =>
        rows.filter((row) => row[REGION] === region);
      await writeAll(trial, table.sink(), [{ rows: FIRST }]);
      const east = ability(table.sink().withStaticPartition?.(['east']), 'withStaticPartition');
      await writeAll(trial, east.withOverwrite?.() ?? east, [{ rows: inRegion(SECOND, 'east') }]);
      const kept = east.withOverwrite === undefined ? FIRST : inRegion(FIRST, 'west');
      await table.expectContent('A static partition', [...kept, ...inRegion(SECOND, 'east')]);
    });
  }
}
