// Compiles and runs each program of examples/, and the `ts` blocks of the manual.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { REPOSITORY_ROOT as ROOT } from '../paths.js';
import { blocksOf, list, PAGES, read, refuseShownAddresses } from './manual.js';

const examples = list('examples')
  .filter((path) => path.endsWith('.ts'))
  .map((path) => {
    const expected = path.replace(/^examples\/(.*)\.ts$/, 'examples/expected/$1.txt');
    const output = existsSync(join(ROOT, expected)) ? read(expected) : `The file ${expected} is missing.`;
    return { title: path, code: read(path), output, runs: true };
  });

const blocks = PAGES.flatMap(blocksOf)
  .filter(({ language, mark }) => language === 'ts' && mark !== 'own-test')
  .map((block) => ({ ...block, runs: block.mark !== 'no-run' }));

const programs = [...examples, ...blocks].map((program, i) => ({ ...program, name: `program-${i}` }));
let scratch: string;
let compiled: ts.Program;

beforeAll(() => {
  // Inside the repository, where the packages resolve.
  mkdirSync(join(ROOT, 'examples/dist'), { recursive: true });
  scratch = mkdtempSync(join(ROOT, 'examples/dist/check-'));
  for (const { name, code } of programs) writeFileSync(join(scratch, `${name}.ts`), code);
  const { options } = ts.convertCompilerOptionsFromJson(JSON.parse(read('tsconfig.base.json')).compilerOptions, ROOT);
  compiled = ts.createProgram(
    programs.map(({ name }) => join(scratch, `${name}.ts`)),
    {
      ...options,
      ...{ rootDir: scratch, outDir: scratch, typeRoots: [join(ROOT, 'node_modules/@types')] },
      ...{ declaration: false, incremental: false, tsBuildInfoFile: undefined, noUnusedLocals: false },
    },
  );
}, 120_000);

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A program runs in a folder of its own, which has the examples' files where the repository has them. */
function workingDirectory(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const path of list('examples').filter((path) => !/\/(dist|expected)$|\.ts$/.test(path))) {
    cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  }
  return folder;
}

test('finds programs in both places', () => {
  expect(examples).not.toEqual([]);
  expect(blocks.filter(({ output }) => output !== undefined)).not.toEqual([]);
});

test.each(programs.map((program) => [program.title, program]))('%s', async (_title, { name, code, output, runs }) => {
  const file = compiled.getSourceFile(join(scratch, `${name}.ts`));
  const host = { getCanonicalFileName: (path) => path, getCurrentDirectory: () => scratch, getNewLine: () => '\n' };
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(compiled, file), host)).toBe('');
  if (!runs) return;
  refuseShownAddresses(code);
  compiled.emit(file);
  const options = {
    cwd: workingDirectory(name),
    env: { ...process.env, TZ: 'UTC', FORCE_COLOR: '0' },
    timeout: 45_000,
  };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [join(scratch, `${name}.js`)], options);
  expect(stderr).not.toContain('MillraceWarning');
  if (output !== undefined) expect(stdout).toBe(output);
});
