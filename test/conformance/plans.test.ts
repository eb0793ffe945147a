import { PlanReference, TableDescriptor } from '@millrace/table';
import { beforeAll, expect, it } from 'vitest';
import { TEST_ROOT } from '../paths.js';
import { CASES, casesOf, findCaseFiles, readCaseFile } from './case-file.js';
import { problemOf } from './checker.js';
import { addRows, runScript } from './run-script.js';
import { isVaried } from './variations.js';

const EVERY_NTH_CASE = 3;
const IS_QUERY = /^\s*(--.*\n\s*)*(SELECT|WITH)\b/i;

beforeAll(() => process.chdir(TEST_ROOT));

it('the plans of queries can be stored and loaded', { timeout: 600_000 }, async () => {
  const problems = [];
  let stored = 0;
  async function storing(env, statement, rows) {
    if (!IS_QUERY.test(statement)) return addRows(await env.executeSql(statement), rows);
    const result = await env.executeSql(statement);
    try {
      const plan = await env
        .sqlQuery(statement)
        .insertInto(TableDescriptor.forConnector('blackhole').build())
        .compilePlan();
      await env.loadPlan(PlanReference.fromJsonString(plan.asJsonString()));
      stored++;
    } catch (error) {
      if (error.message.startsWith('The plan')) problems.push(`${statement}\n${error.message}`);
    }
    return result;
  }
  let cases = 0;
  for (const file of findCaseFiles(CASES).map(readCaseFile)) {
    for (const test of casesOf(file).filter((each, index) => isVaried(each) && index % EVERY_NTH_CASE === 0)) {
      await problemOf((statements) => runScript(statements, {}, storing), file, test);
      cases++;
    }
  }
  expect(problems.join('\n\n')).toBe('');
  expect(stored).toBeGreaterThan(0.75 * cases);
});
