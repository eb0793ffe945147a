import { appendFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf } from '@millrace/core';
import { maskedSql } from '@millrace/core/internal';
import { warn } from '../report.js';

const MAX_ENTRIES = 1000;
const MAX_SAVED_LENGTH = 64 * 1024;
const PRIVATE = { mode: 0o600 };

/** The file has a JSON string on each line, with its passwords masked. Several clients may add to it at once. */
export class History {
  /** Oldest first. Those of this run are as they were typed, so that a slip beside a password can be put right. */
  readonly entries: string[] = [];
  #path: string | undefined;

  constructor(path: string | undefined) {
    this.#path = path;
    this.#withFile((file) => {
      mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
      appendFileSync(file, '', PRIVATE);
      const saved = readFileSync(file, 'utf8').split('\n').flatMap(entryOf);
      this.entries.push(...saved.slice(-MAX_ENTRIES));
      if (saved.length <= 2 * MAX_ENTRIES) return;
      writeFileSync(`${file}.${process.pid}`, this.entries.map(lineOf).join(''), PRIVATE);
      renameSync(`${file}.${process.pid}`, file);
    });
  }

  add(text: string): void {
    const entry = text.trim();
    if (entry === '' || entry === this.entries.at(-1)) return;
    this.entries.push(entry);
    if (entry.length > MAX_SAVED_LENGTH) return;
    this.#withFile((file) => appendFileSync(file, lineOf(maskedSql(entry)), PRIVATE));
  }

  #withFile(use: (path: string) => void): void {
    try {
      if (this.#path !== undefined) use(this.#path);
    } catch (error) {
      this.#path = undefined;
      warn(`The history will not be saved: ${messageOf(error)}`);
    }
  }
}

function lineOf(entry: string): string {
  return `${JSON.stringify(entry)}\n`;
}

/** None for a line that was cut short. */
function entryOf(line: string): string[] {
  try {
    return [JSON.parse(line)].filter((entry) => typeof entry === 'string');
  } catch {
    return [];
  }
}
