import { basename, dirname, join } from 'node:path';

const here = import.meta.dirname;

/** The `test` package, whether this module runs from its source (under vitest) or from `dist`. */
export const TEST_ROOT: string = basename(here) === 'dist' ? dirname(here) : here;
export const REPOSITORY_ROOT: string = dirname(TEST_ROOT);
/** The `millrace` command. */
export const CLIENT: string = join(REPOSITORY_ROOT, 'packages/cli/bin/millrace.js');
