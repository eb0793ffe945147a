import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MillraceError } from '@millrace/core';
import { describe, expect, it } from 'vitest';
import { temporaryDirectory } from '../support/directories.js';
import { casesOf, readCaseFile } from './case-file.js';
import { problemOf } from './checker.js';
import { BATCH_MODE } from './fixture.js';
import { recordFile } from './recorder.js';

function caseFile(text) {
  return readCaseFile(join(temporaryDirectory({ 'a.case': text }), 'a.case'));
}

describe('the checker', () => {
  const result = (...rows) => ({ names: ['n'], types: ['INT NOT NULL'], rows });
  const check = (kind, answer, engine) => {
    const file = caseFile(`=== ${kind} a\nSELECT 1;\n---\n${answer}\n`);
    return problemOf(async (script) => engine(script), file, casesOf(file)[0]);
  };

  it.each([
    ['changelog', ['+I[1]', '+I[2]'], true],
    ['changelog', ['+I[2]', '+I[1]'], false],
    ['unordered', ['+I[2]', '+I[1]'], true],
    ['unordered', ['+I[1]', '+U[2]'], false],
    ['final', ['+I[3]', '+I[1]', '-U[3]', '+U[2]'], true],
    ['final', ['-D[3]', '+I[3]', '+I[1]', '+I[2]'], false],
  ])('%s: %j passes: %s', async (kind, rows, passes) => {
    expect((await check(kind, 'n INT\n+I[1]\n+I[2]', () => result(...rows))) === undefined).toBe(passes);
  });

  it('runs a both case in batch mode too', async () => {
    const engine = (script) => result(script.includes(BATCH_MODE) ? '+I[2]' : '+I[1]');
    expect(await check('both', 'n INT\n+I[1]', engine)).toContain('in batch mode');
  });

  it('takes only a refusal for an error', async () => {
    const failWith = (error) => check('error', 'error', () => Promise.reject(error));
    expect(await failWith(new MillraceError('VALIDATION', 'no'))).toBeUndefined();
    expect(await failWith(new MillraceError('UNSUPPORTED', 'no'))).toBe('UNSUPPORTED: no');
    expect(await failWith(new TypeError('crash'))).toContain('crash');
    expect(await check('error', 'error', () => result())).toContain('expected');
  });
});

describe('the recorder', () => {
  const reply = (value) => ({ kind: 'result', names: ['n'], types: ['INT'], rows: [['+I', value]] });

  async function record(text, ask) {
    const file = caseFile(text);
    const unanswered = [];
    await recordFile(file, { flink: { ask }, once: false, complain: ({ name }) => unanswered.push(name) });
    return { text: readFileSync(file.path, 'utf8'), unanswered };
  }

  it('keeps comments and answers, and finds the expression that fails a job', async () => {
    const ask = async ([sql]) => (sql.includes('bad') ? { kind: 'error', message: 'no' } : reply('7'));
    expect(await record('# top\n=== expressions\n# why\n1\n==> INT +I[1]\n# what\n3 + 4\nbad\n', ask)).toEqual({
      text: '# top\n=== expressions\n# why\n1\n==> INT +I[1]\n# what\n3 + 4\n--> INT +I[7]\nbad\n',
      unanswered: ['bad'],
    });
  });

  it('records no answer that changes between runs, and no error that is none', async () => {
    let runs = 0;
    const text = '=== final a\nSELECT 1;\n\n=== error b\nSELECT 1;\n';
    expect(await record(text, async () => reply(String(runs++)))).toEqual({ text, unanswered: ['a', 'b'] });
  });
});
