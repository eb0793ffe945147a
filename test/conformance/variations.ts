// Other ways to run the cases, which must give the same answers.
import { applyChanges } from './answers.js';
import type { Case, CaseFile } from './case-file.js';
import { type Engine, problemOf } from './checker.js';
import { interrupting } from './interrupt.js';
import { runScript, type Settings } from './run-script.js';

interface Variation {
  readonly settings: Settings;
  /** With these each job is stopped in mid-input, and restored from its savepoint. */
  readonly restoredWith?: Settings;
  /** Leaves out the cases whose SQL the settings cannot affect. */
  readonly only?: RegExp;
  /** Changes may come in another order or number, so only the table that they leave is compared. */
  readonly changesDiffer?: true;
}

const TWO_THREADS = { 'parallelism.default': 2 };
/** With no cache, every key goes to disk and back at every step. */
const ON_DISK = { 'state.backend.type': 'lmdb', 'state.backend.cache-size': 0, 'table.exec.batch-size': 2 };
const CHECKPOINTS = { 'execution.checkpointing.interval': '3 ms', 'pipeline.name': 'case' };
const MINI_BATCH = {
  'table.exec.mini-batch.enabled': 'true',
  'table.exec.mini-batch.allow-latency': '1 h',
  'table.exec.mini-batch.size': 5,
};

/** Marks a case whose answer SQL leaves open, such as the winner of a tie. */
const BY_ARRIVAL = '# The answer depends on the order of arrival.';

export const VARIATIONS: Readonly<Record<string, Variation>> = {
  restored: { settings: CHECKPOINTS, restoredWith: {} },
  'on-disk': { settings: { ...CHECKPOINTS, ...ON_DISK }, restoredWith: {} },
  // A TTL sends unchanged results again.
  'long-lived': { settings: { 'table.exec.state.ttl': '1 d' }, restoredWith: {}, changesDiffer: true },
  // Threads keep the order of one key's changes, but not the order among keys.
  parallel: { settings: TWO_THREADS, changesDiffer: true },
  'mini-batch': { settings: { ...MINI_BATCH, ...ON_DISK }, restoredWith: {}, changesDiffer: true },
  'two-phase': {
    settings: { ...MINI_BATCH, ...TWO_THREADS, 'table.optimizer.distinct-agg.split.enabled': 'true' },
    only: /GROUP BY|DISTINCT|(COUNT|SUM|AGG)\(/i,
    changesDiffer: true,
  },
  'scaled-up': { settings: {}, restoredWith: TWO_THREADS, changesDiffer: true },
  'scaled-down': { settings: TWO_THREADS, restoredWith: { 'parallelism.default': 1 }, changesDiffer: true },
};

/** Expressions keep no state and errors give no rows, so there is nothing to vary. */
export function isVaried({ kind, sql }: Case, variation?: Variation): boolean {
  return kind !== 'expression' && kind !== 'error' && (variation?.only?.test(sql) ?? true);
}

/** `onRestore` hears of each job that was stopped and restored. */
export function problemUnder(
  { settings, restoredWith, changesDiffer }: Variation,
  file: CaseFile,
  test: Case,
  onRestore: () => void,
): Promise<string | undefined> {
  const execute = restoredWith && interrupting(restoredWith, onRestore);
  const engine: Engine = (statements) => runScript(statements, settings, execute);
  if (!changesDiffer) return problemOf(engine, file, test);
  const final = asFinalTable(test);
  if (!test.sql.includes(BY_ARRIVAL)) return problemOf(engine, file, final);
  // Only the columns and the number of rows are settled.
  const counting: Engine = async (statements) => {
    const result = await engine(statements);
    return { ...result, rows: applyChanges(result.rows).map((row) => (row.startsWith('+I') ? '+I[]' : row)) };
  };
  return problemOf(counting, file, { ...final, answer: final.answer?.replace(/^\+I.*/gm, '+I[]') });
}

function asFinalTable(test: Case): Case {
  if (test.answer === undefined || (test.kind !== 'changelog' && test.kind !== 'unordered')) return test;
  const [header, ...changes] = test.answer.split('\n');
  // Unordered changes are sorted, which puts additions first.
  return { ...test, kind: 'final', answer: [header, ...applyChanges(changes)].join('\n') };
}
