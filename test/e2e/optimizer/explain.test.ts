import { expect, it } from 'vitest';
import { BATCH, environment } from '../../support/statements.js';
import { generated, planOf } from './support.js';

const TABLES = [generated('a'), generated('b'), generated('c', 10)];
const GROUPED = 'SELECT a_ref, COUNT(*) FROM a GROUP BY a_ref';

it('prints three sections, with every detail at once', async () => {
  const env = await environment({}, ...TABLES);
  const text = await env.explainSql(GROUPED, 'ESTIMATED_COST', 'CHANGELOG_MODE', 'PLAN_ADVICE');
  expect(text.match(/^== .* ==$/gm)).toEqual([
    '== Abstract Syntax Tree ==',
    '== Optimized Physical Plan With Advice ==',
    '== Optimized Execution Plan ==',
  ]);
  expect(text).toMatch(
    /GroupAggregate.*changelogMode=\[I,UB,UA\], advice=\[1\]\): rowcount = .*, cumulative cost = \{.* memory\}/,
  );
  expect(text).toMatch(/TableSourceScan.*rowcount = 1.0E8/);
});

it.each([
  [GROUPED, 'GroupAggregate grows without bound: it keeps an entry for every key'],
  ['SELECT COUNT(DISTINCT a_id) FROM a', 'the values that it aggregates'],
  ['SELECT * FROM a JOIN b ON a_id = b_ref', 'every row of both inputs'],
  ['SELECT * FROM a JOIN c ON a_id = c_ref', 'every row of its left input'],
  ["SELECT /*+ STATE_TTL('a' = '1 h') */ * FROM a JOIN b ON a_id = b_ref", 'every row of its right input'],
  ['SELECT * FROM a QUALIFY ROW_NUMBER() OVER (PARTITION BY a_ref ORDER BY a_id) <= 3', 'rows for every partition'],
])('warns unasked of %s', async (query, warning) => {
  expect(await planOf(await environment({}, ...TABLES), query)).toContain(warning);
});

it.each([
  [GROUPED, { 'table.exec.state.ttl': '1 h' }],
  ["SELECT /*+ STATE_TTL('a' = '1 h') */ a_ref, COUNT(*) FROM a GROUP BY a_ref", {}],
  ['SELECT COUNT(*), MAX(a_id) FROM a', {}],
  ['SELECT * FROM a ORDER BY a_id LIMIT 3', {}],
  ['SELECT c_ref, COUNT(*) FROM c GROUP BY c_ref', BATCH],
])('has no advice for %s with %o', async (query, settings) => {
  expect(await planOf(await environment(settings, ...TABLES), query, 'PLAN_ADVICE')).toMatch(
    /\n\nNo available advice\.\.\.$/,
  );
});

it('warns of a bounded table, and of a cross product, only when asked', async () => {
  for (const [settings, advice] of [
    [{}, '[WARNING]'],
    [BATCH, 'tests every pair'],
  ]) {
    const env = await environment(settings, ...TABLES);
    expect(await planOf(env, 'SELECT * FROM c, c AS d')).not.toContain('advice');
    expect(await planOf(env, 'SELECT * FROM c, c AS d', 'PLAN_ADVICE')).toContain(advice);
  }
});
