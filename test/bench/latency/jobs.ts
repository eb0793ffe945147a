/** Over `bid`. Each result has the time `due` of the row that caused it. */
export const LATENCY_JOBS: Readonly<Record<string, string>> = {
  filter: 'SELECT auction, 2 * price AS doubled, due FROM bid WHERE MOD(auction, 7) = 0',
  group: 'SELECT auction, COUNT(*) AS bids, SUM(price) AS total, MAX(due) AS due FROM bid GROUP BY auction',
};

/** Times are in milliseconds. */
export interface Latency {
  readonly fullRate: number;
  readonly median: number;
  readonly p99: number;
  readonly hold: number;
}
