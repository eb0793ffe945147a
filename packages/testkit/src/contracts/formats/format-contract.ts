import type { Batch, DecodingSchema, JobContext, Properties, StreamPosition } from '@millrace/core';
import { type Check, check, type RegisterTest, register } from '../support/check.js';
import { configure } from '../support/configure.js';
import { expectRefusal, expectSame, fail, refusalOf } from '../support/expect.js';
import { optionChecks } from '../support/option-checks.js';
import { hasChanges, isUpsert, materialize, sampleChanges } from '../values/changelogs.js';
import { expectRows, expectRowsInOrder } from '../values/compare-rows.js';
import { COLUMNS, joinBatches, project, sampleRows } from '../values/samples.js';
import { Codec, ORIGIN } from './codec.js';
import { fileChecks } from './file-checks.js';
import type { FormatSubject } from './subject.js';
import { typeChecks } from './type-checks.js';

export function formatContract(test: RegisterTest, subject: FormatSubject): void {
  const { format } = subject;
  const codec = new Codec(subject);
  const sample = sampleOf(subject);
  const plan = (options: Properties): void => {
    const values = configure(format, options);
    format.createEncodingFormat?.(values).createEncoder(sample.columns);
    format.createDecodingFormat?.(values).createDecoder(sample);
  };
  const checks = [
    ...optionChecks(format, subject, plan),
    ...statedLimitChecks(subject, codec),
    ...typeChecks(subject, codec),
    ...schemaChecks(subject, codec),
    ...streamChecks(subject, codec),
    ...fileChecks(subject, codec),
  ];
  register(test, `the ${format.identifier} format`, checks, subject.patience);
}

function sampleOf({ singleColumn }: FormatSubject): DecodingSchema & Batch {
  return singleColumn
    ? { columns: [COLUMNS[1]], rows: project(sampleRows(30), [1]) }
    : { columns: COLUMNS, rows: sampleRows(30) };
}

function* statedLimitChecks(subject: FormatSubject, codec: Codec): Iterable<Check> {
  if (subject.singleColumn) {
    yield check('refuses more than one column, as stated', async () => {
      await expectRefusal(() => codec.writeStream([], COLUMNS), 'Writing four columns');
      await expectRefusal(() => codec.decoding.createDecoder({ columns: COLUMNS }), 'Reading four columns');
    });
  }
  if (subject.withoutMessages) {
    yield check('refuses messages, as stated', async (trial) => {
      const sample = sampleOf(subject);
      await expectRefusal(() => codec.writeMessages(sample, sample.columns), 'Writing a message');
      await expectRefusal(() => codec.readMessages([Uint8Array.of(0)], sample, trial.job()), 'Reading a message');
    });
  }
}

function* schemaChecks(subject: FormatSubject, codec: Codec): Iterable<Check> {
  const { columns, rows } = sampleOf(subject);
  const roundTrips = (batch: Batch, schema: DecodingSchema, job: JobContext): Batch[] => [
    codec.readStream(codec.writeStream([batch], columns), schema, job),
    ...(subject.withoutMessages ? [] : [codec.readMessages(codec.writeMessages(batch, columns), schema, job)]),
  ];

  yield check('gives just the projected columns', (trial) => {
    for (const projection of subject.singleColumn ? [[], [0]] : [[], [0], [1, 2], [0, 3], [3]]) {
      for (const read of roundTrips({ rows }, { columns, projection }, trial.job())) {
        expectRowsInOrder(read.rows, project(rows, projection), `The projection [${projection}]`);
      }
    }
  });

  const keys = Object.keys(codec.decoding.metadata ?? {});
  if (keys.length > 0) {
    yield check('adds metadata after the columns, in the order asked for', (trial) => {
      for (const metadata of [keys, keys.toReversed()]) {
        for (const read of roundTrips({ rows }, { columns, projection: [0], metadata }, trial.job())) {
          expectRowsInOrder(project(read.rows, [0]), project(rows, [0]), 'Decoding with metadata');
        }
      }
    });
  }

  const mode = codec.encoding.changelogMode;
  if (hasChanges(mode)) {
    yield check(`carries changes as ${mode.join(', ')}`, (trial) => {
      const { batches, result } = sampleChanges(mode);
      for (const read of roundTrips(joinBatches(batches), { columns }, trial.job())) {
        expectRows(materialize(read, isUpsert(codec.decoding.changelogMode)), result, 'Applying the changes');
      }
    });
  }
}

function* streamChecks(subject: FormatSubject, codec: Codec): Iterable<Check> {
  const { columns, rows } = sampleOf(subject);
  const batches = [rows.slice(0, 1), [], rows.slice(1, 12), rows.slice(12)].map((some) => ({ rows: some }));

  yield check('carries a stream with no rows', (trial) => {
    expectRows(codec.readStream(codec.writeStream([], columns), { columns }, trial.job()).rows, [], 'Decoding');
  });

  yield check('resumes a stream from any position that it gave', (trial) => {
    // Enough for several blocks, in a format that has them.
    const many = Array.from({ length: 300 }, () => batches).flat();
    for (const [written, chunks] of [
      [batches, 200],
      [many, 7],
    ] as const) {
      const bytes = codec.writeStream(written, columns);
      const all = joinBatches(written).rows;
      const stops = new Map<number, readonly [StreamPosition, rows: number]>();
      const read = codec.readStream(bytes, { columns }, trial.job(), {
        chunkSize: Math.ceil(bytes.length / chunks),
        onPosition: (position, count) => void stops.set(position.offset, [position, count]),
      });
      expectRowsInOrder(read.rows, all, 'Decoding several batches');
      const [end] = [...stops.values()][stops.size - 1];
      for (const [from, count] of stops.values()) {
        let last = from;
        const rest = codec.readStream(bytes, { columns }, trial.job(), {
          from,
          onPosition: (position) => {
            last = position;
          },
        });
        expectRowsInOrder(rest.rows, all.slice(count), `Resuming from byte ${from.offset}`);
        expectSame(last, end, `After resuming from byte ${from.offset}, the last position`);
      }
    }
  });

  yield check('reads damaged input, or says where it is', async (trial) => {
    const job = { ...trial.job(), reportIgnored: () => {} };
    // Damage can make any value NULL, and it is the engine that enforces NOT NULL.
    const schema = { columns: columns.map(({ name, type }) => ({ name, type: { ...type, nullable: true } })) };
    const few = { rows: rows.slice(0, 3) };
    const expectExplained = async (read: () => unknown): Promise<void> => {
      const error = await refusalOf(read, 'Damaged input');
      if (error?.message.includes(ORIGIN) === false) fail(`This does not name the input's origin: ${error.message}`);
    };
    for (const bytes of damaged(codec.writeStream([few], schema.columns))) {
      await expectExplained(() => codec.readStream(bytes, schema, job));
    }
    const [message] = subject.withoutMessages ? [] : codec.writeMessages(few, schema.columns);
    for (const bytes of damaged(message ?? new Uint8Array(0))) {
      await expectExplained(() => codec.readMessages([bytes], schema, job));
    }
  });
}

/** Cut short at each byte, and with each byte changed. */
function* damaged(bytes: Uint8Array): Iterable<Uint8Array> {
  for (const at of bytes.keys()) {
    yield bytes.subarray(0, at);
    for (const byte of [0x00, 0x22, 0x7f, 0xff]) yield Uint8Array.from(bytes).fill(byte, at, at + 1);
  }
}
