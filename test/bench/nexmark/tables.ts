import { quoteString } from '@millrace/sql';
import { dataFile, dataParts, type Format } from '../data/files.js';
import { AUCTION, BID, EVENT_COLUMNS, events, PERSON } from './events.js';

export const SIDE_ROWS = 10_000;

const VIEWS = [
  `CREATE TEMPORARY VIEW person AS SELECT id, name, email, card, city, state, dateTime, extra
    FROM events WHERE kind = ${PERSON}`,
  `CREATE TEMPORARY VIEW auction AS SELECT id, item, description, initialBid, reserve, dateTime, expires, seller, category, extra
    FROM events WHERE kind = ${AUCTION}`,
  `CREATE TEMPORARY VIEW bid AS SELECT auction, bidder, price, channel, url, dateTime, extra FROM events WHERE kind = ${BID}`,
];

/** Flink reserves these words. */
export function quoted(sql: string): string {
  return sql.replace(/\b(dateTime|state)\b/g, '`$1`');
}

export function onFiles(path: string, format: Format): string {
  const nulls = format === 'csv' ? ", 'csv.null-literal' = ''" : '';
  return `WITH ('connector' = 'filesystem', 'path' = ${quoteString(path)}, 'format' = '${format}'${nulls})`;
}

/** Declares `person`, `auction`, `bid` and `side`. Flink gives a text file to one reader, so there is one for each. */
export function nexmarkTables(format: Format, count: number, readers: number): string[] {
  const columns = Object.entries(EVENT_COLUMNS).map((column) => column.join(' '));
  const schema = quoted(`${columns.join(', ')}, WATERMARK FOR dateTime AS dateTime - INTERVAL '4' SECOND`);
  return [
    `CREATE TABLE events (${schema}) ${onFiles(dataParts('nexmark', events, format, count, readers), format)}`,
    `CREATE TABLE side (id BIGINT, label STRING) ${onFiles(dataFile('side', sideRows, format, SIDE_ROWS), format)}`,
    ...VIEWS.map(quoted),
  ];
}

function sideRows(count: number): object[] {
  return Array.from({ length: count }, (_, id) => ({ id, label: `label-${id}` }));
}
