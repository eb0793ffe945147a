import { quoteString } from '@millrace/sql';

export interface Job {
  readonly name: string;
  /** The columns of the query's result, for its sink. */
  readonly columns: string;
  readonly query: string;
}

export const FILTER: Job = {
  name: 'filter',
  columns: 'auction BIGINT, bidder BIGINT, euros DECIMAL(23, 3), channel STRING',
  query: 'SELECT auction, bidder, 0.908 * price, channel FROM bid WHERE price > 10000 AND MOD(auction, 7) = 0',
};

export const GROUP: Job = {
  name: 'group',
  columns: 'auction BIGINT, bids BIGINT, total BIGINT, highest BIGINT',
  query: 'SELECT auction, COUNT(*), SUM(price), MAX(price) FROM bid GROUP BY auction',
};

export const TUMBLE: Job = {
  name: 'tumble',
  columns: 'window_end TIMESTAMP(3), bidder BIGINT, bids BIGINT, mean BIGINT',
  query: `SELECT window_end, bidder, COUNT(*), AVG(price)
    FROM TUMBLE(TABLE bid, DESCRIPTOR(\`dateTime\`), INTERVAL '10' SECOND)
    GROUP BY window_start, window_end, bidder`,
};

const HOP: Job = {
  name: 'hop',
  columns: 'window_end TIMESTAMP(3), auction BIGINT, bids BIGINT, highest BIGINT',
  query: `SELECT window_end, auction, COUNT(*), MAX(price)
    FROM HOP(TABLE bid, DESCRIPTOR(\`dateTime\`), INTERVAL '2' SECOND, INTERVAL '10' SECOND)
    GROUP BY window_start, window_end, auction`,
};

export const JOBS: readonly Job[] = [FILTER, GROUP, TUMBLE, HOP];

/** The script that runs the job over `table` and throws the result away. */
export function intoBlackhole(table: string, { columns, query }: Job): string[] {
  return [table, `CREATE TABLE sink (${columns}) WITH ('connector' = 'blackhole')`, `INSERT INTO sink ${query}`];
}

export function checkpointsEvery(seconds: number, directory: string): string[] {
  return [
    `SET 'execution.checkpointing.interval' = '${seconds} s'`,
    `SET 'execution.checkpointing.dir' = ${quoteString(directory)}`,
  ];
}
