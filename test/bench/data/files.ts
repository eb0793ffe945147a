import { createHash } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { quoteString } from '@millrace/sql';
import { BID_COLUMNS, bids } from './bids.js';

export const FORMATS = ['csv', 'json'] as const;
export type Format = (typeof FORMATS)[number];

const CACHE = process.env.MILLRACE_BENCH_DATA ?? join(homedir(), '.cache/millrace/bench');
const CHUNK_LENGTH = 1 << 20;
const SAMPLE_ROWS = 1000;

/** No generated value holds a comma or a quote. */
const ENCODERS: Record<Format, (record: object) => string> = {
  csv: (record) => Object.values(record).join(','),
  json: (record) => JSON.stringify(record),
};

/** The statement that declares the table `bid` over a file of that many rows. */
export function bidTable(format: Format, rows: number): string {
  return tableOver(bidFile(format, rows), format);
}

export function bidFile(format: Format, rows: number): string {
  return dataFile('bid', bids, format, rows);
}

export function tableOver(path: string, format: Format): string {
  const options = `'connector' = 'filesystem', 'path' = ${quoteString(path)}, 'format' = '${format}'`;
  return `CREATE TABLE bid (${BID_COLUMNS}) WITH (${options})`;
}

type Generate = (rows: number) => Iterable<object>;

/** Writes the file on first use. */
export function dataFile(name: string, generate: Generate, format: Format, rows: number): string {
  return cached(name, generate, `${rows}.${format}`, (path) =>
    writeRecords(path, generate(rows)[Symbol.iterator](), rows, format),
  );
}

/** Like `dataFile`, but a directory of files, each with an equal stretch of the rows. */
export function dataParts(name: string, generate: Generate, format: Format, rows: number, parts: number): string {
  return cached(name, generate, `${rows}-in-${parts}-${format}`, (path) => {
    mkdirSync(path);
    const records = generate(rows)[Symbol.iterator]();
    for (let i = 0; i < parts; i++)
      writeRecords(join(path, `part-${i}.${format}`), records, Math.ceil(rows / parts), format);
  });
}

/** The path holds a digest of a sample, so a changed generator gets a new one. */
function cached(name: string, generate: Generate, suffix: string, write: (path: string) => void): string {
  const sample = JSON.stringify([...generate(SAMPLE_ROWS)]);
  const path = join(CACHE, `${name}-${createHash('sha256').update(sample).digest('hex').slice(0, 8)}-${suffix}`);
  if (existsSync(path)) return path;

  console.error(`Writing ${path}`);
  mkdirSync(CACHE, { recursive: true });
  const partial = `${path}.${process.pid}`;
  write(partial);
  renameSync(partial, path);
  return path;
}

function writeRecords(path: string, records: Iterator<object>, limit: number, format: Format): void {
  const file = openSync(path, 'w');
  let chunk = '';
  for (let count = 0; count < limit; count++) {
    const { done, value } = records.next();
    if (done) break;
    chunk += `${ENCODERS[format](value)}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    writeFileSync(file, chunk);
    chunk = '';
  }
  writeFileSync(file, chunk);
  // Otherwise the kernel would write it out during the measurement.
  fsyncSync(file);
  closeSync(file);
}
