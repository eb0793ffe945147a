import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Flink, rowText } from '../services/flink/client.js';
import { createTable, run } from '../support/statements.js';

/** Runs statements in UTC, each to its end, and gives the rows of the last, such as `+I[1, a]`, sorted as text. */
export type Engine = (...statements: string[]) => Promise<string[]>;

export const onMillrace: Engine = async (...statements) => (await run(...statements)).sort();

export function engineOf(flink: Flink): Engine {
  return async (...statements) => (await flink.run(statements)).rows.map(rowText).sort();
}

/** The one committed file of a table. */
export function fileIn(directory: string): string {
  const names = readdirSync(directory).filter((name) => !/^[._]/.test(name));
  if (names.length !== 1) throw new Error(`${directory} holds ${names.length} files.`);
  return join(directory, names[0]);
}

/** Creates the table `t`. */
export function fileTable(columns: string, path: string, options: Readonly<Record<string, string>>): string {
  return createTable(`t (${columns})`, { connector: 'filesystem', path, ...options });
}

/** A type, and a literal of it for each row. */
export type Sample = Readonly<Record<string, readonly [type: string, ...literals: string[]]>>;

export const SAMPLE: Sample = {
  flag: ['BOOLEAN', 'TRUE', 'FALSE'],
  tiny: ['TINYINT', '-128', '127'],
  small: ['SMALLINT', '-32768', '32767'],
  whole: ['INT', '-2147483648', '2147483647'],
  big: ['BIGINT', '-9223372036854775807', '9007199254740993'],
  single: ['FLOAT', '0.1', '-1.5'],
  wide: ['DOUBLE', '0.1', '-1E300'],
  price: ['DECIMAL(5, 2)', '-999.99', '1.28'],
  total: ['DECIMAL(18, 0)', '999999999999999999', '-1'],
  huge: ['DECIMAL(38, 18)', "'-99999999999999999999.999999999999999999'", '0.1'],
  text: ['STRING', "''", "'日本語 😀'"],
  raw_bytes: ['BYTES', "x'00ff'", "x'80'"],
  born: ['DATE', "DATE '1969-12-31'", "DATE '9999-12-31'"],
  clock: ['TIME(0)', "TIME '00:00:00'", "TIME '23:59:59'"],
  ts: ['TIMESTAMP(3)', "TIMESTAMP '1969-07-20 20:17:40'", "TIMESTAMP '2024-02-29 12:34:56.789'"],
  items: ['ARRAY<INT>', 'ARRAY[1, CAST(NULL AS INT)]', 'ARRAY[3]'],
  tags: ['MAP<STRING, INT>', "MAP['a', 1]", "MAP['b', CAST(NULL AS INT)]"],
  pair: ['ROW<n INT, s STRING>', "ROW(1, 'a')", "ROW(CAST(NULL AS INT), 'b')"],
  lines: ['ARRAY<ROW<n INT, parts ARRAY<STRING>>>', "ARRAY[ROW(1, ARRAY['a', 'b']), ROW(2, ARRAY['c'])]", 'NULL'],
};

export function columnsOf(sample: Sample): string {
  return ['id INT NOT NULL', ...Object.entries(sample).map(([name, [type]]) => `${name} ${type}`)].join(', ');
}

/** A query of the sample's two rows, and then a row of NULLs. */
export function queryOf(sample: Sample): string {
  const row = (id: number): string[] =>
    Object.values(sample).map((column) => `CAST(${column[id] ?? 'NULL'} AS ${column[0]})`);
  return `VALUES ${[1, 2, 3].map((id) => `(${id}, ${row(id).join(', ')})`).join(', ')}`;
}
