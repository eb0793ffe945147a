import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { temporaryDirectory } from '../../support/directories.js';
import { checkpointsIn, Ledger } from './ledger.js';
import { BEFORE, INSERTS, QUERIES, TABLES } from './stored-job.js';

const FIXTURES = join(import.meta.dirname, 'fixtures');
const SETTINGS = {
  'pipeline.name': 'shops',
  'table.exec.state.ttl': '36500 d',
  'execution.checkpointing.interval': '5 ms',
};
const AFTER = [
  ['a', 4, 5000],
  ['b', 3, 6000],
  ['c', 9, 60_000],
];

/** What each table gets for the rows after the fixture's. */
async function outputAfter(ledger) {
  const counts = Object.keys(QUERIES).map((name) => ledger.committed(name).length);
  for (const row of AFTER) await ledger.feed(row);
  return Object.fromEntries(
    Object.keys(QUERIES).map((name, i) => [name, ledger.committed(name).slice(counts[i]).sort()]),
  );
}

async function undisturbed() {
  const ledger = new Ledger();
  await ledger.run(SETTINGS, ...TABLES, `EXECUTE ${INSERTS}`);
  for (const row of BEFORE) await ledger.feed(row);
  return outputAfter(ledger);
}

describe.each(readdirSync(FIXTURES))('%s', (format) => {
  it.each([
    ['checkpoints', 'SQL'],
    ['savepoint', 'SQL'],
    ['savepoint', 'plan'],
  ])('the %s, with the %s, goes on as if nothing had happened', async (kind, source) => {
    const copy = temporaryDirectory();
    cpSync(join(FIXTURES, format), copy, { recursive: true });
    const stored =
      kind === 'savepoint' ? { 'execution.state-recovery.path': join(copy, kind) } : checkpointsIn(join(copy, kind));
    const script = source === 'SQL' ? [...TABLES, `EXECUTE ${INSERTS}`] : [`EXECUTE PLAN '${copy}/plan.json'`];
    const ledger = new Ledger();
    ledger.append(BEFORE);
    await ledger.run({ ...SETTINGS, ...stored }, ...script);
    const output = await outputAfter(ledger);
    expect(output.totals).toEqual(['+I[c, 9]', '+U[a, 8]', '+U[b, 7]', '-U[a, 4]', '-U[b, 4]']);
    expect(output.tumbling).toEqual(['+I[a, 8]', '+I[b, 7]']);
    expect(output).toEqual(await undisturbed());
  });
});
