import { type Options, option, timeZoneOf } from '@millrace/core';
import { FUNCTION_SETTINGS } from './function-settings.js';
import { JOB_SETTINGS } from './job-settings.js';

/** Flink refuses these: `UTC+8` means the opposite in POSIX, and `CST` is three zones. */
const AMBIGUOUS_ZONE = /^(?:(?:UTC?)?[+-].*|(?!UTC|UCT|GMT|CET|EET|MET|WET|PRC|ROK)[a-z]{3})$/i;

const timeZone = option.custom(
  'time zone',
  "a region, such as 'Europe/Berlin', or an offset, such as 'GMT+08:00'",
  (text) => {
    const name = text.trim();
    if (AMBIGUOUS_ZONE.test(name)) return undefined;
    if (name !== 'default') timeZoneOf(name);
    return name;
  },
);
const runtimeMode = option.oneOf('streaming', 'batch');
const columnWidth = option.integer(4, 100_000);
const outputMode = option.oneOf('ORDERED', 'ALLOW_UNORDERED');
const batchSize = option.integer(1, 1_000_000);
const notNullEnforcer = option.oneOf('ERROR', 'DROP');
const lengthEnforcer = option.oneOf('IGNORE', 'TRIM_PAD', 'ERROR');
const materialization = option.oneOf('NONE', 'AUTO', 'FORCE');
const phaseStrategy = option.oneOf('AUTO', 'ONE_PHASE', 'TWO_PHASE');
const dialect = option.oneOf('default', 'hive');
const resultMode = option.oneOf('table', 'changelog', 'tableau');

const HONOURED = {
  'execution.runtime-mode': runtimeMode({
    description: 'A streaming job sends every change. A batch job reads bounded input and sends final results only.',
    default: 'streaming',
  }),
  'execution.target': option.string({
    description: "Where jobs run: 'local' is this process, and any other name is that of an installed target.",
    default: 'local',
  }),
  'pipeline.auto-watermark-interval': option.duration({
    description: 'How much a watermark must gain, or the wall clock pass, before it is sent. 0 sends every gain.',
    default: '200 ms',
  }),
  'sql-client.execution.max-table-result.rows': option.integer(1)({
    description: 'The most rows that the result modes table and changelog keep. The oldest go first.',
    default: '1000000',
  }),
  'sql-client.execution.result-mode': resultMode({
    description: "How the prompt shows a query's rows. A script's are printed as --output says.",
    default: 'table',
  }),
  'table.display.max-column-width': columnWidth({
    description: "The width of a printed query's columns of text and nested values. Longer values are cut.",
    default: '30',
  }),
  'table.dml-sync': option.boolean({
    description: 'Makes an INSERT return only when its job has ended.',
    default: 'false',
  }),
  'table.dynamic-table-options.enabled': option.boolean({ description: 'Allows the OPTIONS hint.', default: 'true' }),
  'table.exec.async-lookup.buffer-capacity': option.integer(1)({
    description: 'The most look-ups that a lookup join has under way at once.',
    default: '100',
  }),
  'table.exec.async-lookup.output-mode': outputMode({
    description: 'Whether a lookup join may send rows in the order in which their look-ups end.',
    default: 'ORDERED',
  }),
  'table.exec.async-lookup.timeout': option.duration({
    description: 'How long a look-up may take before the job fails.',
    default: '3 min',
  }),
  'table.exec.batch-size': batchSize({
    description: 'The most rows that a source hands on at once. It changes speed, not results.',
    millraceOnly: true,
    default: '1024',
  }),
  'table.exec.mini-batch.allow-latency': option.duration({
    description: 'The longest that mini-batch holds a change back. Mini-batch needs more than 0.',
    default: '0 ms',
  }),
  'table.exec.mini-batch.enabled': option.boolean({
    description: 'Folds the changes of aggregates, deduplication, Top-N and joins. Final results are the same.',
    default: 'false',
  }),
  'table.exec.mini-batch.size': option.integer(-1)({
    description: 'The most rows that an operator takes into one mini-batch. Below 1, it is 50,000.',
    default: '-1',
  }),
  'table.exec.sink.not-null-enforcer': notNullEnforcer({
    description: "What becomes of a row with NULL in a sink's NOT NULL column.",
    default: 'ERROR',
  }),
  'table.exec.sink.type-length-enforcer': lengthEnforcer({
    description: "What becomes of text and bytes that do not have the length of a sink's column.",
    default: 'IGNORE',
  }),
  'table.exec.sink.upsert-materialize': materialization({
    description: "Whether changes that may reach a sink out of its key's order are put right first, which takes state.",
    default: 'AUTO',
  }),
  'table.exec.source.cdc-events-duplicate': option.boolean({
    description: 'Says that a source of changes may repeat them, so that they are made unique by the primary key.',
    default: 'false',
  }),
  'table.exec.source.idle-timeout': option.duration({
    description: 'How long a source may be silent before it stops holding the watermark back. 0 is for ever.',
    default: '0 ms',
  }),
  'table.exec.state.ttl': option.duration({
    description: 'How long state is kept after it was last written, in processing time. 0 is for ever.',
    default: '0 ms',
  }),
  'table.local-time-zone': timeZone({
    description: "The zone of TIMESTAMP_LTZ values, such as 'Europe/Berlin' or 'GMT+08:00'. 'default' is the system's.",
    default: 'default',
  }),
  'table.plan.force-recompile': option.boolean({
    description: 'Lets COMPILE PLAN replace a file that exists.',
    default: 'false',
  }),
  'table.optimizer.agg-phase-strategy': phaseStrategy({
    description:
      'Unless ONE_PHASE, threads aggregate their own rows before they exchange them. A stream needs mini-batch for it.',
    default: 'AUTO',
  }),
  'table.optimizer.distinct-agg.split.bucket-num': option.integer(
    1,
    2 ** 31 - 1,
  )({
    description: 'The number of buckets into which a DISTINCT aggregate is split.',
    default: '1024',
  }),
  'table.optimizer.distinct-agg.split.enabled': option.boolean({
    description: "Spreads the DISTINCT values of a stream's group over buckets, so that threads share a hot key.",
    default: 'false',
  }),
  'table.optimizer.enabled': option.boolean({
    description: 'False skips every rewrite rule, to tell whether one is at fault.',
    millraceOnly: true,
    default: 'true',
  }),
  'table.optimizer.join-reorder-enabled': option.boolean({
    description: 'Orders inner joins by their estimated sizes, and not as they are written.',
    default: 'false',
  }),
  'table.optimizer.join.broadcast-threshold': option.integer(-1)({
    description: "The most bytes of a batch join's input that are copied to every thread without a hint. -1 is none.",
    default: '1048576',
  }),
  'table.sql-dialect': dialect({
    description: "Whose DDL and INSERT are read: Flink's or Hive's.",
    default: 'default',
  }),
} satisfies Options;

/** Flink's tuning, which scripts often carry and which cannot change a result. */
const WITHOUT_EFFECT = {
  'pipeline.object-reuse': option.boolean({ description: 'Has no effect: operators never copy the rows they pass.' }),
} satisfies Options;

export const SETTINGS = { ...HONOURED, ...JOB_SETTINGS, ...FUNCTION_SETTINGS, ...WITHOUT_EFFECT };
