import { linkSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** Gives `use` a directory that holds the file `count` times, and an empty one beside it. Links take no space. */
export async function withCopies<T>(
  file: string,
  count: number,
  use: (copies: string, scratch: string) => Promise<T>,
): Promise<T> {
  const directory = mkdtempSync(join(dirname(file), 'copies-'));
  try {
    const [copies, scratch] = ['copies', 'scratch'].map((name) => join(directory, name));
    for (const each of [copies, scratch]) mkdirSync(each);
    for (let copy = 0; copy < count; copy++) linkSync(file, join(copies, `${copy}-${basename(file)}`));
    return await use(copies, scratch);
  } finally {
    rmSync(directory, { recursive: true });
  }
}
