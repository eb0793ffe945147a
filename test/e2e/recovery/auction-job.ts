import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from '../../conformance/run-script.js';

const FILES = 3;
/** Makes the files large enough to be cut, and holds a line break that is no place for a cut. */
const NOTE = `"${'x'.repeat(150)}\n${'y'.repeat(150)}"`;
export const OUTPUTS = ['counts', 'windows', 'pairs', 'rejects'] as const;

/**
 * Bid i is at i × 10 ms, and every 50th starts an auction, on which the next 49 are made. No row is late. A line that
 * is no record follows every 500th.
 */
export function writeInput(directory: string, bids: number): void {
  const lines = (from: number, to: number, step: number, line: (i: number) => string): string =>
    Array.from({ length: Math.ceil((to - from) / step) }, (_, i) => `${line(from + i * step)}\n`).join('');
  mkdirSync(join(directory, 'bids'));
  for (let file = 0; file < FILES; file++) {
    const text = lines(
      (file * bids) / FILES,
      ((file + 1) * bids) / FILES,
      1,
      (i) =>
        `${i},${Math.floor(i / 50)},bidder ${(i * 7919) % 997},${1000 + i * 10},${NOTE}${i % 500 === 0 ? `\ntorn ${i}` : ''}`,
    );
    writeFileSync(join(directory, 'bids', `${file}.csv`), text);
  }
  writeFileSync(
    join(directory, 'auctions.csv'),
    lines(0, bids, 50, (i) => `${i / 50},item ${i / 50}`),
  );
}

export function scriptOf(input: string, output: string, settings: Settings): string {
  const table = (definition: string, path: string, format: string, options = ''): string =>
    `CREATE TABLE ${definition} WITH ('connector' = 'filesystem', 'path' = '${path}', 'format' = '${format}'${options});`;
  const logsErrors = ", 'error-handling.mode' = 'log', 'error-handling.log.target' = 'rejects'";
  const outlivesCheckpoints =
    ", 'sink.rolling-policy.rollover-interval' = '1 h', 'sink.rolling-policy.file-size' = '200 kb'";
  return `
    ${Object.entries(settings)
      .map(([key, value]) => `SET '${key}' = '${value}';`)
      .join('\n')}
    ${table('bids (id INT, auction INT, bidder STRING, millis BIGINT, note STRING, ts AS TO_TIMESTAMP_LTZ(millis, 3), WATERMARK FOR ts AS ts)', join(input, 'bids'), 'csv', logsErrors)}
    ${table('auctions (id INT, item STRING)', join(input, 'auctions.csv'), 'csv')}
    ${table('counts (bidder STRING, bids BIGINT)', join(output, 'counts'), 'debezium-json')}
    ${table('windows (window_end TIMESTAMP(3), auction INT, bidders BIGINT, ids BIGINT)', join(output, 'windows'), 'csv')}
    ${table('pairs (bid INT, item STRING)', join(output, 'pairs'), 'csv', outlivesCheckpoints)}
    ${table('rejects (source_position STRING, raw_record STRING)', join(output, 'rejects'), 'csv')}
    EXECUTE STATEMENT SET BEGIN
      INSERT INTO counts SELECT bidder, COUNT(*) FROM bids GROUP BY bidder;
      INSERT INTO windows SELECT window_end, auction, COUNT(DISTINCT bidder), SUM(CAST(id AS BIGINT))
        FROM HOP(TABLE bids, DESCRIPTOR(ts), INTERVAL '1' SECOND, INTERVAL '5' SECOND) GROUP BY window_start, window_end, auction;
      INSERT INTO pairs SELECT b.id, item FROM bids b JOIN auctions a ON b.auction = a.id;
    END;`;
}

/** The lines that a reader of the directory sees, sorted. */
export function committedLines(directory: string): string[] {
  const names = existsSync(directory) ? readdirSync(directory).filter((name) => !/^[._]/.test(name)) : [];
  return names.flatMap((name) => readFileSync(join(directory, name), 'utf8').split('\n').slice(0, -1)).sort();
}

/** The number in the name of a job's latest checkpoint, or 0. */
export function latestCheckpoint(jobDirectory: string): number {
  const names = existsSync(jobDirectory) ? readdirSync(jobDirectory) : [];
  return Math.max(0, ...names.map((name) => Number(/^checkpoint-(\d+)$/.exec(name)?.[1] ?? 0)));
}
